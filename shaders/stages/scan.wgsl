// The second half of the prefix sum, after `reduce`. It gives each item of one node its offsets in the output.

@group(0) @binding(18) var<storage, read_write> item_sizes: array<u32>;

// The offset at which one of the SIZE_KINDS of a node's output starts.
fn first_place(node: u32, kind: u32) -> u32 {
    let in_range = range_and_place(node);
    var place = total_before(in_range.x, in_range.y / params.group_nodes, kind);
    for (var earlier = node - in_range.y % params.group_nodes; earlier < node; earlier++) {
        let items = node_items(earlier);
        if items.x != items.y {
            place += work[item_at(items.x) + ITEM_NODE_SIZES + kind];
        }
    }
    return place;
}

fn run(node: u32) {
    let items = node_items(node);
    if items.x == items.y {
        return;
    }
    for (var kind = 0u; kind < no_unroll(SIZE_KINDS); kind++) {
        // Nothing uses the offsets of a kind that the node has none of.
        if work[item_at(items.x) + ITEM_NODE_SIZES + kind] != 0u {
            var place = first_place(node, kind);
            for (var item = items.x; item < items.y; item++) {
                work[item_at(item) + ITEM_PLACES + kind] = place;
                place += unpack_sizes(item_sizes[item])[kind];
            }
        }
    }
}
