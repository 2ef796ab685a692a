// A floating-point filter for `lines.wgsl`: its arithmetic in fewer bits, with a bound on each error. The estimate
// nearly always decides a side, or the nearest float, and then gives the same answer in a tenth of the time.

// Sides are estimated in floats.
struct RoughLine {
    value: vec3f,
    error: vec3f,
}

// A position in the units of `scale_of`, with its subnormals flushed to zero.
fn scaled_position(bits: vec4u) -> vec4f {
    let position = bitcast<vec4f>(select(bits, vec4u(0), (bits & vec4u(WGPU_CLIP_EXPONENT_BITS)) == vec4u(0)));
    return position * wgpu_clip_inverse_size(position);
}

fn scaled_positions(positions: Triple) -> mat3x4f {
    return mat3x4f(scaled_position(positions.a), scaled_position(positions.b), scaled_position(positions.c));
}

// Estimates a line. The error bound is twice that of the sum, which covers the rounding of what is made from it.
fn rough_line(volume: u32, positions: mat3x4f, boundary: u32) -> RoughLine {
    let plane = volume_row(volume, boundary);
    let size = abs(plane) * mat3x4f(abs(positions[0]), abs(positions[1]), abs(positions[2]));
    let is_edge = boundary >= EDGES;
    return RoughLine(
        select(plane * positions, vec3f(edge_line(boundary)), is_edge),
        select(0x1p-19f * size + 0x1p-60f, vec3f(0), is_edge),
    );
}

fn cross_of_sizes(a: vec3f, b: vec3f) -> vec3f {
    return a.yzx * b.zxy + a.zxy * b.yzx;
}

// Estimates `exact_side`, or returns 0 if floats cannot tell.
fn rough_side(p: RoughLine, q: RoughLine, third: RoughLine) -> i32 {
    let weights = cross(p.value, q.value);
    let errors = cross_of_sizes(abs(p.value) + p.error, q.error) + cross_of_sizes(p.error, abs(q.value));
    let total = weights.x + weights.y + weights.z;
    let value = dot(weights, third.value);
    let error = dot(errors, abs(third.value) + third.error) + dot(abs(weights), third.error);
    const UNDERFLOW = 0x1p-110f;
    let is_sure = abs(total) > errors.x + errors.y + errors.z + UNDERFLOW && abs(value) > error + UNDERFLOW;
    return select(0, select(-1, 1, (value > 0.0) == (total > 0.0)), is_sure);
}

// Values are estimated in `Fixed` numbers.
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
fn fixed_line(source: Source, boundary: u32) -> FixedTriple {
    let unit = edge_line(boundary) * FIXED_LIMB;
    var line = FixedTriple(Fixed(0, 0, 0, unit.x), Fixed(0, 0, 0, unit.y), Fixed(0, 0, 0, unit.z));
    let plane = volume_bits(source.volume, boundary);
    let tops = scales_of(source.positions);
    for (var axis = 0u; axis < select(0u, no_unroll(4u), boundary < EDGES); axis++) {
        const TOP = 129;
        let coefficient = fixed_from_float(plane[axis], TOP);
        line.a += fixed_times(coefficient, fixed_from_float(source.positions.a[axis], tops.x));
        line.b += fixed_times(coefficient, fixed_from_float(source.positions.b[axis], tops.y));
        line.c += fixed_times(coefficient, fixed_from_float(source.positions.c[axis], tops.z));
    }
    return FixedTriple(fixed_carry(line.a), fixed_carry(line.b), fixed_carry(line.c));
}

// Estimates the weights that `meet` finds.
fn estimate_weights(source: Source, boundaries: vec2u) -> Estimate {
    var p = FixedTriple();
    var q = FixedTriple();
    var largest_sum = 0.0;
    for (var i = 0u; i < no_unroll(2u); i++) {
        p = q;
        q = fixed_line(source, boundaries[i]);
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

// The coordinate that is zero all over a boundary, as z is on the near plane. No estimate is sure of a zero.
fn zero_axes(volume: u32, boundary: u32) -> vec4<bool> {
    let sizes = volume_bits(volume, boundary) & vec4u(WGPU_CLIP_MAGNITUDE_BITS);
    return vec4(boundary < EDGES && dot(vec4u(sizes != vec4u(0)), vec4u(1)) == 1u) & (sizes == vec4u(ONE));
}
