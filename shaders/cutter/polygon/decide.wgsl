// Finds the size of a polygon's piece. The record keeps the size a second time, since `emit` writes over the first.

const MAX_POLYGON_CORNERS = 16u;

fn is_valid_polygon() -> bool {
    var valid = polygon_size() >= 3u && polygon_size() <= MAX_POLYGON_CORNERS;
    for (var k = 0u; valid && k < polygon_size(); k++) {
        let vertex = polygon_vertex(k);
        valid = vertex < params.vertex_count && wgpu_clip_is_valid(load_position(vertex));
    }
    return valid;
}

// The facing of a polygon. The triangles of a convex fan all face one way, so their scales do not matter.
fn source_facing() -> f32 {
    let first = polygon_position(0u);
    var sum = 0.0;
    for (var k = 2u; k < polygon_size(); k++) {
        let facing = facing_of(source.volume, first, polygon_position(k - 1u), polygon_position(k)).x;
        sum = wgpu_clip_pin(sum + wgpu_clip_pin(facing));
    }
    return sum;
}

fn is_source_outside(row: u32) -> bool {
    var is_outside = true;
    for (var k = 0u; k < polygon_size(); k++) {
        is_outside &= side_of(volume_row(source.volume, row), polygon_position(k)) == OUTSIDE;
    }
    return is_outside;
}

fn decide_piece(at: u32) -> Decision {
    let kept = cut_polygon();
    work[at] = pack_sizes(sizes_of(kept));
    return Decision(sizes_of(kept), kept.outcome, 0u);
}
