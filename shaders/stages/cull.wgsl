// Tests the bounds of a prepared mesh: a node of 32 clusters against one volume, then its clusters
// if a plane crosses the node. Each cluster that is not rejected becomes an item.

// Two texels for each box, least and greatest. The nodes come first, then the clusters.
@group(0) @binding(12) var bounds: texture_2d<u32>;

const CROSSED = 5u;

// Rounding is monotonic, so the distance function that vertices get gives true bounds when it is
// applied to the box's extreme corners. No margin is needed, and nothing is divided by w.
fn box_fate(box: u32) -> u32 {
    let least = bitcast<vec4f>(textureLoad(bounds, texel_of(2u * box), 0));
    let greatest = bitcast<vec4f>(textureLoad(bounds, texel_of(2u * box + 1u), 0));
    var lowest = 0u;
    var highest = 0u;
    var crossed = false;
    for (var i = 0u; i < WGPU_CLIP_PLANES; i++) {
        let plane = wgpu_clip_planes[i];
        let low = side_of(plane, select(least, greatest, plane < vec4f(0)));
        let high = side_of(plane, select(greatest, least, plane < vec4f(0)));
        lowest |= low;
        highest |= high;
        crossed |= (low & (1u | UNSURE)) != 0u && (high & 1u) == 0u;
    }
    if (highest & 1u) == 1u && (!NEGATIVE_W || (lowest & 0x10000u) != 0u) && !(CAPS && crossed) {
        return REJECTED;
    }
    let ahead = !HAS_W || side_of(wgpu_clip_w_row, select(least, greatest, wgpu_clip_w_row < vec4f(0))) == 0x10000u;
    return select(CROSSED, ACCEPTED, (lowest & (1u | UNSURE)) == 0u && ahead);
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let volume = id.y;
    let node = id.x;
    if node >= params.node_count {
        return;
    }
    load_planes(volume);
    // The last chunk may end before this node.
    let chunk_clusters = (params.slot_count + 31u) / 32u;
    let cluster_count = min(chunk_clusters - min(node * 32u, chunk_clusters), 32u);
    let first_cluster = params.first_slot / 32u + node * 32u;
    let fate = box_fate(select(first_cluster / 32u, 0u, cluster_count == 0u));
    var accepted = select(0u, bits_below(cluster_count), fate == ACCEPTED);
    var live = accepted;
    for (var k = 0u; k < select(0u, cluster_count, fate == CROSSED); k++) {
        let cluster_fate = box_fate(params.first_cluster_box + first_cluster + k);
        accepted |= u32(cluster_fate == ACCEPTED) << k;
        live |= u32(cluster_fate != REJECTED) << k;
    }

    var first = 0u;
    if live != 0u {
        first = min(reserve(countOneBits(live), params.item_room), params.item_room);
    }
    let count = min(countOneBits(live), params.item_room - first);
    if MANY_VOLUMES && count < countOneBits(live) {
        atomicAdd(&ranges[volume].unexamined, 32u * (countOneBits(live) - count));
    }
    work[node_at(volume, node)] = (first << NODE_COUNT_BITS) | count;
    for (var item = first; item < first + count; item++) {
        let k = firstTrailingBit(live);
        live &= live - 1u;
        work[item_at(item) + ITEM_CLUSTER] = first_cluster + k;
        work[item_at(item) + ITEM_ACCEPTED] = (accepted >> k) & 1u;
        if MANY_VOLUMES {
            work[item_at(item) + ITEM_VOLUME] = volume;
        }
    }
}
