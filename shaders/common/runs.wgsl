// What `find_runs` leaves in `totals` for `number_runs`. A block is 32 indices, and a node 32 blocks.

// For each node, and then for each group of nodes.
const TOTAL_WORDS = 2u;
const TOTAL_PRIMITIVES = 0u;
// Where the last run that begins in it does.
const TOTAL_LAST_START = 1u;

fn block_count() -> u32 {
    return (params.index_count + 31u) / 32u;
}

fn run_node_at(node: u32) -> u32 {
    return TOTAL_WORDS * node;
}

fn run_group_at(group: u32) -> u32 {
    return TOTAL_WORDS * (params.run_node_count + group);
}

// The index after the last of a block's restarts.
fn start_after(block: u32, restarts: u32) -> u32 {
    return block * 32u + firstLeadingBit(restarts) + 1u;
}
