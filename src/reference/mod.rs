//! Clipping on the CPU, written to be read. It needs no GPU and takes the same options as one.
//!
//! ```
//! use wgpu_clip::{Mesh, Options, VertexLayout, Volume, reference};
//!
//! let triangle: [[f32; 4]; 3] = [[0.0, 0.0, 0.5, 1.0], [2.0, 0.0, 0.5, 1.0], [0.0, 0.5, 0.5, 1.0]];
//! let layout = VertexLayout::xyzw(16, 0);
//! let kept = reference::clip(&layout, Options::new(), &Mesh::new(&triangle), &Volume::clip_space())?;
//! assert_eq!(kept.primitives().len(), 2); // a quadrilateral
//! # Ok::<(), wgpu_clip::Error>(())
//! ```

// `clip` takes each primitive of a `job` to one of two cutters. `float` works on `corner`s in `f64`, with `polygon`
// and `line`, and `exact` works in `fixed_point` integers. `cutaway` can use either, and `output` writes what is left.

pub(crate) mod clip;
pub(crate) mod corner;
pub(crate) mod cutaway;
pub(crate) mod exact;
pub(crate) mod fixed_point;
pub(crate) mod float;
pub(crate) mod job;
pub(crate) mod line;
pub(crate) mod output;
pub(crate) mod polygon;

pub use clip::{clip, clip_scene};
pub use line::{cohen_sutherland, liang_barsky};
