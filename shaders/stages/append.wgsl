// Cuts one straddler, and writes it wherever the counters are. Any order needs no more than this.

// The sizes of as much of a piece as has room for its primitives, if those start at `first_primitive`.
fn sizes_that_fit(sizes: vec3u, first_primitive: u32) -> vec3u {
    let fitting = min(sizes.x, params.primitive_room - min(first_primitive, params.primitive_room));
    let in_a_fan = select(fitting + CORNERS - 1u, 0u, fitting == 0u);
    return vec3u(fitting, select(in_a_fan, min(CORNERS * fitting, sizes.y), CUTAWAY), sizes.z);
}

// Returns the piece's fate.
fn append_piece(source: Source) -> u32 {
    let piece = cut_and_cull(source);
    let sizes = sizes_of(piece);
    if any(sizes != vec3u(0)) {
        // Pieces reach the three counters in different orders. One whose primitives do not fit must not take
        // the vertices of another whose primitives do.
        var asked = sizes;
        var places = vec3u(0);
        for (var kind = 0u; kind < rolled(SIZE_KINDS); kind++) {
            places = vec3u(places.yz, atomicAdd(&ranges[source.volume].sizes[kind], asked[kind]));
            asked = select(asked, sizes_that_fit(sizes, places.z), kind == PRIMITIVES);
        }
        if asked.y < sizes.y {
            atomicAdd(&ranges[source.volume].unplaced_vertices, sizes.y - asked.y);
        }
        store_piece(source, piece, claim_room(source.volume, places, asked));
    }
    return piece.fate;
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let straddler = thread_index(id);
    if straddler >= straddler_count() {
        return;
    }
    lane_in_group = id.x % GROUP_SIZE;
    let source = load_source(work[straddler_at(straddler) + STRADDLER_ADDRESS]);
    var fate = INVALID;
    if NEGATIVE_W {
        for (var number = 0u; number < rolled(2u); number++) {
            fate = max(fate, append_piece(for_piece(source, number)));
        }
    } else {
        fate = append_piece(source);
    }
    count_fates(source.volume, with_fate(fate, 1u));
}
