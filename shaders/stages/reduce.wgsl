// Adds up the output of one node's items, and adds that to the totals of its group.
//
// This stage and `scan` are a reduce-then-scan prefix sum in two levels. A group has about as many nodes as there are
// groups, so no invocation loops for long, and none waits at a barrier.

@group(0) @binding(18) var<storage, read_write> item_sizes: array<u32>;
@group(0) @binding(19) var<storage, read_write> totals: array<atomic<u32>>;

fn run(node: u32) {
    let items = node_items(node);
    if items.x == items.y {
        return;
    }
    var sizes = vec3u(0);
    for (var item = items.x; item < items.y; item++) {
        sizes += unpack_sizes(item_sizes[item]);
    }
    let at = group_at(range_and_place(node).x, range_and_place(node).y / params.group_nodes);
    for (var kind = 0u; kind < no_unroll(SIZE_KINDS); kind++) {
        work[item_at(items.x) + ITEM_NODE_SIZES + kind] = sizes[kind];
        atomicAdd(&totals[at + kind], sizes[kind]);
    }
}
