// Cuts a convex polygon as a whole, so that no diagonal leaves a vertex on its edges. Sixteen weights
// for each corner would be too many, so it is cut again for each attribute, with that as the payload.

var<private> first_place: u32;
// 0 for an invalid polygon.
var<private> corner_count: u32;

fn polygon_vertex(k: u32) -> u32 {
    return load_index(first_place + k);
}

fn polygon_position(k: u32) -> vec4f {
    return bitcast<vec4f>(signed(load_position(polygon_vertex(k))));
}

fn load_source(primitive: Primitive) -> bool {
    first_place = primitive.corners.x;
    var valid = primitive.corners.y >= 3u && primitive.corners.y <= 16u;
    for (var k = 0u; valid && k < primitive.corners.y; k++) {
        valid = polygon_vertex(k) < params.vertex_count && wgpu_clip_is_valid(load_position(polygon_vertex(k)));
    }
    corner_count = select(0u, primitive.corners.y, valid);
    return valid;
}

// The triangles of a convex fan all face one way, so their scales do not matter.
fn source_facing() -> f32 {
    var sum = 0.0;
    for (var k = 2u; k < corner_count; k++) {
        sum += facing_of(polygon_position(0u), polygon_position(k - 1u), polygon_position(k)).x;
    }
    return sum;
}

// Clips with a field as the payload, and returns the OR and the AND of the outcodes.
// A linear field is carried times w, and w is carried in a round of its own.
fn cut_with(field: Field, w_scale: f32, carries_w: bool) -> vec2u {
    var codes = vec2u(0, 0xffff);
    var repeats = 0u;
    for (var k = 0u; k < corner_count; k++) {
        let position = polygon_position(k);
        let value = select(decode(load_words(polygon_vertex(k), field), field), vec4f(1), carries_w);
        let w = wgpu_clip_pin(wgpu_clip_distance(volume_row(SCREEN_ROWS + 2u), position) * w_scale);
        let sides = wgpu_clip_sides(position);
        wgpu_clip_ring.points[k] = WgpuClipPoint(
            position,
            select(value, wgpu_clip_pin4(value * w), field.is_linear),
            sides,
        );
        codes = vec2u(codes.x | sides, codes.y & sides) & vec2u(0xffff);
        repeats |= u32(all(position == polygon_position((k + 1u) % corner_count))) << k;
    }
    var live = bits_below(corner_count) & ~select(0u, repeats, codes.x != 0u);
    live = select(0u, live, countOneBits(live) >= 3u);
    for (var k = 0u; k < corner_count; k++) {
        let later = live & ~bits_below(k + 1u);
        wgpu_clip_ring.links[k] = (firstTrailingBit(select(later, live, later == 0u)) & 31u) | (WGPU_CLIP_NONE << 8u);
    }
    wgpu_clip_ring.live = live;
    wgpu_clip_ring.cursor = select(0u, firstTrailingBit(live), live != 0u);
    wgpu_clip_cut_ring();
    return codes;
}

fn cut_piece() -> Piece {
    // Thirty corners fit no register file.
    wgpu_clip_indexes_slots = true;
    let codes = cut_with(Field(0u, 1u, true, false, false), 1.0, false);
    return ring_piece(codes.x, codes.y);
}

fn store_piece(primitive: Primitive, piece: Piece) {
    var largest = vec4f(0);
    var ws: array<f32, WGPU_CLIP_MAX_CORNERS>;
    for (var k = 0u; k < piece.count; k++) {
        let corner = wgpu_clip_next();
        var bits = bitcast<vec4u>(corner.position);
        if corner.source != WGPU_CLIP_NONE {
            bits = signed(load_position(polygon_vertex(corner.source)));
        }
        store_position(piece, k, bits, corner.on_planes, corner.edge_plane, primitive.source);
        largest = max(largest, abs(corner.position));
    }

    // Round 0 finds w at each corner. The others take one field each.
    for (var round = 0u; round < select(0u, params.field_count + 1u, stores_vertices); round++) {
        var field = Field(0u, 1u, false, true, false);
        if round > 0u {
            field = load_field(round - 1u);
        }
        if !field.is_flat {
            cut_with(field, wgpu_clip_inverse_size(largest), round == 0u);
        }
        for (var k = 0u; k < piece.count; k++) {
            let corner = wgpu_clip_next();
            if round == 0u {
                ws[k] = corner.payload.x;
                continue;
            }
            let source = select(corner.source, 0u, field.is_flat && !piece.whole);
            var words = encode(select(corner.payload, corner.payload / ws[k], field.is_linear && ws[k] != 0.0), field);
            if source != WGPU_CLIP_NONE {
                words = load_words(polygon_vertex(source), field);
            }
            store_words(k, field.offset, field.word_count, words);
        }
    }
}
