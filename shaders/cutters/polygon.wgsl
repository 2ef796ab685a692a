// Cuts a convex polygon as a whole, so that no diagonal leaves a vertex on its edges. Sixteen weights
// for each corner would be too many, so it is cut again for each attribute, with that as the payload.

const MOST_POLYGON_CORNERS = 16u;

fn polygon_vertex(source: Source, k: u32) -> u32 {
    return load_index(source.primitive.corners.x + k);
}

fn polygon_position(source: Source, k: u32) -> vec4f {
    return bitcast<vec4f>(signed_for(source, load_position(polygon_vertex(source, k))));
}

fn polygon_size(source: Source) -> u32 {
    return source.primitive.corners.y;
}

fn is_valid_polygon(source: Source) -> bool {
    var valid = polygon_size(source) >= 3u && polygon_size(source) <= MOST_POLYGON_CORNERS;
    for (var k = 0u; valid && k < polygon_size(source); k++) {
        let vertex = polygon_vertex(source, k);
        valid = vertex < params.vertex_count && wgpu_clip_is_valid(load_position(vertex));
    }
    return valid;
}

// The triangles of a convex fan all face one way, so their scales do not matter.
fn source_facing(source: Source) -> f32 {
    let first = polygon_position(source, 0u);
    var sum = 0.0;
    for (var k = 2u; k < polygon_size(source); k++) {
        let facing = facing_of(source.volume, first, polygon_position(source, k - 1u), polygon_position(source, k)).x;
        sum = wgpu_clip_pin(sum + wgpu_clip_pin(facing));
    }
    return sum;
}

// Clips with a field as the payload, and returns the OR and the AND of the outcodes.
// A linear field is carried times w, and w is carried in a round of its own.
fn cut_with(source: Source, field: Field, w_scale: f32, carries_w: bool) -> vec2u {
    let corner_count = polygon_size(source);
    var codes = vec2u(0, WGPU_CLIP_OUTSIDE_BITS);
    var repeats = 0u;
    for (var k = 0u; k < corner_count; k++) {
        let position = polygon_position(source, k);
        let stored = unpack(load_words(polygon_vertex(source, k), field), field.packing);
        let value = select(bitcast<vec4f>(stored), vec4f(1), carries_w);
        let w = wgpu_clip_pin(wgpu_clip_distance(volume_row(source.volume, W_ROW), position) * w_scale);
        let sides = wgpu_clip_sides(position);
        let payload = select(value, wgpu_clip_pin4(value * w), field.is_linear);
        wgpu_clip_set_point(k, WgpuClipPoint(position, payload, sides));
        codes = vec2u(codes.x | sides, codes.y & sides) & vec2u(WGPU_CLIP_OUTSIDE_BITS);
        repeats |= u32(all(position == polygon_position(source, (k + 1u) % corner_count))) << k;
    }
    var live = bits_below(corner_count) & ~select(0u, repeats, codes.x != 0u);
    live = select(0u, live, countOneBits(live) >= 3u);
    for (var k = 0u; k < corner_count; k++) {
        let later = live & ~bits_below(k + 1u);
        let next = firstTrailingBit(select(later, live, later == 0u)) & WGPU_CLIP_NONE;
        wgpu_clip_set_link(k, WgpuClipLink(next, WGPU_CLIP_NONE));
    }
    wgpu_clip_ring.live = live;
    wgpu_clip_ring.cursor = select(0u, firstTrailingBit(live), live != 0u);
    wgpu_clip_cut_ring();
    return codes;
}

fn cut_piece(source: Source) -> Piece {
    if !is_valid_polygon(source) {
        return Piece(0u, 0u, INVALID, false);
    }
    let codes = cut_with(source, plain_field(1u, true, false), 1.0, false);
    return ring_piece(codes.x, codes.y);
}

fn store_corners(source: Source, piece: Piece, room: Room) {
    var largest = vec4f(0);
    var ws: array<f32, WGPU_CLIP_MAX_CORNERS>;
    for (var k = 0u; k < piece.corner_count; k++) {
        let corner = wgpu_clip_next();
        store_position(source, piece, room, k, bitcast<vec4u>(corner.position), corner.on_planes, corner.edge_plane);
        largest = max(largest, abs(corner.position));
    }

    // Round 0 finds w at each corner. The others take one field each.
    let round_count = select(field_count(room) + 1u, 0u, field_count(room) == 0u || piece.corner_count == 0u);
    for (var round = 0u; round < round_count; round++) {
        var field = plain_field(1u, false, true);
        if round > 0u {
            field = load_field(round - 1u);
        }
        if !field.is_flat {
            cut_with(source, field, wgpu_clip_inverse_size(largest), round == 0u);
        }
        for (var k = 0u; k < piece.corner_count; k++) {
            let corner = wgpu_clip_next();
            if round == 0u {
                ws[k] = corner.payload.x;
                continue;
            }
            let copied = select(corner.source, 0u, field.is_flat && piece.fate != ACCEPTED);
            let value = select(corner.payload, corner.payload / ws[k], field.is_linear && ws[k] != 0.0);
            var words = pack(bitcast<vec4u>(value), field.packing);
            if copied != WGPU_CLIP_NONE {
                words = load_words(polygon_vertex(source, copied), field);
            }
            store_field_words(room, k, field, words);
        }
    }
}
