//! The number format of high precision: how floats become integers, and quotients become floats.
//!
//! This is the format's definition, which `shaders/exact/wide.wgsl` implements in 12-bit limbs.

use num_bigint::{BigInt, BigUint, Sign};

/// How far below the largest product another may lie and still be exact, in bits.
const HEADROOM: i32 = 92;

/// The biased exponent. Zeros and subnormals give 0.
pub(super) fn exponent(value: f32) -> i32 {
    (value.to_bits() >> 23 & 0xff) as i32
}

/// `a * b`, in units that put a product whose exponents sum to `top` at `2^(46 + HEADROOM)` or a
/// little more. What falls below one unit rounds away from zero, so no sign is lost.
pub(super) fn product(a: f32, b: f32, top: i32) -> BigInt {
    if exponent(a) == 0 || exponent(b) == 0 {
        return BigInt::ZERO;
    }
    let mantissa = |value: f32| u64::from(value.to_bits() & 0x7f_ffff | 0x80_0000);
    let shift = HEADROOM + exponent(a) + exponent(b) - top;
    // Bits that fall below one unit come off the trailing zeros of a first, and then round b away from zero.
    let deficit = (-shift).max(0) as u32;
    let free = deficit.min(mantissa(a).trailing_zeros());
    let rounded = mantissa(b).div_ceil(1 << (deficit - free).min(24));
    let size = BigInt::from((mantissa(a) >> free) * rounded) << shift.max(0);
    if (a < 0.0) == (b < 0.0) { size } else { -size }
}

/// `numerator / denominator * 2^scale`, rounded to the nearest normal `f32`, ties to even.
pub(super) fn quotient(numerator: &BigInt, denominator: &BigInt, scale: i32) -> f32 {
    if numerator.sign() == Sign::NoSign || denominator.sign() == Sign::NoSign {
        return 0.0;
    }
    // At least 30 bits of quotient and a sticky bit make the conversion's own rounding the right one.
    let shift = 32 + denominator.bits() as i32 - numerator.bits() as i32;
    let top: BigUint = numerator.magnitude() << shift.max(0);
    let bottom: BigUint = denominator.magnitude() << (-shift).max(0);
    let whole = &top / &bottom;
    let sticky = u64::from(&whole * &bottom != top);
    let rounded = (whole.iter_u64_digits().next().unwrap_or(0) | sticky) as f32;
    let size = (f64::from(rounded) * 2_f64.powi(scale - shift)).clamp(f32::MIN_POSITIVE.into(), f32::MAX.into()) as f32;
    if numerator.sign() == denominator.sign() { size } else { -size }
}
