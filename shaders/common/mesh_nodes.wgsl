// Finds the BVH nodes of a prepared mesh, for `cull_clusters`. Each range has all the nodes.

fn find_node(range: u32, number: u32) -> Node {
    let earlier_slots = min(NODE_SLOTS * number, params.slot_count);
    let slot_count = min(params.slot_count - earlier_slots, NODE_SLOTS);
    let first_slot = select(params.first_slot + earlier_slots, 0u, slot_count == 0u);
    let cluster_box = params.first_cluster_box + first_slot / ITEM_SLOTS;
    return Node(range, first_slot / NODE_SLOTS, cluster_box, first_slot, slot_count);
}
