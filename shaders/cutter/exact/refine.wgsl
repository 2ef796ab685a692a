// Works out in long integers the vertices of which an estimate was unsure, and writes them again.

// The sum of weight * factor * value over the source's corners. A coordinate has the fixed scale that distances have,
// so that a vertex on a side lands exactly on it. Anything else is scaled to its largest term.
fn weighted_sum(weights: Weights, scales: vec3i, factors: vec3u, values: vec3u, is_coordinate: bool) -> Floating {
    let of_factors = exponents_of(factors);
    let of_values = exponents_of(values);
    let counts = (of_factors != vec3i(0)) & (of_values != vec3i(0));
    let sizes = select(vec3i(-1000), of_factors + of_values - scales, counts);
    let top = select(max(max(sizes.x, sizes.y), sizes.z), EXPONENT_OF_ONE, is_coordinate);
    var a: Product;
    var b: Product;
    var c: Product;
    for (var k = 0u; k < no_unroll(3u); k++) {
        a = b;
        b = c;
        c = product_of(factors[k], values[k], top + scales[k]);
        c.columns = carry_four(c.columns, 0);
    }
    let places = vec3i(vec3u(a.place, b.place, c.place));
    let starts = select(vec3i(0), places + 4, counts);
    let ends = select(vec3i(12), places, counts);
    let lowest = min(min(ends.x, ends.y), ends.z);
    var sum = Long();
    for (var place = max(max(starts.x, starts.y), starts.z); place >= lowest; place--) {
        sum = with_limbs(sum, weights, vec3i(product_limb(a, place), product_limb(b, place), product_limb(c, place)));
    }
    return to_floating(sum, top + i32(LIMB_BITS) * lowest);
}

// The blended components of one round. Step 0 finds their denominator.
fn exact_mean(weights: Weights, round: u32, count: u32) -> vec4u {
    const INFINITY = vec3u(WGPU_CLIP_EXPONENT_BITS);
    let has_weight = !vec3(wide_is_zero(weights.a), wide_is_zero(weights.b), wide_is_zero(weights.c));
    var denominator: Divisor;
    var result = vec4u(0);
    for (var step = 0u; step <= count; step++) {
        load_corners();
        let mean = mean_of_round(round);
        let terms = select(component_of(mean, max(step, 1u) - 1u), vec3u(ONE), step == 0u);
        let values = select(vec3u(0), terms, has_weight);
        let is_finite = all((values & INFINITY) != INFINITY);
        let sum = weighted_sum(weights, scales_of(source.positions), mean.factors, values, round == 0u && step > 0u);
        if step == 0u {
            denominator = as_divisor(sum);
        } else {
            result = with_component(result, step - 1u, select(NOT_A_NUMBER, quotient(sum, denominator), is_finite));
        }
    }
    return result;
}

fn store_ring_vertices(part: RingPart) {
    for (var left = part.wanted & unsure_vertices; left != 0u; left &= left - 1u) {
        let k = firstTrailingBit(left);
        let corner = vertex_corner(part.ring, k);
        if is_source_corner(corner) {
            continue;
        }
        let weights = meet(corner);
        for (var round = 0u; round <= field_count(); round++) {
            let field = field_of_round(round);
            let count = blended_count(field);
            if count > 0u {
                let words = pack(exact_mean(weights, round, count), field.packing);
                store_round(part, k, round, words, true);
            }
        }
    }
}
