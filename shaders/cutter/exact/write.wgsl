// Writes the vertices of a ring in high precision, from estimates. It notes the few vertices of which an estimate is
// unsure, and `refine` writes those again.

// Writes the vertex at the start of side k.
fn store_vertex(part: RingPart, k: u32) {
    let corner = vertex_corner(part.ring, k);
    let is_new = !is_source_corner(corner);
    let scales = scales_of(source.positions);
    let zeros = zero_axes(source.volume, corner.before) | zero_axes(source.volume, corner.after);
    // The exact arithmetic may round a coordinate that is this much smaller than its vertex.
    let min_coordinate = min(min(scales.x, scales.y), scales.z) - 24;
    var weights: Estimate;
    if is_new {
        weights = estimate_weights(corner);
    }
    var shares: Estimate;
    for (var round = 0u; round <= field_count(); round++) {
        let field = field_of_round(round);
        let mean = mean_of_round(round);
        if is_new && (round == 0u || LINEAR_FIELDS) {
            shares = estimate_shares(weights, scales, mean.factors);
        }
        var blended = vec4u(0);
        for (var i = 0u; i < select(0u, blended_count(field), is_new); i++) {
            let rounded = estimate_mean(shares, component_of(mean, i), select(0, min_coordinate, round == 0u));
            let is_zero = round == 0u && zeros[i];
            blended = with_component(blended, i, select(rounded.bits, 0u, is_zero));
            unsure_vertices |= u32(!rounded.is_sure && !is_zero) << k;
        }
        let words = field_words(field, mean.values, source_number(corner), blended);
        let position = select(pick(corner.after, mean.values), blended, is_new);
        store_round(part, k, round, select(words, position, round == 0u), is_new);
    }
}

fn store_ring_vertices(part: RingPart) {
    for (var left = part.wanted; left != 0u; left &= left - 1u) {
        store_vertex(part, firstTrailingBit(left));
    }
}
