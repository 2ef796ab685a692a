// Integers of 144, 288 and 432 bits. Limbs hold 12 bits, so sums of their products fit an i32 and
// carries can wait. After a carry every limb is in 0..4095 but the top one, which has the sign.
// There are no loops over limbs: drivers unroll them unreliably, and lavapipe caps their total.

struct Wide {
    low: vec4i,
    mid: vec4i,
    high: vec4i,
}

struct Double {
    low: Wide,
    high: Wide,
}

struct Long {
    low: Wide,
    mid: Wide,
    high: Wide,
}

fn wide_is_zero(a: Wide) -> bool {
    return all((a.low | a.mid | a.high) == vec4i(0));
}

// a + b * factor, limb by limb.
fn wide_add(a: Wide, b: Wide, factor: i32) -> Wide {
    return Wide(a.low + b.low * factor, a.mid + b.mid * factor, a.high + b.high * factor);
}

// Moves every limb up one place. The top one is lost.
fn wide_up(a: Wide, lowest: i32) -> Wide {
    return Wide(vec4i(lowest, a.low.xyz), vec4i(a.low.w, a.mid.xyz), vec4i(a.mid.w, a.high.xyz));
}

fn carry_four(limbs: vec4i, carry: i32) -> vec4i {
    let x = limbs.x + carry;
    let y = limbs.y + (x >> 12u);
    let z = limbs.z + (y >> 12u);
    return vec4i(vec3i(x, y, z) & vec3i(4095), limbs.w + (z >> 12u));
}

fn mask_top(limbs: vec4i) -> vec4i {
    return vec4i(limbs.xyz, limbs.w & 4095);
}

fn wide_carry(a: Wide, carry: i32) -> Wide {
    let low = carry_four(a.low, carry);
    let mid = carry_four(a.mid, low.w >> 12u);
    return Wide(mask_top(low), mask_top(mid), carry_four(a.high, mid.w >> 12u));
}

fn wide_mask_top(a: Wide) -> Wide {
    return Wide(a.low, a.mid, mask_top(a.high));
}

fn double_carry(a: Double) -> Double {
    let low = wide_carry(a.low, 0);
    return Double(wide_mask_top(low), wide_carry(a.high, low.high.w >> 12u));
}

fn long_carry(a: Long) -> Long {
    let low = wide_carry(a.low, 0);
    let rest = wide_carry(a.mid, low.high.w >> 12u);
    return Long(wide_mask_top(low), wide_mask_top(rest), wide_carry(a.high, rest.high.w >> 12u));
}

fn long_up(a: Long) -> Long {
    return Long(wide_up(a.low, 0), wide_up(a.mid, a.low.high.w), wide_up(a.high, a.mid.high.w));
}

fn long_add(a: Long, b: Long, factor: i32) -> Long {
    return Long(wide_add(a.low, b.low, factor), wide_add(a.mid, b.mid, factor), wide_add(a.high, b.high, factor));
}

fn long_sign(a: Long) -> i32 {
    return select(i32(!(wide_is_zero(a.low) && wide_is_zero(a.mid) && wide_is_zero(a.high))), -1, a.high.high.w < 0);
}

fn exponent_of(bits: u32) -> i32 {
    return i32((bits >> 23u) & 255u);
}

