// Marks the restarts among 32 indices, and the indices at which a primitive ends.

// Places before the first index wrap round to past the last.
fn is_break(place: u32) -> u32 {
    if place >= params.index_count {
        return 1u;
    }
    return u32(load_index(place) == RESTART);
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let block = thread_index(id);
    if block >= (params.index_count + 31u) / 32u {
        return;
    }
    let first = block * 32u;
    var restarts = 0u;
    for (var lane = 0u; lane < 32u; lane++) {
        restarts |= is_break(first + lane) << lane;
    }
    let one_back = (restarts << 1u) | is_break(first - 1u);
    var ends = ~(restarts | one_back);
    if POLYGONS {
        ends = ~restarts & ((restarts >> 1u) | (is_break(first + 32u) << 31u));
    } else if CORNERS == 3u {
        ends &= ~((one_back << 1u) | is_break(first - 2u));
    }
    set_work(params.runs_at + block * RUN_WORDS + RUN_RESTARTS, restarts);
    set_work(params.runs_at + block * RUN_WORDS + RUN_ENDS, ends);
}
