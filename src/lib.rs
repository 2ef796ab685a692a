//! Clips triangles, lines and points in compute shaders, into a buffer that one indirect draw consumes.
//!
//! ```
//! use wgpu_clip::{Clipper, Mesh, VertexLayout, Volume, harness::Gpu};
//!
//! let gpu = Gpu::new()?;
//! let triangle: [[f32; 3]; 3] = [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [0.0, 0.5, 0.0]];
//! let left_of_one = Volume::everything().with_plane([-1.0, 0.0, 0.0, 1.0]);
//! let clipper = Clipper::new(gpu.device(), &VertexLayout::xyz(12, 0))?;
//! let kept = clipper.clip_blocking(gpu.queue(), &Mesh::new(&triangle), &left_of_one)?;
//! assert_eq!(kept.primitives().len(), 2);
//! # Ok::<(), wgpu_clip::Error>(())
//! ```
//!
//! In a frame loop, [`Clipper::record`] clips a [`Batch`] of your own buffers into an [`AppendBuffer`], and
//! never waits. [`Clipper::record_scene`] does so for all instances of a [`Scene`].
//! [`Options`] chooses the topology and the extras. The [`reference`](mod@reference) does the same
//! work on the CPU, and [`check`](fn@check) compares the two. The repository's `docs` folder is the manual.
//!
//! | Feature | Adds |
//! |---|---|
//! | `wgpu-31` (default), `wgpu-30` | The version of wgpu. If both are on, 31 is used |
//! | `section` | Contours and caps for export |
//! | `drawing` | The visible parts of edges and faces, for plans and elevations |
//! | `harness` | A headless device and offscreen pictures, with wgpu's native back ends |
//! | `cli`, `viewer` | The `wgpu-clip` command, and its window |

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct ReadmeExample;

#[cfg(doctest)]
#[doc = include_str!("../docs/guide.md")]
struct GuideExamples;

#[cfg(not(any(feature = "wgpu-31", feature = "wgpu-30", feature = "harness")))]
compile_error!("wgpu-clip needs one of its features `wgpu-31` (the default) and `wgpu-30`");

/// The wgpu that this build uses.
#[cfg(any(feature = "wgpu-31", all(feature = "harness", not(feature = "wgpu-30"))))]
pub extern crate wgpu;
/// The wgpu that this build uses.
#[cfg(all(feature = "wgpu-30", not(feature = "wgpu-31")))]
pub extern crate wgpu30 as wgpu;

mod attribute;
mod capacity;
mod check;
mod clipped;
mod clipped_scene;
#[cfg(feature = "drawing")]
pub mod drawing;
mod ears;
mod error;
mod format;
mod gpu;
#[cfg(feature = "harness")]
pub mod harness;
mod layout;
mod matrix;
mod mesh;
mod options;
pub mod planar;
mod planes;
pub mod reference;
mod ring;
mod scene;
#[cfg(feature = "section")]
pub mod section;
mod sets;
mod stats;
mod volume;
mod wgpu_layout;

pub use attribute::Interpolation;
pub use capacity::Capacity;
pub use check::{Fault, Mismatch, Report, check, check_scene};
pub use clipped::{Clipped, Cut, Edge, Primitive};
pub use clipped_scene::ClippedScene;
pub use error::{Error, Result};
pub use format::Format;
pub use gpu::{
    AppendBuffer, Batch, CapPainter, CapPass, CapRenderer, CapStyle, Clipper, Grouping, LiveCaps, OpenCap, Pending,
    PreparedMesh, SceneBuffer, WGSL, WGSL_WITH_USER_PLANES, Workload,
};
pub use layout::VertexLayout;
pub use mesh::Mesh;
pub use options::{Cull, FrontFace, MAX_POLYGON_CORNERS, Options, Order, Precision, RESTART, Space, Topology};
pub use scene::{Instance, Scene};
pub use stats::Stats;
pub use volume::{Depth, FIRST_CUTAWAY_PLANE, MAX_USER_PLANES, Side, Volume};
