// Cuts a convex polygon as a whole, so that no diagonal leaves a vertex on its edges.
//
// This is the exported Sutherland-Hodgman. A polygon need not be flat, so two planes do not fix a corner in it, and no
// ring of sides can describe its piece. It is cut once for its size, and again for its positions and each attribute.

fn polygon_vertex(k: u32) -> u32 {
    return load_index(source.primitive.corners.x + k);
}

fn polygon_position(k: u32) -> vec4f {
    let bits = load_position(polygon_vertex(k));
    return bitcast<vec4f>(select(bits, negated(bits), source.is_negated));
}

fn polygon_size() -> u32 {
    return source.primitive.corners.y;
}

// Clips with a field as the payload, and returns the OR of the outcodes.
// A linear field is carried times w, and w is carried in a round of its own.
fn cut_with(field: Field, w_scale: f32, carries_w: bool) -> u32 {
    let corner_count = polygon_size();
    var outcodes = 0u;
    var repeats = 0u;
    for (var k = 0u; k < corner_count; k++) {
        let position = polygon_position(k);
        let stored = unpack(load_words(polygon_vertex(k), field), field.packing);
        let value = select(bitcast<vec4f>(stored), vec4f(1), carries_w);
        let w = wgpu_clip_pin(wgpu_clip_distance(volume_row(source.volume, W_ROW), position) * w_scale);
        let sides = wgpu_clip_sides(position);
        let payload = select(value, wgpu_clip_pin4(value * w), field.is_linear);
        wgpu_clip_set_point(k, WgpuClipPoint(position, payload, sides));
        outcodes |= sides & WGPU_CLIP_OUTSIDE_BITS;
        repeats |= u32(all(position == polygon_position((k + 1u) % corner_count))) << k;
    }
    var live = bits_below(corner_count) & ~select(0u, repeats, outcodes != 0u);
    live = select(0u, live, countOneBits(live) >= 3u);
    for (var k = 0u; k < corner_count; k++) {
        wgpu_clip_set_link(k, WgpuClipLink(following(live, k) & WGPU_CLIP_NONE, WGPU_CLIP_NONE));
    }
    wgpu_clip_ring.live = live;
    wgpu_clip_ring.cursor = select(0u, firstTrailingBit(live), live != 0u);
    wgpu_clip_cut_ring();
    return outcodes;
}

// Cuts the polygon, and leaves its ring for `wgpu_clip_next`.
fn cut_polygon() -> Piece {
    let is_cut = cut_with(plain_field(1u, true, false), 1.0, false) != 0u;
    let count = countOneBits(wgpu_clip_ring.live);
    var cut_edges = 0u;
    if OUTLINES || TAGS {
        for (var k = 0u; k < count; k++) {
            cut_edges |= u32(wgpu_clip_next().edge_plane != WGPU_CLIP_NONE) << k;
        }
    }
    return Piece(count, cut_edges, outcome_of(count >= 3u && !wgpu_clip_ring.touching, !is_cut));
}
