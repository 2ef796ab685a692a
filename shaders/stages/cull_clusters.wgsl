// Tests the bounds of a BVH node against one volume, and then the bounds of its 32 clusters if a plane crosses it. Each
// cluster that is not rejected becomes an item.

@group(0) @binding(24) var<storage, read_write> fenwick_trees: array<u32>;

struct Node {
    volume: u32,
    box: u32,
    // The box and the first slot of the node's first cluster.
    cluster_box: u32,
    first_slot: u32,
    // The number of slots, which is 0 for a node past the end of the last chunk.
    slot_count: u32,
}

// Each range has all the nodes of a prepared mesh. A scene has the nodes of each instance that is cut, in turn.
fn find_node(range: u32, number: u32) -> Node {
    if SCENE {
        let found = fenwick_find(node_tree(), number);
        let instance = instances[found.x];
        let cluster_box = instance.first_box + 1u + nodes_of(instance) + NODE_ITEMS * found.y;
        let earlier_slots = NODE_SLOTS * found.y;
        let slot_count = min(instance.slot_count - earlier_slots, NODE_SLOTS);
        let box = instance.first_box + 1u + found.y;
        return Node(found.x, box, cluster_box, instance.first_slot + earlier_slots, slot_count);
    }
    let earlier_slots = min(NODE_SLOTS * number, params.slot_count);
    let slot_count = min(params.slot_count - earlier_slots, NODE_SLOTS);
    let first_slot = select(params.first_slot + earlier_slots, 0u, slot_count == 0u);
    let cluster_box = params.first_cluster_box + first_slot / ITEM_SLOTS;
    return Node(range, first_slot / NODE_SLOTS, cluster_box, first_slot, slot_count);
}

fn slots_in(node: Node, cluster: u32) -> u32 {
    return min(node.slot_count - ITEM_SLOTS * cluster, ITEM_SLOTS);
}

// Returns a mask of the clusters that are wholly inside, and a mask of those that are not wholly outside.
fn cluster_outcomes(node: Node) -> vec2u {
    let cluster_count = items_for(node.slot_count);
    var outcomes = vec2u(0);
    // Round 0 tests the node itself, so that the shader has one copy of the test. If a plane crosses the node, a round
    // for each cluster follows.
    var last_round = 0u;
    for (var round = 0u; round <= last_round; round++) {
        let outcome = box_outcome(node.volume, select(node.cluster_box + round - 1u, node.box, round == 0u), true);
        let is_opened = round == 0u && outcome == CROSSED;
        let clusters = select(1u << (round - 1u), bits_below(cluster_count), round == 0u);
        outcomes |= vec2u(vec2(outcome == ACCEPTED, outcome != REJECTED && !is_opened)) * clusters;
        last_round = select(last_round, cluster_count, is_opened);
    }
    return outcomes;
}

fn run(number: u32) {
    if number >= node_count() {
        return;
    }
    let range = range_and_place(number).x;
    let node = find_node(range, range_and_place(number).y);
    load_planes(node.volume);
    let outcomes = cluster_outcomes(node);
    let accepted = outcomes.x;
    var live = outcomes.y;
    // If only the section is wanted, what is inside only has to be counted, unless it may be culled.
    if !SURFACES && !CULLS && !PROJECTS && accepted != 0u {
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
    work[params.nodes_at + number] = (first << NODE_COUNT_BITS) | count;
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
