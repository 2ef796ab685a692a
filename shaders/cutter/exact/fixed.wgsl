// Signed integers of about 56 bits, for estimates: four limbs of 14 bits, the lowest first. An error is
// counted in units of the lowest bit.

alias Fixed = vec4i;

const FIXED_LIMB_BITS = 14u;
const FIXED_LIMB = 1 << FIXED_LIMB_BITS;
const FIXED_LIMB_AS_FLOAT = f32(FIXED_LIMB);
// The most that `fixed_times` loses.
const PRODUCT_ERROR = 4.1;

// One number for each source corner.
struct FixedTriple {
    a: Fixed,
    b: Fixed,
    c: Fixed,
}

// Propagates carries, which leaves each limb but the top one in 0..FIXED_LIMB.
fn fixed_carry(limbs: vec4i) -> Fixed {
    let y = limbs.y + (limbs.x >> FIXED_LIMB_BITS);
    let z = limbs.z + (y >> FIXED_LIMB_BITS);
    return Fixed(vec3i(limbs.x, y, z) & vec3i(FIXED_LIMB - 1), limbs.w + (z >> FIXED_LIMB_BITS));
}

// Converts a float whose exponent is at most `top`, with an error under 1. At `top`, a mantissa of 1 gives 2^55.
fn fixed_from_float(bits: u32, top: i32) -> Fixed {
    let mantissa = select((bits & MANTISSA_BITS) | LEADING_ONE, 0u, exponent_of(bits) == 0);
    // Where bit 0 of the mantissa goes in each limb.
    let shifts = vec4i(32, 18, 4, -10) - (top - exponent_of(bits));
    let raised = vec4u(mantissa) << vec4u(clamp(shifts, vec4i(0), vec4i(vec4u(FIXED_LIMB_BITS))));
    let limbs = vec4i((raised >> vec4u(clamp(-shifts, vec4i(0), vec4i(31)))) & vec4u(FIXED_LIMB - 1));
    return select(limbs, -limbs, bits >= WGPU_CLIP_SIGN_BIT);
}

// Converts a carried number to a float, to 22 bits.
fn fixed_to_float(a: Fixed) -> f32 {
    let high = f32(a.w) * FIXED_LIMB_AS_FLOAT;
    let middle = wgpu_clip_pin(wgpu_clip_pin(high + f32(a.z)) * FIXED_LIMB_AS_FLOAT + f32(a.y));
    return middle * FIXED_LIMB_AS_FLOAT + f32(a.x);
}

// a * b / 2^56, without the three lowest columns. Neither may reach 2^57.
fn fixed_times(a: Fixed, b: Fixed) -> Fixed {
    let below = dot(a, b.wzyx) >> FIXED_LIMB_BITS;
    return fixed_carry(vec4i(dot(a.yzw, b.wzy) + below, dot(a.zw, b.wz), a.w * b.w, 0));
}

// a * 2^56 / b, for a quotient up to 1.5, with an error under 1. Floats only guess each limb, and the
// remainder is exact, so their rounding cannot show.
fn fixed_over(a: Fixed, b: Fixed) -> Fixed {
    let inverse = FIXED_LIMB_AS_FLOAT / fixed_to_float(b);
    var remainder = a;
    var quotient = Fixed();
    for (var step = 0u; step < 4u; step++) {
        let limb = i32(round(fixed_to_float(remainder) * inverse));
        // The top limb may wrap round on the way, since the result is small.
        remainder = fixed_carry(vec4i(0, remainder.xy, remainder.w * FIXED_LIMB + remainder.z) - limb * b);
        quotient = Fixed(limb, quotient.xyz);
    }
    return quotient;
}

// The bits of a float, and whether they are certain to be correctly rounded.
struct Rounded {
    bits: u32,
    is_sure: bool,
}

// The inverse of `fixed_from_float`. The result is sure if everything within `error` rounds to the same float.
fn fixed_round(value: Fixed, top: i32, error: f32) -> Rounded {
    let is_negative = value.w < 0;
    let size = vec4u(fixed_carry(select(value, -value, is_negative)));
    let high = (size.w << FIXED_LIMB_BITS) | size.z;
    let low = (size.y << FIXED_LIMB_BITS) | size.x;

    // The bits below the mantissa are `from_low` of the 28 in `low`, and `from_high` more.
    let leading = firstLeadingBit(high | 1u);
    let from_low = min(leading + 5u, 28u);
    let from_high = leading + 5u - from_low;
    let mantissa = ((high >> from_high) << (28u - from_low)) | (low >> from_low);
    let unit = bitcast<f32>((122u - leading) << WGPU_CLIP_EXPONENT_SHIFT);
    let fraction = (f32(high & bits_below(from_high)) * 0x1p28f + f32(low & bits_below(from_low))) * unit;

    // Just under a power of two the floats are twice as close, so the error bound must be small as well.
    let error_bound = error * unit + 0x1p-20f;
    let exponent = top + i32(leading) - 27;
    let is_in_range = high != 0u && exponent > 1 && exponent < 254;
    let is_sure = is_in_range && error_bound < 0.125 && abs(fraction - 0.5) > error_bound;
    let magnitude = (u32(exponent - 1) << WGPU_CLIP_EXPONENT_SHIFT) + mantissa + u32(fraction > 0.5);
    return Rounded(magnitude + (u32(is_negative) << 31u), is_sure);
}
