// Cuts a point, line or triangle with no rounding until the end.
//
// In the triangle's own plane, every edge and every clip plane is a line with three integer
// coefficients. A corner is the cross product of two lines, so it is stored as their two ids.
// A side test is a third line at that corner, and a coordinate is a ratio of two such values.

// A boundary id is a row of the volume, or EDGES + k for the edge opposite source corner k.
const EDGES = 17u;
const W_ROW = SCREEN_ROWS + 2u;
const ONE = 0x3f800000u;

struct Line {
    a: Wide,
    b: Wide,
    c: Wide,
}

// The weights of a corner, with no common scale or sign.
struct Weights {
    a: Double,
    b: Double,
    c: Double,
}

struct Scaled {
    value: Long,
    exponent: i32,
}

// For each corner, five bits each: its two boundaries and that of the edge to the next corner.
// From bit 16, the planes that it is on.
var<private> corners: array<u32, WGPU_CLIP_MAX_CORNERS>;

fn pack_corner(first: u32, second: u32, onward: u32, on_planes: u32) -> u32 {
    return first | (second << 5u) | (onward << 10u) | (on_planes << 16u);
}

fn onward_of(corner: u32) -> u32 {
    return (corner >> 10u) & 31u;
}

// The source corner between two edges is the one opposite neither.
fn source_of(corner: u32) -> u32 {
    let ids = vec2u(corner, corner >> 5u) & vec2u(31);
    return select(WGPU_CLIP_NONE, 3u + 2u * EDGES - ids.x - ids.y, all(ids >= vec2u(EDGES)));
}

// Each vertex is measured in units of its own largest coordinate.
fn scale_of(k: u32) -> i32 {
    let bits = source_bits[k] & vec4u(0x7f800000u);
    return exponent_of(max(max(bits.x, bits.y), max(bits.z, bits.w)));
}

