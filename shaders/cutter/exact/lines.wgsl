// High precision: points, lines and triangles are cut with no rounding until the end.
//
// In the triangle's own plane, every edge and every clip plane is a line with three integer
// coefficients. A corner is the cross product of two lines.
// A side test is a third line at that corner, and a coordinate is a ratio of two such values.
//
// This file has that arithmetic in full. It runs only where `filter.wgsl` doubts a sign, or where `estimate.wgsl`
// cannot round a vertex.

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

// The exponent of a vertex's largest coordinate, which is the unit that the vertex is measured in.
fn scale_of(position: vec4u) -> i32 {
    let bits = position & vec4u(WGPU_CLIP_EXPONENT_BITS);
    return exponent_of(max(max(bits.x, bits.y), max(bits.z, bits.w)));
}

fn scales_of(positions: Triple) -> vec3i {
    return vec3i(scale_of(positions.a), scale_of(positions.b), scale_of(positions.c));
}

fn line_of(side: u32) -> Line {
    let unit = vec3i(edge_line_terms(side));
    var line = Line();
    line.a.high.w = unit.x;
    line.b.high.w = unit.y;
    line.c.high.w = unit.z;
    for (var k = 0u; k < select(0u, 3u, is_plane(side)); k++) {
        let plane = volume_bits(source.volume, row_of(side));
        let position = load_corner(k);
        var sum = Wide();
        for (var axis = 0u; axis < no_unroll(4u); axis++) {
            let product = product_of(plane[axis], position[axis], EXPONENT_OF_ONE + scale_of(position));
            sum = wide_add(sum, wide_product(product), 1);
        }
        line = Line(line.b, line.c, wide_carry(sum, 0));
    }
    return line;
}

fn lowest_place_in(line: Line) -> i32 {
    return lowest_place(Wide(
        line.a.low | line.b.low | line.c.low,
        line.a.mid | line.b.mid | line.c.mid,
        line.a.high | line.b.high | line.c.high,
    ));
}

fn minor_step(sum: Double, plus: Wide, plus_limb: i32, minus: Wide, minus_limb: i32) -> Double {
    return Double(
        wide_add(wide_add(wide_up(sum.low, 0), plus, plus_limb), minus, -minus_limb),
        wide_up(sum.high, sum.low.high.w),
    );
}

fn lower_line(both: Wide) -> Wide {
    let limbs = low_half(both);
    return Wide(limbs.low, limbs.mid, vec4i(limbs.high.xyz, (both.high.w << 16u) >> 16u));
}

fn upper_line(both: Wide) -> Wide {
    return high_half(Wide(both.low, both.mid, both.high + vec4i(0, 0, 0, 0x8000)));
}

// Finds where two lines meet, as their cross product, by Horner's rule over the second line's limbs. The loop stops at
// the last limb that is not zero, so ordinary input costs a few rounds and an edge costs one.
fn meet(corner: Corner) -> Weights {
    // Each word holds a limb of both lines, which halves the registers. Only their top limbs have a sign.
    var both = Line();
    for (var i = 0u; i < no_unroll(2u); i++) {
        let line = line_of(select(corner.before, corner.after, (corner.after < corner.before) == (i == 0u)));
        both = Line(
            wide_add(line.a, both.a, 0x10000),
            wide_add(line.b, both.b, 0x10000),
            wide_add(line.c, both.c, 0x10000),
        );
    }
    let lowest = lowest_place_in(Line(upper_line(both.a), upper_line(both.b), upper_line(both.c)));
    var weights = Weights();
    for (var k = 0u; k < no_unroll(3u); k++) {
        var minor = Double();
        for (var place = 11; place >= lowest; place--) {
            let limbs = (vec2i(wide_limb(both.c, place), wide_limb(both.b, place)) + 0x8000) >> vec2u(16);
            minor = minor_step(minor, lower_line(both.b), limbs.x, lower_line(both.c), limbs.y);
        }
        weights = Weights(weights.b, weights.c, pack_double(double_carry(minor)));
        both = Line(both.b, both.c, both.a);
    }
    return weights;
}

// Four limbs from each half of a `Double`.
struct Halves {
    low: vec4i,
    high: vec4i,
}

fn with_term(sum: Halves, packed: vec4i, factor: i32) -> Halves {
    return Halves(sum.low + (packed & vec4i(0xffff)) * factor, sum.high + (packed >> vec4u(16)) * factor);
}

fn with_terms(low: vec4i, high: vec4i, a: vec4i, b: vec4i, c: vec4i, factors: vec3i) -> Halves {
    return with_term(with_term(with_term(Halves(low, high), a, factors.x), b, factors.y), c, factors.z);
}

// One step of Horner's rule for the sum of the weights times three numbers, given the next limb of each. It takes
// four limbs at a time, so that few are unpacked at once.
fn with_limbs(sum: Long, weights: Weights, limbs: vec3i) -> Long {
    let moved = long_up(sum);
    let first = with_terms(moved.low.low, moved.mid.low, weights.a.low, weights.b.low, weights.c.low, limbs);
    let second = with_terms(moved.low.mid, moved.mid.mid, weights.a.mid, weights.b.mid, weights.c.mid, limbs);
    let third = with_terms(moved.low.high, moved.mid.high, weights.a.high, weights.b.high, weights.c.high, limbs);
    return Long(Wide(first.low, second.low, third.low), Wide(first.high, second.high, third.high), moved.high);
}

// The sign of a line's value at a corner's weights.
fn sign_at(weights: Weights, line: Line) -> i32 {
    var sum = Long();
    let lowest = lowest_place_in(line);
    for (var place = 11; place >= lowest; place--) {
        let limbs = vec3i(wide_limb(line.a, place), wide_limb(line.b, place), wide_limb(line.c, place));
        sum = with_limbs(sum, weights, limbs);
    }
    return long_sign(long_carry(sum));
}
