// The totals that `find_runs` leaves for `scan_runs`. A node is NODE_ITEMS blocks.

// Each node has this many words of totals, and so has each group of nodes after them.
const TOTAL_WORDS = 2u;
const TOTAL_PRIMITIVES = 0u;
// The index at which the last run that begins in the node or group does so.
const TOTAL_LAST_START = 1u;

fn block_count() -> u32 {
    return items_for(params.index_count);
}

fn run_node_at(node: u32) -> u32 {
    return TOTAL_WORDS * node;
}

fn run_group_at(group: u32) -> u32 {
    return TOTAL_WORDS * (params.run_node_count + group);
}

// The index after the last of a block's restarts.
fn start_after(block: u32, restarts: u32) -> u32 {
    return block * ITEM_SLOTS + firstLeadingBit(restarts) + 1u;
}
