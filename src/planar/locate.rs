//! Point in polygon, by the signed crossings of a ray.

use super::point::{Point, orient, validate};
use crate::error::Result;
use crate::math::ring::edges;

/// Which points a set of rings encloses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FillRule {
    /// The rings enclose the points that they wind round an odd number of times. The rings' directions do not matter.
    EvenOdd,
    /// The rings enclose the points whose winding number is not zero. A hole must run against its outer ring.
    NonZero,
}

/// Where a point is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Location {
    /// The point is enclosed, and on no edge.
    Inside,
    /// The point is exactly on an edge or vertex, under either rule, whatever lies on the edge's two sides.
    Boundary,
    /// The point is neither enclosed nor on an edge.
    Outside,
}

/// Locates a point against rings, which may cross themselves and each other.
///
/// # Errors
///
/// Fails if a coordinate is not finite, or is neither 0 nor from 1e-100 to 1e100 in size.
pub fn locate(point: Point, rings: &[impl AsRef<[Point]>], rule: FillRule) -> Result<Location> {
    validate(&[point])?;
    rings.iter().try_for_each(|ring| validate(ring.as_ref()))?;
    let mut winding: i64 = 0;
    for (a, b) in rings.iter().flat_map(|ring| edges(ring.as_ref())) {
        let spans = |axis: usize| a[axis].min(b[axis]) <= point[axis] && point[axis] <= a[axis].max(b[axis]);
        if !spans(1) {
            continue;
        }
        let side = orient(a, b, point);
        if side == 0.0 && spans(0) {
            return Ok(Location::Boundary);
        }
        // An edge owns its lower end, so a ray through a vertex counts once.
        winding += i64::from(b[1] > point[1] && side > 0.0) - i64::from(a[1] > point[1] && side < 0.0);
    }
    let inside = if rule == FillRule::EvenOdd { winding % 2 != 0 } else { winding != 0 };
    Ok(if inside { Location::Inside } else { Location::Outside })
}
