// Tests the bounds of a BVH node against one volume, and then the bounds of its 32 clusters if a plane crosses it. Each
// cluster that is not rejected becomes an item. `find_node` is in `mesh_nodes.wgsl` or `scene_nodes.wgsl`.

struct Node {
    volume: u32,
    box: u32,
    // The box and the first slot of the node's first cluster.
    cluster_box: u32,
    first_slot: u32,
    // The number of slots, which is 0 for a node past the end of the last chunk.
    slot_count: u32,
}

fn slots_in(node: Node, cluster: u32) -> u32 {
    return min(node.slot_count - ITEM_SLOTS * cluster, ITEM_SLOTS);
}

// Returns a mask of the clusters that are wholly inside, and a mask of those that are not wholly outside.
fn cluster_outcomes(node: Node) -> vec2u {
    let cluster_count = items_for(node.slot_count);
    let outcome = box_outcome(node.volume, node.box, true);
    var outcomes = vec2u(select(0u, bits_below(cluster_count), outcome == ACCEPTED));
    for (var k = 0u; k < select(0u, cluster_count, outcome == CROSSED); k++) {
        let cluster_outcome = box_outcome(node.volume, node.cluster_box + k, true);
        outcomes |= vec2u(vec2(cluster_outcome == ACCEPTED, cluster_outcome != REJECTED)) << vec2u(k);
    }
    return outcomes;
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
    let outcomes = cluster_outcomes(node);
    let accepted = outcomes.x;
    var live = outcomes.y;
    // If only the section is wanted, what is inside only has to be counted. Where it may be culled too, SURFACES is on
    // here.
    if !SURFACES && accepted != 0u {
        let slot_count = ITEM_SLOTS * (countOneBits(accepted) - 1u) + slots_in(node, firstLeadingBit(accepted));
        atomicAdd(&ranges[range].outcomes[ACCEPTED], slot_count);
        live &= ~accepted;
    }

    var first = 0u;
    if live != 0u {
        first = min(reserve(countOneBits(live), params.item_capacity), params.item_capacity);
    }
    let count = min(countOneBits(live), params.item_capacity - first);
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
