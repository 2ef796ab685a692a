//! The classic 2D clippers, in `f64`. Every decision about input points is exact.
//!
//! Coordinates must be 0, or between 1e-100 and 1e100 in size. Anything else is an [`Error`](crate::Error).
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

// Each algorithm has a file of its own name. The segment clippers share `rect`. `weiler_atherton` and `polygon` share
// the `sweep`, with its `sweep_status` and its `exact` crossings. All of them start from `point`.

pub(crate) mod clip_space;
pub(crate) mod cohen_sutherland;
pub(crate) mod exact;
pub(crate) mod liang_barsky;
pub(crate) mod locate;
pub(crate) mod nicholl_lee_nicholl;
pub(crate) mod point;
pub(crate) mod polygon;
pub(crate) mod rect;
pub(crate) mod sutherland_hodgman;
pub(crate) mod sweep;
pub(crate) mod sweep_status;
pub(crate) mod weiler_atherton;

pub use clip_space::clip_concave;
pub use cohen_sutherland::cohen_sutherland;
pub use liang_barsky::liang_barsky;
pub use locate::{FillRule, Location, locate};
pub use nicholl_lee_nicholl::nicholl_lee_nicholl;
pub use point::Point;
pub use polygon::Polygon;
pub use rect::Rect;
pub use sutherland_hodgman::sutherland_hodgman;
pub use weiler_atherton::weiler_atherton;
