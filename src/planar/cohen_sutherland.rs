//! Cohen and Sutherland's clipper, as in Newman and Sproull, "Principles of Interactive Computer Graphics" (1973).

use super::point::{Point, validate};
use super::rect::{Rect, compare_crossing, unless_touching};
use crate::error::Result;

/// Clips a segment by outcodes, moving an end that is outside to one side after another.
///
/// The outcode of a moved end comes from an exact test, not from its rounded position, so each end moves at most twice.
///
/// # Errors
///
/// Fails if a coordinate is not finite, or is neither 0 nor from 1e-100 to 1e100 in size.
pub fn cohen_sutherland(segment: [Point; 2], window: &Rect) -> Result<Option<[Point; 2]>> {
    validate(&segment)?;
    let [min, max] = window.bounds;
    // Bit 2 * axis is set below the window on that axis, and the next bit above it.
    let bits = |axis: usize, below: bool, above: bool| (u32::from(below) | u32::from(above) << 1) << (2 * axis);
    let mut codes = segment.map(|p| bits(0, p[0] < min[0], p[0] > max[0]) | bits(1, p[1] < min[1], p[1] > max[1]));
    if codes == [0, 0] {
        return Ok(Some(segment));
    }
    let mut ends = segment;
    while codes != [0, 0] {
        if codes[0] & codes[1] != 0 {
            return Ok(None);
        }
        let end = usize::from(codes[0] == 0);
        let side = codes[end].trailing_zeros() as usize;
        let axis = side / 2;
        let other = 1 - side / 2;
        let value = window.bounds[side % 2][axis];
        let compare = |bound: f64| compare_crossing(segment, axis, value, bound);
        codes[end] = bits(other, compare(min[other]).is_lt(), compare(max[other]).is_gt());
        ends[end] = window.crossing(segment, axis, value);
    }
    Ok(unless_touching(ends))
}
