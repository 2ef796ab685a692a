// Cuts one straddler, and writes it wherever the counters are. Any order needs no more than this.

// Returns the piece's fate.
fn append_piece(source: Source) -> u32 {
    let piece = cut_and_cull(source);
    let sizes = sizes_of(piece);
    if any(sizes != vec3u(0)) {
        var places = vec3u(0);
        for (var kind = 0u; kind < rolled(3u); kind++) {
            places = vec3u(places.yz, atomicAdd(&ranges[source.volume].sizes[kind], sizes[kind]));
        }
        store_piece(source, piece, claim_room(source.volume, places, sizes));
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
    let source = load_source(work[straddler_at(straddler) + STRADDLER_SLOT]);
    var fate = append_piece(source);
    if NEGATIVE_W {
        fate = max(fate, append_piece(negated(source)));
    }
    count_fates(source.volume, with_fate(fate, 1u));
}
