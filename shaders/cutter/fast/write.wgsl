// Writes the vertices of a ring in the fast mode.

// Blends one component. It stays within the values that it comes from, unless a share is negative. That happens where
// an attribute that is linear on the screen has a corner behind the eye.
fn blend(values: vec3f, shares: vec3f) -> f32 {
    let counted = weighted_values(values, shares);
    let sum = sum_of(counted * shares);
    let range = vec2f(min_of(counted), greatest_of(counted));
    return select(sum, clamp(sum, range.x, range.y), !LINEAR_FIELDS || all(shares >= vec3f(0)) || range.x == range.y);
}

// A field of the source, ready to be blended.
struct Blending {
    field: Field,
    // The floats that its words stand for.
    values: Triple,
    // These scales replace the triangle's for an attribute that is linear on the screen.
    screen_scales: vec3f,
}

fn field_at(blending: Blending, triangle: Triangle, corner: Corner, weights: vec3f) -> vec4u {
    let field = blending.field;
    var unscaled = pin3(weights * triangle.scales);
    if LINEAR_FIELDS {
        let on_screen = pin3(weights * blending.screen_scales);
        unscaled = select(unscaled, on_screen, field.is_linear && sum_of(on_screen) >= WGPU_CLIP_TINY);
    }
    let shares = pin3(unscaled / sum_of(unscaled));
    let rows = transpose(as_floats(blending.values));
    let blended = vec4f(blend(rows[0], shares), blend(rows[1], shares), blend(rows[2], shares), blend(rows[3], shares));
    return field_words(field, blending.values, source_number(corner), bitcast<vec4u>(blended));
}

// Goes once round the ring, and writes the positions, or the field with this number, or both.
fn store_round(part: RingPart, triangle: Triangle, limits: Limits, has_positions: bool, field_number: u32) {
    let has_field = field_number != NO_FIELD && field_number < field_count();
    var blending = Blending();
    if has_field {
        let field = load_field(field_number);
        blending = Blending(field, load_field_values(field), pin3(source_ws() * triangle.scales));
    }
    var lines = NO_LINES;
    for (var left = part.wanted; left != 0u; left &= left - 1u) {
        let k = firstTrailingBit(left);
        let corner = vertex_corner(part.ring, k);
        lines = lines_at(triangle, corner, lines);
        let weights = weights_at(lines, corner);
        if has_positions {
            let bits = position_at(triangle, limits, corner, weights);
            store_ring_position(part, k, bits, planes_at(corner));
        }
        if has_field {
            let words = field_at(blending, triangle, corner, weights);
            store_field_words(vertex_of(part, k), blending.field, words);
        }
    }
}

const NO_FIELD = 0xffffffffu;
// With the plainest settings, a GPU has the registers to write the positions and the first field in one round.
const SHARES_A_ROUND = !(OUTLINES || SCENE || PROJECTS || CUTAWAY || LINEAR_FIELDS || PACKED_FIELDS || ORIGINS);

fn store_ring_vertices(part: RingPart) {
    load_planes(source.volume);
    let triangle = source_triangle();
    let limits = limits_of(source.volume, aligned_planes() & ring_planes(source.volume, part.is_outer));
    if !SHARES_A_ROUND {
        store_round(part, triangle, limits, true, NO_FIELD);
    }
    for (var number = 0u; number < max(field_count(), u32(SHARES_A_ROUND)); number++) {
        store_round(part, triangle, limits, SHARES_A_ROUND && number == 0u, number);
    }
}
