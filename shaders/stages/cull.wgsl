// Tests the bounds of a node of 32 clusters against one volume, then those of its clusters if a plane crosses it.
// Each cluster that is not rejected becomes an item. `find_node` is in a file for meshes, or one for scenes.

struct Node {
    volume: u32,
    box: u32,
    // Those of its first cluster.
    cluster_box: u32,
    first_slot: u32,
    // 0 for a node past the end of the last chunk.
    slot_count: u32,
}

fn slots_in(node: Node, cluster: u32) -> u32 {
    return min(node.slot_count - ITEM_SLOTS * cluster, ITEM_SLOTS);
}

// One bit for each cluster that is wholly inside, and for each that is not wholly outside.
fn cluster_fates(node: Node) -> vec2u {
    let cluster_count = items_for(node.slot_count);
    let fate = box_fate(node.volume, node.box);
    var fates = vec2u(select(0u, bits_below(cluster_count), fate == ACCEPTED));
    for (var k = 0u; k < select(0u, cluster_count, fate == CROSSED); k++) {
        let cluster_fate = box_fate(node.volume, node.cluster_box + k);
        fates |= vec2u(vec2(cluster_fate == ACCEPTED, cluster_fate != REJECTED)) << vec2u(k);
    }
    return fates;
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let number = node_and_range(id).x;
    let range = node_and_range(id).y;
    if number >= node_count() {
        return;
    }
    let node = find_node(range, number);
    load_planes(node.volume);
    let fates = cluster_fates(node);
    let accepted = fates.x;
    var live = fates.y;
    // For a section alone, what is inside only has to be counted. Where it may be culled too, SURFACES is on here.
    if !SURFACES && accepted != 0u {
        let slot_count = ITEM_SLOTS * (countOneBits(accepted) - 1u) + slots_in(node, firstLeadingBit(accepted));
        atomicAdd(&ranges[range].fates[ACCEPTED], slot_count);
        live &= ~accepted;
    }

    var first = 0u;
    if live != 0u {
        first = min(reserve(countOneBits(live), params.item_room), params.item_room);
    }
    let count = min(countOneBits(live), params.item_room - first);
    if MANY_VOLUMES && count < countOneBits(live) {
        atomicAdd(&ranges[range].unexamined, ITEM_SLOTS * (countOneBits(live) - count));
    }
    work[node_at(range, number)] = (first << NODE_COUNT_BITS) | count;
    for (var item = first; item < first + count; item++) {
        let k = firstTrailingBit(live);
        live &= live - 1u;
        work[item_at(item) + ITEM_CLUSTER] = node.first_slot / ITEM_SLOTS + k;
        work[item_at(item) + ITEM_ACCEPTED] = 2u * slots_in(node, k) + ((accepted >> k) & 1u);
        if MANY_VOLUMES {
            work[item_at(item) + ITEM_VOLUME] = node.volume;
        }
    }
}
