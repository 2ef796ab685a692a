// Records where each plane crosses a straddler, ignoring the other planes. On a closed mesh these
// chords form closed loops, which is what filling a live cap needs.

alias Pivot = atomic<u32>;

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

// An end of a chord has the bits of the vertex that a piece gets there.
fn store_chord(place: u32, triangle: Triangle, plane_index: u32) {
    let line = side_line(triangle, FIRST_PLANE_SIDE + plane_index);
    // The other planes must not move the chord.
    let limits = limits_of(triangle.volume, 1u << plane_index);
    for (var end = 0u; end < no_unroll(2u); end++) {
        let weights = chord_point(line, end == 0u);
        let placed = place_corner(triangle, limits, normalized(weights), 1u << plane_index);
        let position = select(placed, source_position(triangle, weights), is_one_corner(weights));
        chords.list[place].ends[end] = to_world(triangle.volume, position);
    }
    chords.list[place].plane_index = plane_index;
    chords.list[place].instance = triangle.volume;
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if thread_index(id) >= straddler_count() {
        return;
    }
    let triangle = triangle_of(load_source(work[address_at(thread_index(id))], false));
    var crossed = 0u;
    for (var i = 0u; i < WGPU_CLIP_PLANES; i++) {
        crossed |= u32(any(chord_edge(line_in(triangle, wgpu_clip_planes[i]), true))) << i;
    }
    for (; crossed != 0u; crossed &= crossed - 1u) {
        let plane_index = firstTrailingBit(crossed);
        let place = atomicAdd(&ranges[0].chords, 1u);
        if place < params.cut_capacity {
            store_chord(place, triangle, plane_index);
            atomicMax(&chords.pivots[plane_index], place);
        }
    }
}
