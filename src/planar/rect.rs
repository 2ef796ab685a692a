//! The window of the three segment clippers, and what they share.

use super::point::{Point, orient, validate};
use crate::error::{Error, Result};
use std::cmp::Ordering;

/// An axis-aligned rectangle. Its boundary is inside.
///
/// The three segment clippers give the same bits. Each keeps the segment's direction, returns a segment
/// that is wholly inside unchanged, and gives `None` for one that only touches.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    /// The least corner, and the greatest.
    pub(crate) bounds: [Point; 2],
}

impl Rect {
    /// The rectangle between two corners, the lesser first.
    ///
    /// # Errors
    ///
    /// Fails if the corners are the other way round, or if a coordinate is out of range.
    pub fn new(min: Point, max: Point) -> Result<Self> {
        validate(&[min, max])?;
        if min[0] > max[0] || min[1] > max[1] {
            return Err(Error::Input(format!(
                "the rectangle runs from {min:?} to {max:?}; put the lesser corner first"
            )));
        }
        Ok(Self { bounds: [min, max] })
    }

    /// Where a segment crosses the side on which `axis` is `value`. A corner that it passes through comes out exactly.
    pub(crate) fn crossing(&self, segment: [Point; 2], axis: usize, value: f64) -> Point {
        let [near, far] = if (segment[0][axis] - value).abs() <= (segment[1][axis] - value).abs() {
            segment
        } else {
            [segment[1], segment[0]]
        };
        let (other, mut point) = (1 - axis, [value; 2]);
        let low = self.bounds[0][other];
        let high = self.bounds[1][other];
        let estimate = near[other] + (far[other] - near[other]) * ((value - near[axis]) / (far[axis] - near[axis]));
        let error_bound = 1e-14 * (near[other].abs() + far[other].abs());
        let is_corner = |&bound: &f64| {
            (estimate - bound).abs() <= error_bound && compare_crossing(segment, axis, value, bound).is_eq()
        };
        point[other] = [low, high].into_iter().find(is_corner).unwrap_or(estimate.clamp(low, high));
        point
    }
}

/// Compares `bound` with the other coordinate of the point where a segment's line has `axis` equal to `value`.
/// The crossing is on the left of the result: `Less` means that it is below the bound.
pub(crate) fn compare_crossing([a, b]: [Point; 2], axis: usize, value: f64, bound: f64) -> Ordering {
    let corner_is_left = if axis == 0 { orient(a, b, [value, bound]) } else { -orient(a, b, [bound, value]) };
    let above = if a[axis] < b[axis] { -corner_is_left } else { corner_is_left };
    above.partial_cmp(&0.0).unwrap_or(Ordering::Equal)
}

/// Drops a cut segment that is a single point, since it only touched the window.
pub(crate) fn unless_touching(ends: [Point; 2]) -> Option<[Point; 2]> {
    (ends[0] != ends[1]).then_some(ends)
}
