// The nodes of a prepared mesh, for `cull`. Each range has them all.

fn find_node(range: u32, number: u32) -> Node {
    let earlier_slots = min(1024u * number, params.slot_count);
    let slot_count = min(params.slot_count - earlier_slots, 1024u);
    let first_slot = select(params.first_slot + earlier_slots, 0u, slot_count == 0u);
    return Node(range, first_slot / 1024u, params.first_cluster_box + first_slot / 32u, first_slot, slot_count);
}
