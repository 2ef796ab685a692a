//! Exact crossing points. Floats answer nearly every question about them, and big integers the rest.

use super::point::{Point, orient};
use crate::math::ring::edges;
use num_bigint::{BigInt, Sign};
use std::cmp::Ordering;

/// `mantissa * 2^exponent`.
#[derive(Clone, Debug)]
struct Dyadic {
    mantissa: BigInt,
    exponent: i32,
}

impl Dyadic {
    fn new(value: f64) -> Self {
        const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
        const BIAS: i32 = f64::MAX_EXP - 1;
        let fraction: u64 = value.to_bits() & ((1 << FRACTION_BITS) - 1);
        let biased = (value.abs().to_bits() >> FRACTION_BITS) as i32;
        let size = BigInt::from(fraction | u64::from(biased > 0) << FRACTION_BITS);
        Self {
            mantissa: if value < 0.0 { -size } else { size },
            exponent: if value == 0.0 { 0 } else { biased.max(1) - BIAS - FRACTION_BITS as i32 },
        }
    }

    fn minus(&self, other: &Self) -> Self {
        let exponent = self.exponent.min(other.exponent);
        Self {
            mantissa: (&self.mantissa << (self.exponent - exponent)) - (&other.mantissa << (other.exponent - exponent)),
            exponent,
        }
    }

    fn times(&self, other: &Self) -> Self {
        Self { mantissa: &self.mantissa * &other.mantissa, exponent: self.exponent + other.exponent }
    }

    fn sign(&self) -> Ordering {
        self.mantissa.sign().cmp(&Sign::NoSign)
    }

    /// The nearest float to `self / positive`.
    fn over(&self, positive: &Self) -> f64 {
        // With 70 bits of quotient and a sticky bit, the conversion rounds the right way.
        let shift = 70 + positive.mantissa.bits() as i32 - self.mantissa.bits() as i32;
        let top = self.mantissa.magnitude() << shift.max(0);
        let bottom = positive.mantissa.magnitude() << (-shift).max(0);
        let whole = &top / &bottom;
        let sticky = u128::from(&whole * &bottom != top);
        let scale = self.exponent - positive.exponent - shift;
        let size = (u128::try_from(whole).unwrap_or(0) | sticky) as f64
            * 2_f64.powi(scale / 2)
            * 2_f64.powi(scale - scale / 2);
        match self.sign() {
            Ordering::Less => -size,
            Ordering::Equal => 0.0,
            Ordering::Greater => size,
        }
    }
}

/// `a * d - b * c`.
fn minor(a: &Dyadic, b: &Dyadic, c: &Dyadic, d: &Dyadic) -> Dyadic {
    a.times(d).minus(&b.times(c))
}

/// How far the homogeneous point `[x, y, w]` is to the left of a line, up to a positive factor.
fn distance([a, b]: [Point; 2], [x, y, w]: &[Dyadic; 3]) -> Dyadic {
    let [ax, ay] = a.map(Dyadic::new);
    let [bx, by] = b.map(Dyadic::new);
    minor(&bx.minus(&ax), &by.minus(&ay), &x.minus(&ax.times(w)), &y.minus(&ay.times(w)))
}

fn lift([x, y]: Point) -> [Dyadic; 3] {
    [x, y, 1.0].map(Dyadic::new)
}

/// Whether a ring's signed area is negative.
pub(crate) fn is_clockwise(ring: &[Point]) -> bool {
    let terms = || edges(ring).map(|(a, b)| (a[0] * b[1], a[1] * b[0]));
    let (area, size) = terms().fold((0.0, 0.0), |(area, size), (p, q)| (area + (p - q), size + p.abs() + q.abs()));
    if f64::abs(area) > size * f64::EPSILON * (ring.len() + 2) as f64 {
        return area < 0.0;
    }
    let term = |(a, b): (Point, Point)| distance([a, b], &lift(ring[0]));
    edges(ring).map(term).fold(Dyadic::new(0.0), |negated, term| negated.minus(&term)).sign().is_gt()
}

/// A vertex, or the crossing of two edges. Places are ordered by x, then y.
#[derive(Clone, Debug)]
pub(crate) struct ExactPoint {
    /// The correctly rounded point. Where two of these differ, they are in the right order.
    pub(crate) rounded: Point,
    /// `[x, y, w]` with w > 0, for a crossing.
    exact: Option<Box<[Dyadic; 3]>>,
}

impl ExactPoint {
    pub(crate) fn vertex(rounded: Point) -> Self {
        Self { rounded, exact: None }
    }

    /// Where two segments cross, if they do so away from their ends.
    pub(crate) fn crossing(first: [Point; 2], second: [Point; 2]) -> Option<Self> {
        let straddles = |[a, b]: [Point; 2], ends: [Point; 2]| {
            let [p, q] = ends.map(|end| orient(a, b, end));
            p.min(q) < 0.0 && p.max(q) > 0.0
        };
        if !straddles(first, second) || !straddles(second, first) {
            return None;
        }
        let [left, right] =
            if orient(first[0], first[1], second[0]) > 0.0 { second } else { [second[1], second[0]] }.map(lift);
        let from_left = distance(first, &left);
        let from_right = distance(first, &right);
        let exact = [0, 1, 2].map(|i| minor(&from_left, &from_right, &left[i], &right[i]));
        Some(Self { rounded: [0, 1].map(|i| exact[i].over(&exact[2])), exact: Some(Box::new(exact)) })
    }

    /// Returns `Greater` where this point is to the left of the line.
    pub(crate) fn side_of(&self, [a, b]: [Point; 2]) -> Ordering {
        let rough = orient(a, b, self.rounded);
        let error_bound =
            || 4.0 * f64::EPSILON * (((b[0] - a[0]) * self.rounded[1]).abs() + ((b[1] - a[1]) * self.rounded[0]).abs());
        match &self.exact {
            Some(exact) if rough.abs() <= error_bound() => distance([a, b], exact).sign(),
            _ => rough.partial_cmp(&0.0).unwrap_or(Ordering::Equal),
        }
    }
}

impl Ord for ExactPoint {
    fn cmp(&self, other: &Self) -> Ordering {
        let along = |axis: usize| {
            self.rounded[axis].total_cmp(&other.rounded[axis]).then_with(|| {
                if self.exact.is_none() && other.exact.is_none() {
                    return Ordering::Equal;
                }
                let [own, theirs] =
                    [self, other].map(|place| place.exact.as_deref().cloned().unwrap_or_else(|| lift(place.rounded)));
                minor(&own[axis], &own[2], &theirs[axis], &theirs[2]).sign()
            })
        };
        along(0).then_with(|| along(1))
    }
}

impl PartialOrd for ExactPoint {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for ExactPoint {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for ExactPoint {}
