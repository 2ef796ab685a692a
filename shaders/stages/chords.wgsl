// Records where each plane crosses a straddler, ignoring the other planes. On a closed mesh these
// chords form closed loops, which is what filling a cap through the stencil buffer needs.

struct Chord {
    start: vec4f,
    end: vec4f,
    slot: u32,
    instance: u32,
}

struct Chords {
    // For each plane, some chord on it. Its start is the hub of the plane's fan.
    hubs: array<atomic<u32>, 16>,
    list: array<Chord>,
}

@group(0) @binding(16) var<storage, read_write> chords: Chords;

// The chords of a scene are in world space, where all of one plane's can be filled together.
fn to_world(instance: u32, position: vec4f) -> vec4f {
    if !SCENE {
        return position;
    }
    let x = wgpu_clip_distance(volume_row(instance, MATRIX_ROWS), position);
    let y = wgpu_clip_distance(volume_row(instance, MATRIX_ROWS + 1u), position);
    return vec4f(x, y, wgpu_clip_distance(volume_row(instance, MATRIX_ROWS + 2u), position), 1);
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let straddler = thread_index(id);
    if straddler >= straddler_count() {
        return;
    }
    let reference = work[straddler_at(straddler) + STRADDLER_SLOT];
    let volume = item_volume(reference / 32u);
    load_planes(volume);
    let corners = load_primitive(item_first_slot(reference / 32u) + reference % 32u).corners;
    var points: array<WgpuClipPoint, 3>;
    for (var k = 0u; k < 3u; k++) {
        points[k] = wgpu_clip_source_point(bitcast<vec4f>(load_position(corners[k])), k);
    }
    let sides = vec3u(points[0].sides, points[1].sides, points[2].sides);
    var crossed = (sides.x | sides.y | sides.z) & ~(sides.x & sides.y & sides.z) & PLANE_BITS;
    for (; crossed != 0u; crossed &= crossed - 1u) {
        let slot = firstTrailingBit(crossed);
        let outside = ((sides >> vec3u(slot)) & vec3u(1)) == vec3u(1);
        var ends: array<vec4f, 2>;
        for (var k = 0u; k < 3u; k++) {
            let next = (k + 1u) % 3u;
            if outside[k] != outside[next] {
                let kept = points[select(k, next, outside[k])];
                let crossing = wgpu_clip_crossing(kept, points[select(next, k, outside[k])], slot);
                let is_tie = wgpu_clip_is_tie(kept, crossing, slot);
                ends[u32(outside[k])] = to_world(volume, select(crossing.position, kept.position, is_tie));
            }
        }
        let place = atomicAdd(&ranges[0].chords, 1u);
        if place < params.cut_room {
            chords.list[place] = Chord(ends[0], ends[1], slot, volume);
            atomicMax(&chords.hubs[slot], place);
        }
    }
}