// The product of two floats, before carrying, in the units that `reference/fixed_point.rs` defines.
fn wide_product(a: u32, b: u32, top: i32) -> Wide {
    let shift = 92 + exponent_of(a) + exponent_of(b) - top;
    let deficit = u32(max(-shift, 0));
    let mantissas = (vec2u(a, b) & vec2u(0x7fffffu)) | vec2u(0x800000u);
    let free = min(deficit, firstTrailingBit(mantissas.x));
    let lost = min(deficit - free, 24u);
    let x = mantissas.x >> free;
    let y = (mantissas.y + (1u << lost) - 1u) >> lost;

    let limb = u32(clamp(shift, 0, 92)) / 12u;
    let bit = u32(clamp(shift, 0, 92)) - 12u * limb;
    let parts = vec3u(x << bit, x >> (12u - bit), x >> (24u - bit)) & vec3u(4095);
    let sign = select(select(1, -1, (a ^ b) >= 0x80000000u), 0, exponent_of(a) == 0 || exponent_of(b) == 0);
    var columns = vec4i(vec4u(parts, 0) * (y & 4095u) + vec4u(0, parts) * (y >> 12u)) * sign;
    columns = select(columns, columns.wxyz, (limb & 1u) != 0u);
    columns = select(columns, columns.zwxy, (limb & 2u) != 0u);
    let second = select(vec4i(0), columns, vec4u(0, 1, 2, 3) < vec4u(limb & 3u));
    let first = columns - second;
    return Wide(
        select(vec4i(0), first, limb < 4u),
        select(first, second, limb < 4u),
        select(second, vec4i(0), limb < 4u),
    );
}

// A long number as a sign, a magnitude whose top bit is set, and a power of two.
struct Floating {
    sign: i32,
    magnitude: Long,
    exponent: i32,
}

fn to_floating(value: Long, exponent: i32) -> Floating {
    let sign = long_sign(value);
    var a = long_carry(long_add(Long(), value, sign));
    var limbs = 0;
    while sign != 0 && all(a.high.high == vec4i(0)) {
        a = Long(
            Wide(vec4i(0), a.low.low, a.low.mid),
            Wide(a.low.high, a.mid.low, a.mid.mid),
            Wide(a.mid.high, a.high.low, a.high.mid),
        );
        limbs += 4;
    }
    if all(a.high.high.zw == vec2i(0)) {
        a = long_up(long_up(a));
        limbs += 2;
    }
    if a.high.high.w == 0 {
        a = long_up(a);
        limbs += 1;
    }
    let bits = 11 - firstLeadingBit(a.high.high.w | 1);
    return Floating(sign, long_carry(long_add(Long(), a, 1 << u32(bits))), exponent - 12 * limbs - bits);
}

// The bits of a / b, rounded to the nearest normal f32, ties to even.
fn quotient(a: Floating, b: Floating) -> u32 {
    // The top 28 bits give the mantissa, or the one below it. The float division is only a guess,
    // which the remainder corrects, so its rounding cannot show.
    let n = a.magnitude.high.high;
    let d = b.magnitude.high.high;
    let numerator = (n.w << 16u) | (n.z << 4u) | (n.y >> 8u);
    let denominator = max((d.w << 16u) | (d.z << 4u) | (d.y >> 8u), 1 << 27u);
    let extra = u32(numerator < denominator);
    let guess = u32(f32(numerator << extra) / f32(denominator) * 0x1p23f);
    let remainder = bitcast<i32>((u32(numerator) << (23u + extra)) - guess * u32(denominator));
    let below = i32(guess) + select(remainder, remainder - denominator + 1, remainder < 0) / denominator;

    // One exact comparison with the midpoint above it settles the rounding.
    let midpoint = 2 * below + 1;
    let scaled = long_add(Long(), long_up(long_up(a.magnitude)), 1 << extra);
    let partial = long_add(scaled, b.magnitude, -(midpoint & 4095));
    var gap = long_carry(long_add(partial, long_up(b.magnitude), -(midpoint >> 12u)));
    let head = (gap.high.high.w >> 12u) + (((n.w << 12u) | n.z) << extra) - (midpoint >> 12u) * d.w;
    gap.high.high.w &= 4095;
    let rounds_up = head > 0 || (head == 0 && (long_sign(gap) != 0 || (below & 1) == 1));

    let exponent = clamp(126 + a.exponent - b.exponent - i32(extra), -2, 254);
    let mantissa = select(u32(below) + u32(rounds_up), 0u, exponent < 0);
    let size = clamp(u32(max(exponent, 0) << 23u) + mantissa, 1u << 23u, 0x7f7fffffu);
    return select(size | (u32(a.sign != b.sign) << 31u), 0u, a.sign == 0 || b.sign == 0);
}
