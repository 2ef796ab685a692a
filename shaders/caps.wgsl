// Draws one plane's cap: a fan from one hub to each chord. The stencil buffer counts how the fan's
// triangles wind round each pixel, and where that is not zero the plane is inside the solid.

struct Chord {
    start: vec4f,
    end: vec4f,
    slot: u32,
    instance: u32,
}

struct Chords {
    hubs: array<u32, 16>,
    list: array<Chord>,
}

struct Cap {
    to_clip: mat4x4f,
    color: vec4f,
    // The volume's planes, with this cap's own left zero.
    others: array<vec4f, 14>,
    slot: u32,
}

@group(0) @binding(0) var<uniform> cap: Cap;
@group(0) @binding(1) var<storage, read> chords: Chords;

struct Point {
    @builtin(position) @invariant clip: vec4f,
    @location(0) position: vec4f,
}

@vertex
fn fan(@builtin(vertex_index) index: u32) -> Point {
    let chord = chords.list[index / 3u];
    if chord.slot != cap.slot {
        return Point(vec4f(2, 2, 2, 1), vec4f(0));
    }
    let hub = chords.list[chords.hubs[cap.slot]].start;
    let position = select(select(hub, chord.start, index % 3u == 1u), chord.end, index % 3u == 2u);
    return Point(cap.to_clip * position, position);
}

@fragment
fn count() -> @location(0) vec4f {
    return vec4f(0);
}

@fragment
fn cover(point: Point) -> @location(0) vec4f {
    for (var i = 0u; i < 14u; i++) {
        if dot(cap.others[i], point.position) < 0.0 {
            discard;
        }
    }
    return cap.color;
}
