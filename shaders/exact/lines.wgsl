// High precision: points, lines and triangles are cut with no rounding until the end.
//
// In the triangle's own plane, every edge and every clip plane is a line with three integer
// coefficients. A corner is the cross product of two lines, so it is stored as their two ids.
// A side test is a third line at that corner, and a coordinate is a ratio of two such values.
//
// This file has that arithmetic in full. It runs only where the estimates in `estimate.wgsl` cannot decide.

// A boundary id is a row of the volume, or EDGES + k for the edge opposite source corner k.
const EDGES = 17u;
// The bits of two floats.
const ONE = 0x3f800000u;
const NOT_A_NUMBER = 0x7fc00000u;

struct Line {
    a: Wide,
    b: Wide,
    c: Wide,
}

// The weights of a corner, with no common scale or sign. Each is a packed `Double`, to save registers.
alias Weights = Line;

struct Scaled {
    value: Long,
    exponent: i32,
}

// Each vertex is measured in units of its own largest coordinate.
fn scale_of(position: vec4u) -> i32 {
    let bits = position & vec4u(WGPU_CLIP_EXPONENT_BITS);
    return exponent_of(max(max(bits.x, bits.y), max(bits.z, bits.w)));
}

fn scales_of(positions: Triple) -> vec3i {
    return vec3i(scale_of(positions.a), scale_of(positions.b), scale_of(positions.c));
}

// The coefficients of an edge, or zeros for a plane.
fn edge_line(boundary: u32) -> vec3i {
    return vec3i(vec3u(0, 1, 2) + EDGES == vec3u(boundary));
}

fn line_of(source: Source, boundary: u32) -> Line {
    let unit = edge_line(boundary);
    var line = Line();
    line.a.high.w = unit.x;
    line.b.high.w = unit.y;
    line.c.high.w = unit.z;
    for (var k = 0u; k < select(0u, 3u, boundary < EDGES); k++) {
        let plane = volume_bits(source.volume, boundary);
        let position = corner_position(source, k);
        var sum = Wide();
        for (var axis = 0u; axis < rolled(4u); axis++) {
            sum = wide_add(sum, wide_product(plane[axis], position[axis], EXPONENT_OF_ONE + scale_of(position)), 1);
        }
        line = Line(line.b, line.c, wide_carry(sum, 0));
    }
    return line;
}

fn line_is_zero(line: Line) -> bool {
    return wide_is_zero(line.a) && wide_is_zero(line.b) && wide_is_zero(line.c);
}

fn line_up(line: Line) -> Line {
    return Line(wide_up(line.a, 0), wide_up(line.b, 0), wide_up(line.c, 0));
}

fn minor_step(sum: Double, plus: Wide, plus_limb: i32, minus: Wide, minus_limb: i32) -> Double {
    return Double(
        wide_add(wide_add(wide_up(sum.low, 0), plus, plus_limb), minus, -minus_limb),
        wide_up(sum.high, sum.low.high.w),
    );
}

// The cross product, by Horner's rule over the second line's limbs. It stops at the last that is not
// zero, so ordinary input costs a few rounds and an edge costs one.
fn meet(source: Source, boundaries: vec2u) -> Weights {
    var p: Line;
    var q: Line;
    for (var i = 0u; i < rolled(2u); i++) {
        p = q;
        q = line_of(source, select(min(boundaries.x, boundaries.y), max(boundaries.x, boundaries.y), i == 1u));
    }
    var a = Double();
    var b = Double();
    var c = Double();
    for (; !line_is_zero(q); q = line_up(q)) {
        let limbs = vec3i(q.a.high.w, q.b.high.w, q.c.high.w);
        a = minor_step(a, p.b, limbs.z, p.c, limbs.y);
        b = minor_step(b, p.c, limbs.x, p.a, limbs.z);
        c = minor_step(c, p.a, limbs.y, p.b, limbs.x);
    }
    return Weights(pack_double(double_carry(a)), pack_double(double_carry(b)), pack_double(double_carry(c)));
}

