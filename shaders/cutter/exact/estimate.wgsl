// The arithmetic of `lines.wgsl` in `Fixed` numbers, with a bound on each error. The estimate nearly always decides the
// nearest float, and then gives the same answer in a tenth of the time.

struct Estimate {
    values: FixedTriple,
    error: f32,
}

fn sizes_as_floats(triple: FixedTriple) -> vec3f {
    return abs(vec3f(fixed_to_float(triple.a), fixed_to_float(triple.b), fixed_to_float(triple.c)));
}

// A line's value is four products, each of two numbers that were truncated.
const LINE_ERROR = 4.0 * (PRODUCT_ERROR + 1.25);

// A line in `Fixed` numbers. A distance of 1 is 2^52, so that the greatest is under 2^56. An edge has 2^56.
fn fixed_line(side: u32) -> FixedTriple {
    let unit = vec3i(edge_line_terms(side)) * FIXED_LIMB;
    var line = FixedTriple(Fixed(0, 0, 0, unit.x), Fixed(0, 0, 0, unit.y), Fixed(0, 0, 0, unit.z));
    let plane = volume_bits(source.volume, row_of(side));
    let tops = scales_of(source.positions);
    for (var axis = 0u; axis < select(0u, no_unroll(4u), is_plane(side)); axis++) {
        const TOP = 129;
        let coefficient = fixed_from_float(plane[axis], TOP);
        line.a += fixed_times(coefficient, fixed_from_float(source.positions.a[axis], tops.x));
        line.b += fixed_times(coefficient, fixed_from_float(source.positions.b[axis], tops.y));
        line.c += fixed_times(coefficient, fixed_from_float(source.positions.c[axis], tops.z));
    }
    return FixedTriple(fixed_carry(line.a), fixed_carry(line.b), fixed_carry(line.c));
}

// Estimates the weights that `meet` finds.
fn estimate_weights(corner: Corner) -> Estimate {
    var p = FixedTriple();
    var q = FixedTriple();
    var largest_sum = 0.0;
    for (var i = 0u; i < no_unroll(2u); i++) {
        p = q;
        q = fixed_line(select(corner.before, corner.after, i == 1u));
        let sizes = sizes_as_floats(q);
        largest_sum += max(max(sizes.x, sizes.y), sizes.z);
    }
    let weights = FixedTriple(
        fixed_carry(fixed_times(p.b, q.c) - fixed_times(p.c, q.b)),
        fixed_carry(fixed_times(p.c, q.a) - fixed_times(p.a, q.c)),
        fixed_carry(fixed_times(p.a, q.b) - fixed_times(p.b, q.a)),
    );
    return Estimate(weights, 2.0 * (PRODUCT_ERROR + LINE_ERROR * 0x1p-56f * largest_sum) + 1.0);
}

// An error bound so large that no estimate is sure within it.
const USELESS = 0x1p60f;

// The weights times their factors, as shares of 2^56. The error is that of all three together.
fn estimate_shares(weights: Estimate, scales: vec3i, factors: vec3u) -> Estimate {
    let exponents = exponents_of(factors) - scales;
    let tops = max(max(exponents.x, exponents.y), exponents.z) + scales;
    let terms = FixedTriple(
        fixed_times(weights.values.a, fixed_from_float(factors.x, tops.x)),
        fixed_times(weights.values.b, fixed_from_float(factors.y, tops.y)),
        fixed_times(weights.values.c, fixed_from_float(factors.z, tops.z)),
    );
    let error = weights.error + PRODUCT_ERROR + 2.0;
    let total = fixed_carry(terms.a + terms.b + terms.c);
    let total_size = max(abs(fixed_to_float(total)), 1.0);
    let sizes = sizes_as_floats(terms) / total_size;
    var shares = terms;
    for (var k = 0u; k < no_unroll(3u); k++) {
        shares = FixedTriple(shares.b, shares.c, fixed_over(shares.a, total));
    }
    // Each share errs by its own term's error, and by its part of the total's, which is three times that.
    let shares_error = 3.1 * error * (1.0 + sizes.x + sizes.y + sizes.z) / total_size * 0x1p56f + 3.0;
    return Estimate(shares, select(USELESS, shares_error, total_size > 1024.0 * error && all(sizes < vec3f(1.5))));
}

// Estimates one component of `exact_mean`. The exact arithmetic rounds values whose exponent is under `min_top`.
fn estimate_mean(shares: Estimate, values: vec3u, min_top: i32) -> Rounded {
    let top = max(max(exponent_of(values.x), exponent_of(values.y)), exponent_of(values.z));
    let sum = fixed_times(shares.values.a, fixed_from_float(values.x, top))
        + fixed_times(shares.values.b, fixed_from_float(values.y, top))
        + fixed_times(shares.values.c, fixed_from_float(values.z, top));
    let rounded = fixed_round(fixed_carry(sum), top, shares.error + 3.0 * (PRODUCT_ERROR + 1.5));
    if top == 0 {
        return Rounded(0u, true);
    }
    return Rounded(rounded.bits, rounded.is_sure && top >= min_top && top < 255);
}

// The coordinate that is zero all along a side, as z is on the near plane. No estimate is sure of a zero.
fn zero_axes(volume: u32, side: u32) -> vec4<bool> {
    let sizes = volume_bits(volume, row_of(side)) & vec4u(WGPU_CLIP_MAGNITUDE_BITS);
    return vec4(is_plane(side) && dot(vec4u(sizes != vec4u(0)), vec4u(1)) == 1u) & (sizes == vec4u(ONE));
}
