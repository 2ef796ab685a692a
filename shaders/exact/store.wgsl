// Writes the corners of a piece in high precision. Each new corner is estimated first. The few of which an
// estimate is unsure are then worked out in full, and written again.
//
// A corner is written in rounds. Round 0 is the position, which so shares the code of the fields.

fn field_of_round(round: u32) -> Field {
    if round == 0u {
        return plain_field(4u, false, false);
    }
    return load_field(round - 1u);
}

fn mean_of_round(source: Source, round: u32) -> Mean {
    let field = field_of_round(round);
    var factors = vec3u(ONE);
    if field.is_linear {
        factors = bitcast<vec3u>(source_ws(source.volume, as_floats(load_positions(source))));
    }
    if round == 0u {
        return Mean(load_positions(source), 4u, factors, true);
    }
    let words = load_field_words(source, field);
    // What is not blended has no components to work out, and stays the first of the values.
    if field.is_flat || field.is_corners {
        let given = select(words.a, origin_corners(words), field.is_corners);
        return Mean(Triple(given, given, given), 0u, factors, false);
    }
    let count = select(packed_count(field.packing), field.word_count, field.packing == 0u);
    return Mean(values_of(words, field), count, factors, false);
}

fn store_round(source: Source, piece: Piece, room: Room, k: u32, round: u32, value: vec4u) {
    if round == 0u {
        store_position(source, piece, room, k, value, corners[k] >> ON_PLANES_SHIFT, onward_of(corners[k]));
    } else {
        let field = field_of_round(round);
        store_field_words(room, k, field, pack(value, field.packing));
    }
}

// Returns whether it is sure of all that it wrote.
fn store_estimated_corner(source: Source, piece: Piece, room: Room, k: u32, scales: vec3i) -> bool {
    let boundaries = boundaries_of(corners[k]);
    let weights = estimate_weights(source, boundaries);
    let zeros = zero_axes(boundaries.x) | zero_axes(boundaries.y);
    // The exact arithmetic may round a coordinate that is this much smaller than its vertex.
    let least_coordinate = min(min(scales.x, scales.y), scales.z) - 24;
    var shares: Estimate;
    var is_sure = true;
    for (var round = 0u; round <= field_count(room); round++) {
        let mean = mean_of_round(source, round);
        if round == 0u || LINEAR_FIELDS {
            shares = estimate_shares(weights, scales, mean.factors);
        }
        var value = mean.values.a;
        for (var i = 0u; i < mean.count; i++) {
            let values = vec3u(mean.values.a[i], mean.values.b[i], mean.values.c[i]);
            let rounded = estimate_mean(shares, values, select(0, least_coordinate, mean.is_position));
            let is_zero = mean.is_position && zeros[i];
            value = select(value, vec4u(select(rounded.bits, 0u, is_zero)), vec4u(0, 1, 2, 3) == vec4u(i));
            is_sure &= rounded.is_sure || is_zero;
        }
        store_round(source, piece, room, k, round, value);
    }
    return is_sure;
}

fn store_exact_corner(source: Source, piece: Piece, room: Room, k: u32, scales: vec3i) {
    let weights = meet(source, boundaries_of(corners[k]));
    for (var round = 0u; round <= field_count(room); round++) {
        let mean = mean_of_round(source, round);
        if mean.count > 0u {
            store_round(source, piece, room, k, round, exact_mean(weights, scales, mean));
        }
    }
}

fn store_source_corner(source: Source, piece: Piece, room: Room, k: u32) {
    let vertex = source.primitive.corners[source_of(corners[k])];
    store_position(source, piece, room, k, corner_position(source, source_of(corners[k])), 0u, onward_of(corners[k]));
    for (var index = 0u; index < field_count(room); index++) {
        let field = load_field(index);
        let from_vertex = select(vertex, source.primitive.corners.x, field.is_flat && piece.fate != ACCEPTED);
        store_field_words(room, k, field, load_words(from_vertex, field));
    }
}

// Each kind of corner has a loop of its own, so that no invocation waits while another does slower work.
fn store_corners(source: Source, piece: Piece, room: Room) {
    var made = 0u;
    for (var k = 0u; k < piece.corner_count; k++) {
        if source_of(corners[k]) == WGPU_CLIP_NONE {
            made |= 1u << k;
        } else {
            store_source_corner(source, piece, room, k);
        }
    }
    let scales = scales_of(load_positions(source));
    var unsure = 0u;
    for (; made != 0u; made &= made - 1u) {
        let k = firstTrailingBit(made);
        unsure |= u32(!store_estimated_corner(source, piece, room, k, scales)) << k;
    }
    for (; unsure != 0u; unsure &= unsure - 1u) {
        store_exact_corner(source, piece, room, firstTrailingBit(unsure), scales);
    }
}