fn line_of(boundary: u32) -> Line {
    let unit = select(vec3i(0), vec3i(1), vec3u(0, 1, 2) + EDGES == vec3u(boundary));
    var line = Line();
    line.a.high.w = unit.x;
    line.b.high.w = unit.y;
    line.c.high.w = unit.z;
    let plane = volume_bits(boundary);
    for (var k = 0u; k < select(0u, 3u, boundary < EDGES); k++) {
        let position = signed(source_bits[k]);
        let top = 127 + scale_of(k);
        var sum = wide_add(wide_product(plane.x, position.x, top), wide_product(plane.y, position.y, top), 1);
        sum = wide_add(sum, wide_product(plane.z, position.z, top), 1);
        sum = wide_add(sum, wide_product(plane.w, position.w, top), 1);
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
fn meet(first: u32, second: u32) -> Weights {
    var p: Line;
    var q: Line;
    for (var i = 0u; i < 2u; i++) {
        p = q;
        q = line_of(select(min(first, second), max(first, second), i == 1u));
    }
    var sum = Weights();
    for (; !line_is_zero(q); q = line_up(q)) {
        let limbs = vec3i(q.a.high.w, q.b.high.w, q.c.high.w);
        sum.a = minor_step(sum.a, p.b, limbs.z, p.c, limbs.y);
        sum.b = minor_step(sum.b, p.c, limbs.x, p.a, limbs.z);
        sum.c = minor_step(sum.c, p.a, limbs.y, p.b, limbs.x);
    }
    return Weights(double_carry(sum.a), double_carry(sum.b), double_carry(sum.c));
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
        sum.low = add_three(sum.low, Line(weights.a.low, weights.b.low, weights.c.low), limbs);
        sum.mid = add_three(sum.mid, Line(weights.a.high, weights.b.high, weights.c.high), limbs);
        exponent -= 12;
    }
    return Scaled(long_carry(sum), exponent);
}

// A corner is inside the triangle, so its weights all have one sign.
fn side_at(corner: u32, line: Line) -> i32 {
    let weights = meet(corner & 31u, (corner >> 5u) & 31u);
    let sign = long_sign(evaluate(weights, line).value);
    return select(sign, -sign, (weights.a.high.high.w | weights.b.high.high.w | weights.c.high.high.w) < 0);
}

fn load_source(primitive: Primitive) -> bool {
    load_three(primitive.corners);
    return true;
}

fn source_facing() -> f32 {
    return f32(long_sign(evaluate(meet(SCREEN_ROWS, SCREEN_ROWS + 1u), line_of(W_ROW)).value));
}

// One step of Sutherland-Hodgman, given a bit for each corner outside and each strictly inside.
fn cut_corners(count: u32, slot: u32, outside: u32, inside: u32) -> u32 {
    var old = corners;
    var kept = 0u;
    for (var i = 0u; i < count; i++) {
        let j = select(i + 1u, 0u, i + 1u == count);
        let pair = (1u << i) | (1u << j);
        let leaves = ((outside >> j) & 1u) == 1u;
        if ((outside >> i) & 1u) == 0u {
            let is_on = ((inside >> i) & 1u) == 0u;
            let onward = select(onward_of(old[i]), slot, is_on && leaves);
            corners[kept] = (old[i] & ~(31u << 10u)) | pack_corner(0u, 0u, onward, u32(is_on) << slot);
            kept++;
        }
        // A segment crosses once, in the place of the end that it loses.
        if (outside & pair) != 0u && (inside & pair) != 0u && (count > 2u || !leaves) {
            let edge = onward_of(old[i]);
            let on_planes = ((old[i] & old[j]) >> 16u) | (1u << slot);
            corners[kept] = pack_corner(edge, slot, select(edge, slot, leaves), on_planes);
            kept++;
        }
    }
    return kept;
}

fn cut_piece() -> Piece {
    corners[0] = pack_corner(EDGES + 1u, EDGES + 2u, EDGES + 2u, 0u);
    corners[1] = pack_corner(EDGES + 2u, EDGES, select(EDGES + 2u, EDGES, CORNERS == 3u), 0u);
    corners[2] = pack_corner(EDGES, EDGES + 1u, EDGES + 1u, 0u);
    var piece = Piece(CORNERS, 0u, true, true, false);

    // Floats rule out the planes that the source is surely inside. The test of w comes last.
    var every = 0xffffffffu;
    var some = 0u;
    for (var k = 0u; k < CORNERS; k++) {
        let code = outcode_of(signed(source_bits[k]));
        every &= code;
        some |= code;
    }
    var slots = bits_below(countOneBits(volume_bits(FLAGS_ROW).x)) & ~(every >> 16u);
    slots |= u32(PROJECTS || (some & BEHIND) != 0u) << W_ROW;
    for (; slots != 0u; slots &= slots - 1u) {
        let slot = firstTrailingBit(slots);
        let line = line_of(slot);
        var outside = 0u;
        var inside = 0u;
        for (var i = 0u; i < piece.count; i++) {
            let side = side_at(corners[i], line);
            outside |= u32(side < 0) << i;
            inside |= u32(side > 0) << i;
        }
        if slot == W_ROW {
            piece.count = select(0u, piece.count, inside == bits_below(piece.count));
        } else {
            let negative = vec3i(line.a.high.w, line.b.high.w, line.c.high.w) < vec3i(0);
            piece.whole &= !any(negative);
            piece.outside_one_plane |= all(negative);
            piece.solid &= inside != 0u || outside == 0u;
            piece.count = cut_corners(piece.count, slot, outside, inside);
        }
    }

    let a = source_position(0u);
    let b = source_position(1u);
    let c = source_position(2u);
    if CORNERS == 3u && !piece.whole && (all(a == b) || all(b == c) || all(c == a)) {
        piece.count = 0u;
    }
    piece.solid &= piece.count >= CORNERS;
    for (var i = 0u; i < select(0u, piece.count, CORNERS == 3u); i++) {
        piece.cut_edges |= u32(onward_of(corners[i]) < EDGES) << i;
    }
    return piece;
}

// The sum of weight * factor * value. A coordinate has the fixed scale that distances have, so that a
// corner on a side lands exactly on it. Anything else is scaled to its largest term.
fn weighted_sum(weights: Weights, counted: vec3<bool>, factors: vec3u, values: vec3u, is_coordinate: bool) -> Floating {
    let scales = vec3i(scale_of(0u), scale_of(1u), scale_of(2u));
    let of_factors = vec3i((factors >> vec3u(23)) & vec3u(255));
    let of_values = vec3i((values >> vec3u(23)) & vec3u(255));
    let counts = counted & (of_factors != vec3i(0)) & (of_values != vec3i(0));
    let sizes = select(vec3i(-1000), of_factors + of_values - scales, counts);
    let top = select(max(max(sizes.x, sizes.y), sizes.z), 127, is_coordinate);
    let kept = select(vec3u(0), values, counts);
    let line = Line(
        wide_carry(wide_product(factors.x, kept.x, top + scales.x), 0),
        wide_carry(wide_product(factors.y, kept.y, top + scales.y), 0),
        wide_carry(wide_product(factors.z, kept.z, top + scales.z), 0),
    );
    let sum = evaluate(weights, line);
    return to_floating(sum.value, sum.exponent + top);
}

fn double_is_zero(a: Double) -> bool {
    return wide_is_zero(a.low) && wide_is_zero(a.high);
}

// The weighted mean of `count` components. Step 0 finds the denominator.
fn mean(weights: Weights, factors: vec3u, a: vec4u, b: vec4u, c: vec4u, count: u32, is_coordinate: bool) -> vec4u {
    let counted = !vec3(double_is_zero(weights.a), double_is_zero(weights.b), double_is_zero(weights.c));
    var denominator: Floating;
    var result = vec4u(0);
    for (var step = 0u; count > 0u && step <= count; step++) {
        let i = max(step, 1u) - 1u;
        let values = select(vec3u(a[i], b[i], c[i]), vec3u(ONE), step == 0u);
        let sum = weighted_sum(weights, counted, factors, values, is_coordinate && step > 0u);
        if step == 0u {
            denominator = sum;
        } else {
            let is_finite = !any(counted & ((values & vec3u(0x7f800000u)) == vec3u(0x7f800000u)));
            result[i] = select(0x7fc00000u, quotient(sum, denominator), is_finite);
        }
    }
    return result;
}

fn store_new_corner(primitive: Primitive, piece: Piece, k: u32) {
    let corner = corners[k];
    let weights = meet(corner & 31u, (corner >> 5u) & 31u);
    let ws = bitcast<vec3u>(source_ws());

    // Round 0 is the position, which shares the code, and so the compile time, of the fields.
    for (var round = 0u; round <= select(0u, params.field_count, stores_vertices); round++) {
        var field = Field(0u, 4u, false, false, false);
        var words = array(signed(source_bits[0]), signed(source_bits[1]), signed(source_bits[2]));
        if round > 0u {
            field = load_field(round - 1u);
            words = array(
                load_words(primitive.corners.x, field),
                load_words(primitive.corners.y, field),
                load_words(primitive.corners.z, field),
            );
        }
        let count = select(select(field.word_count, 4u, field.is_unorm), 0u, field.is_flat);
        let factors = select(vec3u(ONE), ws, field.is_linear);
        let values = array(decode_bits(words[0], field), decode_bits(words[1], field), decode_bits(words[2], field));
        let value = mean(weights, factors, values[0], values[1], values[2], count, round == 0u);
        if round == 0u {
            store_position(piece, k, value, corner >> 16u, onward_of(corner), primitive.source);
        } else {
            let encoded = select(value, encode(bitcast<vec4f>(value), field), field.is_unorm);
            store_words(k, field.offset, field.word_count, select(encoded, words[0], field.is_flat));
        }
    }
}

fn store_source_corner(primitive: Primitive, piece: Piece, k: u32) {
    let source = source_of(corners[k]);
    store_position(piece, k, signed(source_bits[source]), 0u, onward_of(corners[k]), primitive.source);
    for (var index = 0u; index < select(0u, params.field_count, stores_vertices); index++) {
        let field = load_field(index);
        let vertex = primitive.corners[select(source, 0u, field.is_flat && !piece.whole)];
        store_words(k, field.offset, field.word_count, load_words(vertex, field));
    }
}

// The new corners have a loop of their own, so that no invocation waits while another copies.
fn store_piece(primitive: Primitive, piece: Piece) {
    var made = 0u;
    for (var k = 0u; k < piece.count; k++) {
        if source_of(corners[k]) == WGPU_CLIP_NONE {
            made |= 1u << k;
        } else {
            store_source_corner(primitive, piece, k);
        }
    }
    for (; made != 0u; made &= made - 1u) {
        store_new_corner(primitive, piece, firstTrailingBit(made));
    }
}

// As `decode`, but a NaN or infinity never passes through a float.
fn decode_bits(words: vec4u, field: Field) -> vec4u {
    return select(words, bitcast<vec4u>(decode(words, field)), field.is_unorm);
}
