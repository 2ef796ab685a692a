// Marks the restarts among the indices of one block, and the indices at which a primitive ends: see `runs.wgsl`.

@group(0) @binding(24) var<storage, read_write> fenwick_trees: array<atomic<u32>>;

// Returns 1 at a restart, and outside the indices. Places before the first index wrap round to past the last.
fn is_break(place: u32) -> u32 {
    if place >= min(params.index_count, params.index_limit) {
        return 1u;
    }
    return u32(load_index(place) == restart_index(params.short_indices));
}

fn run(block: u32) {
    let block_count = items_for(params.index_count);
    if block >= block_count {
        return;
    }
    let first = block * ITEM_SLOTS;
    var restarts = 0u;
    for (var lane = 0u; lane < ITEM_SLOTS; lane++) {
        restarts |= is_break(first + lane) << lane;
    }
    let one_back = (restarts << 1u) | is_break(first - 1u);
    var ends = ~(restarts | one_back);
    if POLYGONS {
        ends = ~restarts & ((restarts >> 1u) | (is_break(first + ITEM_SLOTS) << (ITEM_SLOTS - 1u)));
    } else if CORNERS == 3u {
        ends &= ~((one_back << 1u) | is_break(first - 2u));
    }
    work[RUN_WORDS * block + RUN_RESTARTS] = restarts;
    work[RUN_WORDS * block + RUN_ENDS] = ends;
    for (var entry = block; entry < block_count; entry |= entry + 1u) {
        atomicAdd(&fenwick_trees[RUN_TREE_WORDS * entry], countOneBits(ends));
        if restarts != 0u {
            atomicMax(&fenwick_trees[RUN_TREE_WORDS * entry + 1u], first + firstLeadingBit(restarts) + 1u);
        }
    }
}
