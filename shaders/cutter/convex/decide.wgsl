// Decides a piece that has no cutaway.

fn decide_piece(source: Source, at: u32) -> Decision {
    let repeats_a_corner = is_collapsed(source);
    let rings = find_rings(source);
    if rings.outer.count == 0u || (repeats_a_corner && !is_uncut(rings.outer)) {
        return Decision(vec3u(0), REJECTED, rings.is_outside_one_plane, 0u);
    }
    let piece = piece_of(rings.outer);
    return Decision(sizes_of(piece), piece.outcome, false, store_ring(at, rings.outer));
}
