//! The classic 2D clippers, in `f64`. Every decision about input points is exact.
//!
//! Coordinates must be 0, or between 1e-100 and 1e100 in size. Anything else is an [`Error`].
//!
//! ```
//! use wgpu_clip::planar::{Polygon, weiler_atherton};
//!
//! let u = [[0., 0.], [6., 0.], [6., 6.], [4., 6.], [4., 2.], [2., 2.], [2., 6.], [0., 6.]];
//! let band = [[-1., 3.], [7., 3.], [7., 5.], [-1., 5.]];
//! let pieces = weiler_atherton(&Polygon::new(&[u])?, &Polygon::new(&[band])?)?;
//! assert_eq!(pieces.iter().map(Polygon::area).collect::<Vec<_>>(), [4.0, 4.0]);
//! # Ok::<(), wgpu_clip::Error>(())
//! ```

mod clip_space;
mod cohen_sutherland;
mod exact;
mod liang_barsky;
mod locate;
mod nicholl_lee_nicholl;
mod polygon;
mod rect;
mod status;
mod sutherland_hodgman;
mod sweep;
mod weiler_atherton;

pub use clip_space::clip_concave;
pub use cohen_sutherland::cohen_sutherland;
pub use liang_barsky::liang_barsky;
pub use locate::{FillRule, Location, locate};
pub use nicholl_lee_nicholl::nicholl_lee_nicholl;
pub use polygon::Polygon;
pub use rect::Rect;
pub use sutherland_hodgman::sutherland_hodgman;
pub use weiler_atherton::weiler_atherton;

use crate::ring::edges;
use crate::{Error, Result};

/// x and y.
pub type Point = [f64; 2];

/// The least size of a coordinate that is not 0.
const LEAST_SIZE: f64 = 1e-100;

/// Positive where `c` is to the left of the line from `a` to `b`. The sign is exact.
fn orient(a: Point, b: Point, c: Point) -> f64 {
    let coord = |[x, y]: Point| robust::Coord { x, y };
    robust::orient2d(coord(a), coord(b), coord(c))
}

/// Within this range no product in a predicate overflows or underflows.
#[inline]
fn validate(points: &[Point]) -> Result<()> {
    match points.iter().find(|point| !point.iter().all(|&c| c == 0.0 || (LEAST_SIZE..=1e100).contains(&c.abs()))) {
        None => Ok(()),
        Some(point) => {
            Err(Error::Input(format!("the point {point:?} is out of range; use 0, or sizes from 1e-100 to 1e100")))
        }
    }
}

/// Removes each point that equals the next, the last's next being the first.
fn without_repeats(mut ring: Vec<Point>) -> Vec<Point> {
    ring.dedup();
    if ring.len() > 1 && ring.first() == ring.last() {
        ring.pop();
    }
    ring
}
