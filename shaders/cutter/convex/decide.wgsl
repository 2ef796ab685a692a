// Decides a piece that has no cutaway.

fn decide_piece(at: u32) -> Decision {
    let repeats_a_corner = is_collapsed();
    let rings = find_rings();
    if rings.outer.count == 0u || (repeats_a_corner && !is_uncut(rings.outer)) {
        return Decision(vec3u(0), REJECTED, 0u);
    }
    let kept = piece_of(rings.outer);
    return Decision(sizes_of(kept), kept.outcome, store_ring(at, rings.outer));
}
