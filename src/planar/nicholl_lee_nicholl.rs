//! Nicholl, Lee and Nicholl, "An efficient new algorithm for 2-D line clipping" (1987).

use super::point::{Point, orient, validate};
use super::rect::{Rect, unless_touching};
use crate::error::Result;

/// Clips a segment by finding which of the wedges from its start through the window's corners holds its end.
/// That names the sides that it crosses, so no other crossing is ever computed.
///
/// # Errors
///
/// Fails if a coordinate is not finite, or is neither 0 nor from 1e-100 to 1e100 in size.
pub fn nicholl_lee_nicholl(segment: [Point; 2], window: &Rect) -> Result<Option<[Point; 2]>> {
    validate(&segment)?;
    // Mirroring until the segment runs up and to the right leaves three cases of the paper's nine regions:
    // the start is inside, beside an edge, or past the lower left corner.
    let flips = [0, 1].map(|axis| segment[1][axis] < segment[0][axis]);
    let mirror = |p: Point| [0, 1].map(|axis| if flips[axis] { -p[axis] } else { p[axis] });
    let [low, high] = [0, 1].map(|k| mirror([0, 1].map(|axis| window.bounds[k ^ usize::from(flips[axis])][axis])));
    let [start, end] = segment.map(mirror);
    if start[0] > high[0] || start[1] > high[1] || end[0] < low[0] || end[1] < low[1] {
        return Ok(None);
    }

    // Whether the end is to the left of the ray from the start through a corner.
    let turn = |corner: Point| orient(start, corner, end);
    let entry = match (start[0] < low[0], start[1] < low[1]) {
        (false, false) => None,
        (true, false) => Some(0),
        (false, true) => Some(1),
        (true, true) => Some(usize::from(turn(low) < 0.0)),
    };
    match entry {
        Some(0) if turn([low[0], high[1]]) > 0.0 => return Ok(None),
        Some(1) if turn([high[0], low[1]]) < 0.0 => return Ok(None),
        _ => {}
    }
    let exit = match (end[0] > high[0], end[1] > high[1]) {
        (false, false) => None,
        (true, false) => Some(0),
        (false, true) => Some(1),
        (true, true) => Some(usize::from(turn(high) > 0.0)),
    };
    if entry.is_none() && exit.is_none() {
        return Ok(Some(segment));
    }
    let point = |side: Option<usize>, corner: Point, own: Point| {
        side.map_or(own, |axis| window.crossing(segment, axis, mirror(corner)[axis]))
    };
    Ok(unless_touching([point(entry, low, segment[0]), point(exit, high, segment[1])]))
}