fn add_three(sum: Wide, terms: Line, factors: vec3i) -> Wide {
    return wide_add(wide_add(wide_add(sum, terms.a, factors.x), terms.b, factors.y), terms.c, factors.z);
}

fn evaluate(weights: Weights, line: Line) -> Scaled {
    var sum = Long();
    var exponent = 0;
    for (var rest = line; !line_is_zero(rest); rest = line_up(rest)) {
        let limbs = vec3i(rest.a.high.w, rest.b.high.w, rest.c.high.w);
        sum = long_up(sum);
        sum.low = add_three(sum.low, Line(low_half(weights.a), low_half(weights.b), low_half(weights.c)), limbs);
        sum.mid = add_three(sum.mid, Line(high_half(weights.a), high_half(weights.b), high_half(weights.c)), limbs);
        exponent -= i32(LIMB_BITS);
    }
    return Scaled(long_carry(sum), exponent);
}

// The side of a third line on which two meet. A corner is inside the triangle, so its weights all have one sign.
fn exact_side(source: Source, boundaries: vec2u, third: u32) -> i32 {
    let weights = meet(source, boundaries);
    let sign = long_sign(evaluate(weights, line_of(source, third)).value);
    return select(sign, -sign, (weights.a.high.w | weights.b.high.w | weights.c.high.w) < 0);
}

fn source_facing(source: Source) -> f32 {
    return f32(long_sign(evaluate(meet(source, vec2u(SCREEN_ROWS, SCREEN_ROWS + 1u)), line_of(source, W_ROW)).value));
}

// The sum of weight * factor * value. A coordinate has the fixed scale that distances have, so that a
// corner on a side lands exactly on it. Anything else is scaled to its largest term.
fn weighted_sum(
    weights: Weights,
    scales: vec3i,
    counted: vec3<bool>,
    factors: vec3u,
    values: vec3u,
    is_coordinate: bool,
) -> Floating {
    let of_factors = exponents_of(factors);
    let of_values = exponents_of(values);
    let counts = counted & (of_factors != vec3i(0)) & (of_values != vec3i(0));
    let sizes = select(vec3i(-1000), of_factors + of_values - scales, counts);
    let top = select(max(max(sizes.x, sizes.y), sizes.z), EXPONENT_OF_ONE, is_coordinate);
    let kept = select(vec3u(0), values, counts);
    var line = Line();
    for (var k = 0u; k < rolled(3u); k++) {
        line = Line(line.b, line.c, wide_carry(wide_product(factors[k], kept[k], top + scales[k]), 0));
    }
    let sum = evaluate(weights, line);
    return to_floating(sum.value, sum.exponent + top);
}

// What a new corner takes from the source's corners.
struct Mean {
    values: Triple,
    // How many of the four components are wanted.
    count: u32,
    // What each corner's weight is multiplied by: 1, or its w for a linear attribute.
    factors: vec3u,
    is_position: bool,
}

// Step 0 finds the denominator.
fn exact_mean(weights: Weights, scales: vec3i, mean: Mean) -> vec4u {
    let counted = !vec3(wide_is_zero(weights.a), wide_is_zero(weights.b), wide_is_zero(weights.c));
    var denominator: Floating;
    var result = vec4u(0);
    for (var step = 0u; step <= mean.count; step++) {
        let i = max(step, 1u) - 1u;
        let values = select(vec3u(mean.values.a[i], mean.values.b[i], mean.values.c[i]), vec3u(ONE), step == 0u);
        let sum = weighted_sum(weights, scales, counted, mean.factors, values, mean.is_position && step > 0u);
        if step == 0u {
            denominator = sum;
        } else {
            const INFINITY = vec3u(WGPU_CLIP_EXPONENT_BITS);
            let is_finite = !any(counted & ((values & INFINITY) == INFINITY));
            let value = select(NOT_A_NUMBER, quotient(sum, denominator), is_finite);
            result = select(result, vec4u(value), vec4u(0, 1, 2, 3) == vec4u(i));
        }
    }
    return result;
}
