// Finds the size of a polygon's piece. The record keeps the size a second time, since `emit` writes over the first.

const MAX_POLYGON_CORNERS = 16u;

fn is_valid_polygon(source: Source) -> bool {
    var valid = polygon_size(source) >= 3u && polygon_size(source) <= MAX_POLYGON_CORNERS;
    for (var k = 0u; valid && k < polygon_size(source); k++) {
        let vertex = polygon_vertex(source, k);
        valid = vertex < params.vertex_count && wgpu_clip_is_valid(load_position(vertex));
    }
    return valid;
}

// The facing of a polygon. The triangles of a convex fan all face one way, so their scales do not matter.
fn source_facing(source: Source) -> f32 {
    let first = polygon_position(source, 0u);
    var sum = 0.0;
    for (var k = 2u; k < min(polygon_size(source), MAX_POLYGON_CORNERS); k++) {
        let facing = facing_of(source.volume, first, polygon_position(source, k - 1u), polygon_position(source, k)).x;
        sum = wgpu_clip_pin(sum + wgpu_clip_pin(facing));
    }
    return sum;
}

fn decide_piece(source: Source, at: u32) -> Decision {
    if !is_valid_polygon(source) {
        return Decision(vec3u(0), INVALID, false, 0u);
    }
    var common_outcode = PLANE_BITS;
    if CULLS_PIECES {
        for (var k = 0u; k < polygon_size(source); k++) {
            common_outcode &= wgpu_clip_outcode(polygon_position(source, k));
        }
    }
    let piece = cut_polygon(source);
    work[at] = pack_sizes(sizes_of(piece));
    return Decision(sizes_of(piece), piece.outcome, common_outcode != 0u, 0u);
}
