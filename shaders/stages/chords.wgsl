// Records where each plane crosses a straddler, ignoring the other planes. On a closed mesh these
// chords form closed loops, which is what filling a live cap needs.

alias Hub = atomic<u32>;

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

fn point_at(positions: mat3x4f, sides: vec3u, k: u32) -> WgpuClipPoint {
    let position = select(select(positions[0], positions[1], k == 1u), positions[2], k == 2u);
    return WgpuClipPoint(position, vec4f(0), sides[k]);
}

fn store_chord(place: u32, volume: u32, positions: mat3x4f, sides: vec3u, plane_index: u32) {
    let outside = (sides >> vec3u(plane_index)) & vec3u(1);
    for (var end = 0u; end < rolled(2u); end++) {
        // The edge from corner k is the one that leaves, or that comes back.
        let k = dot(vec3u((outside == vec3u(end)) & (outside.yzx != vec3u(end))), vec3u(0, 1, 2));
        let next = select(k + 1u, 0u, k == 2u);
        let kept = point_at(positions, sides, select(k, next, end == 1u));
        let lost = point_at(positions, sides, select(next, k, end == 1u));
        let crossing = wgpu_clip_crossing(kept, lost, plane_index);
        let position = select(crossing.position, kept.position, wgpu_clip_is_tie(kept, crossing, plane_index));
        chords.list[place].ends[end] = to_world(volume, position);
    }
    chords.list[place].plane_index = plane_index;
    chords.list[place].instance = volume;
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let straddler = thread_index(id);
    if straddler >= straddler_count() {
        return;
    }
    let address = work[straddler_at(straddler) + STRADDLER_ADDRESS];
    let volume = item_volume(address / ITEM_SLOTS);
    load_planes(volume);
    let corners = load_primitive(item_first_slot(address / ITEM_SLOTS) + address % ITEM_SLOTS).corners;
    var a = WgpuClipPoint();
    var b = WgpuClipPoint();
    var c = WgpuClipPoint();
    for (var k = 0u; k < rolled(3u); k++) {
        a = b;
        b = c;
        c = wgpu_clip_source_point(bitcast<vec4f>(load_position(corners[k])), k);
    }
    let sides = vec3u(a.sides, b.sides, c.sides);
    let positions = mat3x4f(a.position, b.position, c.position);
    var crossed = (sides.x | sides.y | sides.z) & ~(sides.x & sides.y & sides.z) & PLANE_BITS;
    for (; crossed != 0u; crossed &= crossed - 1u) {
        let plane_index = firstTrailingBit(crossed);
        let place = atomicAdd(&ranges[0].chords, 1u);
        if place < params.cut_room {
            store_chord(place, volume, positions, sides, plane_index);
            atomicMax(&chords.hubs[plane_index], place);
        }
    }
}
