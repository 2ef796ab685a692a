// Gives each item its places in the output: a prefix sum, by one workgroup for each volume.

// The items of a node, as first and end. Without a prepared mesh each item is a node.
fn node_items(volume: u32, node: u32) -> vec2u {
    if PREPARED {
        let record = get_work(params.nodes_at + volume * params.node_count + node);
        return vec2u(record >> 6u) + vec2u(0, record & 63u);
    }
    return vec2u(node, node + 1u);
}

fn lay_out_queue() {
    var length = 0u;
    for (var bin = BINS; bin < BINS + BIN_COUNT; bin++) {
        length += atomicExchange(&work[bin], length);
    }
    set_work(QUEUE_LENGTH, length);
    let groups = (length + GROUP_SIZE - 1u) / GROUP_SIZE;
    atomicStore(&next_dispatch[0], min(groups, GROUPS_ACROSS));
    atomicStore(&next_dispatch[1], (groups + GROUPS_ACROSS - 1u) / GROUPS_ACROSS);
}

@compute @workgroup_size(SCAN_SIZE)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
    let volume = group.x;
    let nodes = scan_stretch(lane, select(item_count(), params.node_count, PREPARED));
    var total = vec3u(0);
    for (var node = nodes.x; node < nodes.y; node++) {
        let items = node_items(volume, node);
        for (var item = items.x; item < items.y; item++) {
            total += unpack_sizes(get_work(item_at(item) + ITEM_SIZES));
        }
    }

    // Earlier chunks and batches have used the start of the range.
    var used = vec3u(0);
    if lane == 0u {
        used = vec3u(
            atomicLoad(&ranges[volume].primitives),
            atomicLoad(&ranges[volume].vertices),
            atomicLoad(&ranges[volume].cuts),
        );
    }
    var places = scan(lane, vec4u(used, 0), vec4u(total, 0)).xyz;
    for (var node = nodes.x; node < select(0u, nodes.y, any(total != vec3u(0))); node++) {
        let items = node_items(volume, node);
        for (var item = items.x; item < items.y; item++) {
            let at = item_at(item);
            set_work(at + ITEM_PLACES, places.x);
            set_work(at + ITEM_PLACES + 1u, places.y);
            set_work(at + ITEM_PLACES + 2u, places.z);
            places += unpack_sizes(get_work(at + ITEM_SIZES));
        }
    }
    if lane == SCAN_SIZE - 1u {
        atomicStore(&ranges[volume].primitives, places.x);
        atomicStore(&ranges[volume].vertices, places.y);
        atomicStore(&ranges[volume].cuts, places.z);
    }
    if lane == 0u && volume == 0u {
        lay_out_queue();
    }
}
