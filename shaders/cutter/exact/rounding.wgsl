// Divides one long integer by another, and rounds the quotient correctly.

// A long number as a sign, a magnitude whose top bit is set, and a power of two.
struct Floating {
    sign: i32,
    magnitude: Long,
    exponent: i32,
}

// Normalises a sum, which need not be carried. Three rounds share one copy of the carrying: the first finds the sign,
// the second removes that and the leading limbs of zeros, and the third removes the leading bits.
fn to_floating(sum: Long, exponent: i32) -> Floating {
    var number = Floating(1, sum, exponent);
    var factor = 1;
    for (var round = 0u; round < no_unroll(3u); round++) {
        var a = long_carry(long_add(Long(), number.magnitude, factor));
        number.sign = select(number.sign, long_sign(a), round == 0u);
        for (; round == 1u && number.sign != 0 && a.high.high.w == 0; number.exponent -= i32(LIMB_BITS)) {
            a = long_up(a);
        }
        let bits = select(0, i32(LIMB_BITS) - 1 - firstLeadingBit(a.high.high.w | 1), round == 1u);
        factor = select(1 << u32(bits), number.sign, round == 0u);
        number = Floating(number.sign, a, number.exponent - bits);
    }
    return number;
}

// A `Floating` that waits for its numerators, in two thirds of the registers.
struct Divisor {
    sign: i32,
    packed_low: Wide,
    high: Wide,
    exponent: i32,
}

fn as_divisor(number: Floating) -> Divisor {
    let size = number.magnitude;
    return Divisor(number.sign, pack_double(Double(size.low, size.mid)), size.high, number.exponent);
}

// The bits of a / b, rounded to the nearest normal f32, ties to even.
fn quotient(a: Floating, divisor: Divisor) -> u32 {
    let magnitude = Long(low_half(divisor.packed_low), high_half(divisor.packed_low), divisor.high);
    let b = Floating(divisor.sign, magnitude, divisor.exponent);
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
    let partial = long_add(scaled, b.magnitude, -(midpoint & LIMB_MASK));
    var gap = long_carry(long_add(partial, long_up(b.magnitude), -(midpoint >> LIMB_BITS)));
    let head = (gap.high.high.w >> LIMB_BITS) + (((n.w << LIMB_BITS) | n.z) << extra) - (midpoint >> LIMB_BITS) * d.w;
    gap.high.high.w &= LIMB_MASK;
    let rounds_up = head > 0 || (head == 0 && (long_sign(gap) != 0 || (below & 1) == 1));

    let exponent = clamp(126 + a.exponent - b.exponent - i32(extra), -2, 254);
    let mantissa = select(u32(below) + u32(rounds_up), 0u, exponent < 0);
    const LARGEST = WGPU_CLIP_EXPONENT_BITS - 1u;
    let size = clamp(u32(max(exponent, 0) << WGPU_CLIP_EXPONENT_SHIFT) + mantissa, LEADING_ONE, LARGEST);
    return select(size | (u32(a.sign != b.sign) << 31u), 0u, a.sign == 0 || b.sign == 0);
}
