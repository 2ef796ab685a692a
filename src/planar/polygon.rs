//! A region with holes.

use super::exact::is_clockwise;
use super::point::{Point, validate, without_repeats};
use super::sweep::{Region, sweep};
use crate::error::{Error, Result};
use crate::math::ring::edges;

/// An outer ring, counter-clockwise, and its holes, clockwise.
#[derive(Clone, Debug, PartialEq)]
pub struct Polygon {
    pub(crate) rings: Vec<Vec<Point>>,
}

impl Polygon {
    /// A polygon from its outer ring and then its holes, each of either winding, closed or not.
    ///
    /// Rings may touch themselves and each other. It is an error if they cross, or if a hole is not
    /// inside the outer ring and outside the other holes.
    ///
    /// # Errors
    ///
    /// Fails in those cases, if a ring has under three distinct points, or if a coordinate is out of range.
    pub fn new(rings: &[impl AsRef<[Point]>]) -> Result<Self> {
        if rings.is_empty() {
            return Err(Error::Polygon("it has no ring; give the outer ring first".into()));
        }
        let oriented = |(i, ring): (usize, &[Point])| -> Result<Vec<Point>> {
            validate(ring)?;
            // Adding zero turns -0 into 0, which sorts as it compares.
            let mut ring = without_repeats(ring.iter().map(|point| point.map(|c| c + 0.0)).collect());
            if ring.len() < 3 {
                return Err(Error::Polygon(format!("ring {i} has {} distinct points; give at least 3", ring.len())));
            }
            if is_clockwise(&ring) == (i == 0) {
                ring.reverse();
            }
            Ok(ring)
        };
        let polygon = Self { rings: rings.iter().map(AsRef::as_ref).enumerate().map(oriented).collect::<Result<_>>()? };
        sweep(&[&polygon.rings], Region::Overlap, |_, _, _| {})?;
        Ok(polygon)
    }

    /// The outer ring. Its last point is not a repeat of its first.
    pub fn outer(&self) -> &[Point] {
        &self.rings[0]
    }

    /// The outer ring, and then the holes.
    pub fn rings(&self) -> &[Vec<Point>] {
        &self.rings
    }

    /// The area, without that of the holes.
    pub fn area(&self) -> f64 {
        let [x, y] = self.rings[0][0];
        let twice = |(a, b): (Point, Point)| (a[0] - x) * (b[1] - y) - (a[1] - y) * (b[0] - x);
        self.rings.iter().flat_map(|ring| edges(ring)).map(twice).sum::<f64>() / 2.0
    }
}
