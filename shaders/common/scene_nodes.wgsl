// Finds the BVH nodes of a scene, for `cull_clusters`: the nodes of each instance that is cut, in turn.

@group(0) @binding(24) var<storage, read_write> fenwick_trees: array<u32>;

// Inverts the prefix sum. Returns the place that the unit with this number belongs to, and which of that place's units
// it is.
fn fenwick_find(tree: FenwickTree, number: u32) -> vec2u {
    var found = vec2u(0, number);
    for (var step = 1u << firstLeadingBit(tree.length); step != 0u; step >>= 1u) {
        let end = found.x + step;
        let skipped = fenwick_trees[tree.at + min(end, tree.length) - 1u];
        found = select(found, vec2u(end, found.y - skipped), end <= tree.length && skipped <= found.y);
    }
    return found;
}

fn find_node(range: u32, number: u32) -> Node {
    let found = fenwick_find(node_tree(), number);
    let instance = instances[found.x];
    let node = found.y;
    let first_node_box = instance.first_box + 1u;
    return Node(
        found.x,
        first_node_box + node,
        first_node_box + nodes_of(instance) + NODE_ITEMS * node,
        instance.first_slot + NODE_SLOTS * node,
        min(instance.slot_count - NODE_SLOTS * node, NODE_SLOTS),
    );
}
