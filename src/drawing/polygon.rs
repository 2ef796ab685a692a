//! Measures and clips small polygons.

use glam::DVec2;

pub(crate) fn sides<T: Copy>(polygon: &[T]) -> impl Iterator<Item = [T; 2]> {
    polygon.iter().zip(polygon.iter().skip(1).chain(polygon.first())).map(|(&from, &to)| [from, to])
}

/// The signed area, which is positive for a loop that runs counter-clockwise.
pub(crate) fn area(polygon: &[DVec2]) -> f64 {
    sides(polygon).map(|[from, to]| (from - polygon[0]).perp_dot(to - polygon[0])).sum::<f64>() / 2.0
}

/// Whether a loop is on the whole thinner than a quarter of the tolerance, as a crack between two triangles is.
pub(crate) fn is_sliver(ring: &[DVec2], tolerance: f64) -> bool {
    8.0 * area(ring).abs() <= tolerance * sides(ring).map(|[from, to]| from.distance(to)).sum::<f64>()
}

/// The part of a convex polygon on which a linear function is at least zero.
pub(crate) fn clipped<T>(polygon: &[T], function: impl Fn(T) -> f64) -> Vec<T>
where
    T: Copy + std::ops::Add<Output = T> + std::ops::Sub<Output = T> + std::ops::Mul<f64, Output = T>,
{
    let mut kept: Vec<T> = Vec::with_capacity(polygon.len() + 1);
    for [from, to] in sides(polygon) {
        let at_start = function(from);
        let at_end = function(to);
        if at_start >= 0.0 {
            kept.push(from);
        }
        // The crossing is measured from the end that is kept, so that the polygon across this side gets the same point.
        if at_start > 0.0 && at_end < 0.0 {
            kept.push(from + (to - from) * (at_start / (at_start - at_end)));
        } else if at_start < 0.0 && at_end > 0.0 {
            kept.push(to + (from - to) * (at_end / (at_end - at_start)));
        }
    }
    kept
}
