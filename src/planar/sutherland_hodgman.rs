//! Sutherland and Hodgman, "Reentrant polygon clipping" (1974).

use super::point::{Point, orient, validate, without_repeats};
use super::polygon::Polygon;
use crate::error::{Error, Result};
use crate::math::ring::edges;

/// Clips a ring to a convex window of either winding. The ring's own winding is kept.
///
/// The result is one ring, and empty if the subject only touches a side. Where a concave subject falls
/// into pieces, edges along the window join them: [`weiler_atherton`](super::weiler_atherton) separates them.
///
/// # Errors
///
/// Fails if the window is concave, or if a coordinate is out of range.
pub fn sutherland_hodgman(subject: &[Point], window: &[Point]) -> Result<Vec<Point>> {
    validate(subject)?;
    let window = Polygon::new(&[window])?;
    let window = window.outer();
    let after = window.iter().cycle().skip(2);
    if let Some(((_, corner), _)) = edges(window).zip(after).find(|&((a, b), &c)| orient(a, b, c) < 0.0) {
        return Err(Error::Polygon(format!("the window is concave at {corner:?}; use `weiler_atherton`")));
    }
    if window.iter().all(|&corner| orient(window[0], window[1], corner) == 0.0) {
        return Ok(Vec::new());
    }
    let mut ring = subject.to_vec();
    for (from, to) in edges(window) {
        ring = keep_side(
            &ring,
            |point| orient(from, to, point),
            [0, 1].map(|axis| (from[axis] == to[axis]).then_some(from[axis])),
        );
    }
    Ok(ring)
}

/// Keeps the part of a ring where `distance` is not negative. `fixed` has any coordinate that is constant on the line.
pub(crate) fn keep_side(ring: &[Point], distance: impl Fn(Point) -> f64, fixed: [Option<f64>; 2]) -> Vec<Point> {
    let distances: Vec<f64> = ring.iter().map(|&point| distance(point)).collect();
    if distances.iter().all(|&d| d >= 0.0) {
        return ring.to_vec();
    }
    if distances.iter().all(|&d| d <= 0.0) {
        return Vec::new();
    }
    let mut kept: Vec<Point> = Vec::new();
    for (i, (a, b)) in edges(ring).enumerate() {
        let from_a = distances[i];
        let from_b = distances[(i + 1) % ring.len()];
        if from_a >= 0.0 {
            kept.push(a);
        }
        if from_a.min(from_b) < 0.0 && from_a.max(from_b) > 0.0 {
            let mix = |axis: usize| (from_a * b[axis] - from_b * a[axis]) / (from_a - from_b);
            kept.push(
                [0, 1].map(|axis| fixed[axis].unwrap_or(mix(axis).clamp(a[axis].min(b[axis]), a[axis].max(b[axis])))),
            );
        }
    }
    Some(without_repeats(kept)).filter(|kept| kept.len() >= 3).unwrap_or_default()
}
