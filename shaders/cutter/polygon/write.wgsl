// Writes a polygon's piece in the allocation that `decide` asked for.
//
// The two stages agree wherever float arithmetic repeats, and each operation that decides anything is pinned. But WGSL
// lets a division differ between pipelines, so the piece is made to fit its allocation whatever its size is.

fn store_corners() {
    var largest = vec4f(0);
    var ws: array<f32, WGPU_CLIP_MAX_CORNERS>;
    for (var k = 0u; k < piece.corner_count; k++) {
        let corner = wgpu_clip_next();
        let position = store_position(k, bitcast<vec4u>(corner.position), corner.on_planes);
        if OUTLINES {
            store_fan_cuts(k, position, corner.edge_plane);
        }
        largest = max(largest, abs(corner.position));
    }

    // Round 0 finds w at each corner. The others take one field each.
    let round_count = select(field_count() + 1u, 0u, field_count() == 0u || piece.corner_count == 0u);
    for (var round = 0u; round < round_count; round++) {
        var field = plain_field(1u, false, true);
        if round > 0u {
            field = load_field(round - 1u);
        }
        if !field.is_flat {
            cut_with(field, wgpu_clip_inverse_size(largest), round == 0u);
        }
        for (var k = 0u; k < piece.corner_count; k++) {
            let corner = wgpu_clip_next();
            if round == 0u {
                ws[k] = corner.payload.x;
                continue;
            }
            let copied = select(corner.source, 0u, field.is_flat && piece.outcome != ACCEPTED);
            let value = select(corner.payload, corner.payload / ws[k], field.is_linear && ws[k] != 0.0);
            var words = pack(bitcast<vec4u>(value), field.packing);
            if copied != WGPU_CLIP_NONE {
                words = load_words(polygon_vertex(copied), field);
            }
            store_field_words(k, field, words);
        }
    }
}

// Fills what a piece that is too small leaves of its allocation, beyond repeating its last vertex.
fn fill_rest(own_sizes: vec3u) {
    let w_word = select(params.stride, params.position_offset, HAS_W) + 3u;
    for (var word = 0u; word < select(0u, output_stride(), own_sizes.y == 0u && allocation.vertex_count > 0u); word++) {
        let is_w = (HAS_W || PROJECTS) && word == w_word;
        out_vertices[allocation.first_vertex * output_stride() + word] = bitcast<u32>(f32(is_w));
    }
    if OUTLINES {
        for (var end = 2u * own_sizes.z; end < 2u * allocation.cut_count; end++) {
            store_cut_end(end / 2u, end % 2u, bitcast<vec4u>(vec4f(0, 0, 0, 1)), 0u);
        }
    }
}

fn write_piece(at: u32, first_word: u32, places: vec3u) {
    piece = cut_polygon();
    let sizes = unpack_sizes(work[at]);
    allocate_fan(places, sizes);
    if any(sizes_of(piece) != sizes) {
        atomicAdd(&ranges[range_of(source.volume)].inconsistent, 1u);
        fill_rest(sizes_of(piece));
    }
    store_fan();
    store_corners();
}
