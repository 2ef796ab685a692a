// Which side of each plane a point is on.

// The least normal f32. Drivers disagree about anything smaller, so here it counts as zero.
const WGPU_CLIP_TINY = 1.17549435e-38f;

// Parts of the bits of an f32.
const WGPU_CLIP_SIGN_BIT = 0x80000000u;
const WGPU_CLIP_MAGNITUDE_BITS = 0x7fffffffu;
const WGPU_CLIP_EXPONENT_BITS = 0x7f800000u;
const WGPU_CLIP_EXPONENT_SHIFT = 23u;

// A point's *sides* are one word. Bit i is set outside plane i, and bit 16 + i strictly inside it.
const WGPU_CLIP_OUTSIDE_BITS = 0xffffu;
const WGPU_CLIP_INSIDE_SHIFT = 16u;
// The two bits of plane 0.
const WGPU_CLIP_OUTSIDE = 1u;
const WGPU_CLIP_INSIDE = 1u << WGPU_CLIP_INSIDE_SHIFT;

// Compilers may regroup or fuse float arithmetic, differently at each place where a function is
// inlined. They cannot see through an xor with a value that they do not know. Set this to a zero
// read from a buffer, and every call gives the same bits for the same arguments.
var<private> wgpu_clip_zero: u32 = 0u;

// The row that gives clip-space w. A piece is dropped unless w is positive at every corner.
var<private> wgpu_clip_w_row: vec4f = vec4f(0, 0, 0, 1);

// To *pin* a result is to make the compiler round it here, and not merge it with what follows.
fn wgpu_clip_pin(x: f32) -> f32 {
    return bitcast<f32>(bitcast<u32>(x) ^ wgpu_clip_zero);
}

fn wgpu_clip_pin4(x: vec4f) -> vec4f {
    return bitcast<vec4f>(bitcast<vec4u>(x) ^ vec4u(wgpu_clip_zero));
}

fn wgpu_clip_distance(plane: vec4f, position: vec4f) -> f32 {
    // With at most two terms, both exact, there is only one way to round.
    if WGPU_CLIP_IS_FRUSTUM {
        return dot(plane, position);
    }
    let terms = wgpu_clip_pin4(plane * position);
    return wgpu_clip_pin(wgpu_clip_pin(terms.x + terms.y) + wgpu_clip_pin(terms.z + terms.w));
}

// Whether a position is valid: it has no NaN, no infinity and no size from 2^120. The test reads bits, since `x != x`
// is folded away.
fn wgpu_clip_is_valid(bits: vec4u) -> bool {
    const LIMIT = (127u + 120u) << WGPU_CLIP_EXPONENT_SHIFT;
    return all((bits & vec4u(WGPU_CLIP_MAGNITUDE_BITS)) < vec4u(LIMIT));
}

fn wgpu_clip_is_ahead(position: vec4f) -> bool {
    return wgpu_clip_distance(wgpu_clip_w_row, position) >= WGPU_CLIP_TINY;
}

// The greatest power of two that is no more than the largest coordinate.
fn wgpu_clip_size(position: vec4f) -> f32 {
    const LEAST = 1u << WGPU_CLIP_EXPONENT_SHIFT;
    let powers = bitcast<vec4u>(position) & vec4u(WGPU_CLIP_EXPONENT_BITS);
    return bitcast<f32>(max(max(max(powers.x, powers.y), max(powers.z, powers.w)), LEAST));
}

// The inverse of `wgpu_clip_size`. It is exact, unlike a division.
fn wgpu_clip_inverse_size(position: vec4f) -> f32 {
    return bitcast<f32>(((2u * 127u) << WGPU_CLIP_EXPONENT_SHIFT) - bitcast<u32>(wgpu_clip_size(position)));
}

fn wgpu_clip_inverse_sizes(a: vec4f, b: vec4f, c: vec4f) -> vec3f {
    return vec3f(wgpu_clip_inverse_size(a), wgpu_clip_inverse_size(b), wgpu_clip_inverse_size(c));
}

// Finds a point's sides. Neither bit of a plane is set if the point is on it, or if moving one coordinate by its
// `noise` would reach it.
fn wgpu_clip_sides_within(position: vec4f, noise: vec4f) -> u32 {
    var sides = 0u;
    for (var i = 0u; i < WGPU_CLIP_PLANES; i++) {
        let d = wgpu_clip_distance(wgpu_clip_planes[i], position);
        let reach = abs(wgpu_clip_planes[i]) * noise;
        let least = max(max(max(reach.x, reach.y), max(reach.z, reach.w)), WGPU_CLIP_TINY);
        sides |= select(0u, WGPU_CLIP_OUTSIDE << i, d <= -least) | select(0u, WGPU_CLIP_INSIDE << i, d >= least);
    }
    return sides;
}

fn wgpu_clip_sides(position: vec4f) -> u32 {
    return wgpu_clip_sides_within(position, vec4f(0));
}

// Bit i is set where the position is outside plane i: left, right, bottom, top, near, far, user planes.
fn wgpu_clip_outcode(position: vec4f) -> u32 {
    return wgpu_clip_sides(position) & WGPU_CLIP_OUTSIDE_BITS;
}
