// Marks the restarts among the indices of one block, and the indices at which a primitive ends. It also adds them to
// the totals of their node and group, from which `scan_runs` takes a prefix sum.

@group(0) @binding(19) var<storage, read_write> totals: array<atomic<u32>>;

// Returns 1 at a restart, and outside the indices. Places before the first index wrap round to past the last.
fn is_break(place: u32) -> u32 {
    if place >= min(params.index_count, params.index_limit) {
        return 1u;
    }
    return u32(load_index(place) == index_mask());
}

fn add_to_totals(at: u32, block: u32, restarts: u32, ends: u32) {
    atomicAdd(&totals[at + TOTAL_PRIMITIVES], countOneBits(ends));
    if restarts != 0u {
        atomicMax(&totals[at + TOTAL_LAST_START], start_after(block, restarts));
    }
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let block = thread_index(id);
    if block >= block_count() {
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
    work[run_at(block) + RUN_RESTARTS] = restarts;
    work[run_at(block) + RUN_ENDS] = ends;
    let node = block / NODE_ITEMS;
    add_to_totals(run_node_at(node), block, restarts, ends);
    add_to_totals(run_group_at(node / params.run_group_nodes), block, restarts, ends);
}
