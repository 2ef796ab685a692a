//! Section cuts for export: outlines as polylines, and caps as triangles.
//!
//! ```
//! use wgpu_clip::{Mesh, Options, VertexLayout, Volume, section};
//!
//! let corners: [[f32; 3]; 4] = [[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 1.]];
//! let tetrahedron = Mesh::new(&corners).with_indices(&[0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3]);
//! let tip = Volume::everything().with_plane([0.0, 0.0, 1.0, -0.5]);
//! let solid = section::cap(&VertexLayout::xyz(12, 0), Options::new(), &tetrahedron, &tip)?;
//! assert_eq!((solid.caps()[0].area, solid.gap_count(), solid.uncapped().len()), (0.125, 0, 0));
//! # Ok::<(), wgpu_clip::Error>(())
//! ```
//!
//! The mesh need not be perfect. Cracks and holes are bridged in the section, and winding faults lose no
//! cap. [`Capped`] says what was bridged and what stays open, and a [`Capper`] sets a limit.

// `capper` is the entry point, and runs a `job`. For each plane, the job calls `cut` to slice the mesh, `outline` to
// turn the rim into regions, and `fill` to triangulate them. `assemble` then makes the `capped` result. `scene` does
// that for instances, and `split` for both sides of a plane. `contour` joins plain outlines, and `geometry` holds what
// all of them share.

pub(crate) mod assemble;
pub(crate) mod capped;
pub(crate) mod capper;
pub(crate) mod contour;
pub(crate) mod cut;
pub(crate) mod fill;
pub(crate) mod geometry;
pub(crate) mod job;
pub(crate) mod outline;
pub(crate) mod scene;
pub(crate) mod split;

pub use capped::{Cap, Capped, Origin};
#[cfg(not(target_arch = "wasm32"))]
pub use capper::cap_blocking;
pub use capper::{Capper, cap};
pub use contour::{Contour, Opening, contours};
pub use scene::CappedScene;
pub use split::{Half, split};
