//! The number format of high precision: how floats become integers, and quotients become floats.
//!
//! This is the format's definition, which `shaders/exact/wide.wgsl` implements in 12-bit limbs.

use crate::volume::planes::{dot, largest};
use num_bigint::{BigInt, BigUint, Sign};

/// How far below the largest product another may lie and still be exact, in bits.
const HEADROOM: i32 = 92;

/// The exponent of 1.0, which is also that of every plane's largest coefficient.
pub(crate) const ONE: i32 = 127;

/// The biased exponent. Zeros and subnormals give 0.
pub(crate) fn exponent(value: f32) -> i32 {
    (value.to_bits() >> 23 & 0xff) as i32
}

/// `a * b`, in units that put a product whose exponents sum to `top` at `2^(46 + HEADROOM)` or a
/// little more. What falls below one unit rounds away from zero, so no sign is lost.
pub(crate) fn product(a: f32, b: f32, top: i32) -> BigInt {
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
pub(crate) fn quotient(numerator: &BigInt, denominator: &BigInt, scale: i32) -> f32 {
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

pub(crate) fn to_float(sign: Sign) -> f64 {
    f64::from(sign == Sign::Plus) - f64::from(sign == Sign::Minus)
}

/// The exponent of a vertex's largest coordinate, which is the unit that the vertex is measured in.
pub(crate) fn scale(position: [f32; 4]) -> i32 {
    position.map(exponent).into_iter().fold(0, i32::max)
}

pub(crate) fn distance(plane: [f32; 4], position: [f32; 4]) -> BigInt {
    (0..4).map(|i| product(plane[i], position[i], ONE + scale(position))).sum()
}

/// The sign of a vertex's distance from a plane, as -1, 0 or 1.
pub(crate) fn side(plane: [f32; 4], position: [f32; 4]) -> f64 {
    // Far from the plane, f64 has the same sign and costs much less.
    let rough = dot(plane.map(f64::from), position.map(f64::from));
    let clear = rough.abs() > 1e-12 * largest(position.map(f64::from)) + 1e-36;
    if clear { rough.signum() } else { to_float(distance(plane, position).sign()) }
}
