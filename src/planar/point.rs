//! Points, the range of their coordinates, and the exact orientation test.

use crate::error::{Error, Result};

/// A point as x and y.
pub type Point = [f64; 2];

/// The least size of a coordinate that is not 0.
pub(crate) const MIN_SIZE: f64 = 1e-100;

/// Returns a positive number where `c` is to the left of the line from `a` to `b`. The sign is exact, by Shewchuk's
/// adaptive predicate.
pub(crate) fn orient(a: Point, b: Point, c: Point) -> f64 {
    let coord = |[x, y]: Point| robust::Coord { x, y };
    robust::orient2d(coord(a), coord(b), coord(c))
}

/// Checks that the points are in the range within which no product in a predicate overflows or underflows.
#[inline]
pub(crate) fn validate(points: &[Point]) -> Result<()> {
    match points.iter().find(|point| !point.iter().all(|&c| c == 0.0 || (MIN_SIZE..=1e100).contains(&c.abs()))) {
        None => Ok(()),
        Some(point) => {
            Err(Error::Input(format!("the point {point:?} is out of range; use 0, or sizes from 1e-100 to 1e100")))
        }
    }
}

/// Removes each point that equals the next, the last's next being the first.
pub(crate) fn without_repeats(mut ring: Vec<Point>) -> Vec<Point> {
    ring.dedup();
    if ring.len() > 1 && ring.first() == ring.last() {
        ring.pop();
    }
    ring
}
