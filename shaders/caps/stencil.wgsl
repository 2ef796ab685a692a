// Draws one plane's cap as a triangle fan from one pivot to each chord. The stencil buffer counts how the fan's
// triangles wind round each pixel, and where that winding number is not zero the plane is inside the solid.

alias Pivot = u32;

struct Cap {
    to_clip: mat4x4f,
    color: vec4f,
    // The volume's planes, with this cap's own left zero.
    others: array<vec4f, WGPU_CLIP_VOLUME_PLANES>,
    plane_index: u32,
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
    if chord.plane_index != cap.plane_index {
        return Point(vec4f(2, 2, 2, 1), vec4f(0));
    }
    let pivot = chords.list[chords.pivots[cap.plane_index]].ends[0];
    let position = select(select(pivot, chord.ends[0], index % 3u == 1u), chord.ends[1], index % 3u == 2u);
    return Point(cap.to_clip * position, position);
}

@fragment
fn count() -> @location(0) vec4f {
    return vec4f(0);
}

@fragment
fn cover(point: Point) -> @location(0) vec4f {
    for (var i = 0u; i < WGPU_CLIP_VOLUME_PLANES; i++) {
        if dot(cap.others[i], point.position) < 0.0 {
            discard;
        }
    }
    return cap.color;
}
