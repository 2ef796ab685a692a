//! Liang and Barsky, "A new concept and method for line clipping" (1984).

use super::point::{Point, validate};
use super::rect::{Rect, compare_crossing, unless_touching};
use crate::error::Result;

/// A parameter along the segment, and the side (axis and value) that is crossed there, unless it is an end.
#[derive(Clone, Copy)]
struct Stop {
    t: f64,
    side: Option<(usize, f64)>,
}

/// Clips a segment by narrowing the range of its parameter, and computes only the two final points.
///
/// # Errors
///
/// Fails if a coordinate is not finite, or is neither 0 nor from 1e-100 to 1e100 in size.
pub fn liang_barsky(segment: [Point; 2], window: &Rect) -> Result<Option<[Point; 2]>> {
    validate(&segment)?;
    let [a, b] = segment;
    let mut enter = Stop { t: 0.0, side: None };
    let mut leave = Stop { t: 1.0, side: None };
    for axis in 0..2 {
        for (value, outward) in [(window.bounds[0][axis], -1.0), (window.bounds[1][axis], 1.0)] {
            let stop = || Stop { t: (value - a[axis]) / (b[axis] - a[axis]), side: Some((axis, value)) };
            match (outward * (a[axis] - value) > 0.0, outward * (b[axis] - value) > 0.0) {
                (true, true) => return Ok(None),
                (true, false) if enter.side.is_none() || is_before(segment, enter, stop()) => enter = stop(),
                (false, true) if leave.side.is_none() || is_before(segment, stop(), leave) => leave = stop(),
                _ => {}
            }
        }
    }
    let point = |stop: Stop, end: Point| stop.side.map_or(end, |(axis, value)| window.crossing(segment, axis, value));
    Ok(match (enter.side, leave.side) {
        (None, None) => Some(segment),
        (Some(_), Some(_)) if is_before(segment, leave, enter) => None,
        _ => unless_touching([point(enter, a), point(leave, b)]),
    })
}

/// Orders two crossings. Where rounding could have swapped their parameters, the corner between their sides decides.
fn is_before(segment: [Point; 2], first: Stop, second: Stop) -> bool {
    match (first.side, second.side) {
        (Some((axis, value)), Some((other, bound))) if axis != other && (first.t - second.t).abs() < 1e-14 => {
            let order = compare_crossing(segment, axis, value, bound);
            if segment[0][other] < segment[1][other] { order.is_lt() } else { order.is_gt() }
        }
        _ => first.t < second.t,
    }
}
