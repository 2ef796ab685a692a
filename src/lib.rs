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
//! never waits. [`Clipper::record_scene`] does so for all instances of a [`Scene`], and a
//! [`SectionView`] also caps and draws them.
//! [`Options`] chooses the topology and the extras. The [`reference`](mod@reference) does the same
//! work on the CPU, and [`check`](fn@check) compares the two. The repository's `docs` folder is the manual.
//!
//! | Feature | Adds |
//! |---|---|
//! | `wgpu-31` (default), `wgpu-30` | The version of wgpu. If both are on, 31 is used |
//! | `section` | The module `section`: contours, caps for export, and splitting a solid |
//! | `drawing` | The module `drawing`: the visible edges and faces, for plans and elevations. It turns on `section` |
//! | `harness` | The module `harness`: a headless device and offscreen pictures, with wgpu's native back ends. The examples use it |
//! | `cli` | The `wgpu-clip` command. It turns on the three above |
//! | `viewer` | The command's window. It turns on `cli` |

#![cfg_attr(docsrs, feature(doc_cfg))]

/// The Rust in these pages is compiled with the examples of the crate.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/caps.md")]
#[doc = include_str!("../docs/engines.md")]
#[doc = include_str!("../docs/guide.md")]
#[doc = include_str!("../docs/scenes.md")]
#[doc = include_str!("../docs/sections.md")]
struct Manual;

#[cfg(not(any(feature = "wgpu-31", feature = "wgpu-30", feature = "harness")))]
compile_error!("wgpu-clip needs one of its features `wgpu-31` (the default) and `wgpu-30`");

/// The wgpu that this build uses.
#[cfg(any(feature = "wgpu-31", all(feature = "harness", not(feature = "wgpu-30"))))]
#[cfg_attr(docsrs, doc(auto_cfg = false))]
pub extern crate wgpu;
/// The wgpu that this build uses.
#[cfg(all(feature = "wgpu-30", not(feature = "wgpu-31")))]
pub extern crate wgpu30 as wgpu;

// `docs/architecture.md` has a diagram of these modules.
mod check;
mod error;
mod gpu;
mod input;
mod math;
mod output;
mod vertex;
mod volume;

#[cfg(feature = "drawing")]
pub mod drawing;
#[cfg(feature = "harness")]
pub mod harness;
pub mod planar;
pub mod reference;
#[cfg(feature = "section")]
pub mod section;

pub use check::mesh::check;
pub use check::report::{Fault, Mismatch, Report};
pub use check::scene::check_scene;
pub use error::{Error, Result};
pub use gpu::caps::live::caps::LiveCaps;
pub use gpu::caps::live::open::OpenCap;
pub use gpu::caps::live::pass::CapPass;
pub use gpu::caps::live::renderer::CapRenderer;
pub use gpu::caps::live::style::CapStyle;
pub use gpu::caps::stencil::painter::CapPainter;
pub use gpu::clipper::Clipper;
pub use gpu::input::batch::Batch;
pub use gpu::input::clusters::Grouping;
pub use gpu::input::prepared::PreparedMesh;
pub use gpu::output::append_buffer::AppendBuffer;
pub use gpu::pipeline::sources::{MATERIAL_WGSL, WGSL, WGSL_WITH_USER_PLANES};
pub use gpu::record::workload::Workload;
pub use gpu::scene::buffer::{SceneBuffer, ScenePipeline};
pub use gpu::sync::pending::Pending;
pub use gpu::view::outline::OutlineRenderer;
pub use gpu::view::section_view::SectionView;
pub use input::instance::Instance;
pub use input::mesh::Mesh;
pub use input::options::{Cull, FrontFace, MAX_POLYGON_CORNERS, Options, Order, Precision, RESTART, Space, Topology};
pub use input::scene::Scene;
pub use output::capacity::Capacity;
pub use output::clipped::{Clipped, Cut, Edge, Primitive};
pub use output::clipped_scene::ClippedScene;
pub use output::stats::Stats;
pub use vertex::attribute::Interpolation;
pub use vertex::format::Format;
pub use vertex::layout::VertexLayout;
pub use volume::builder::{Depth, FIRST_CUTAWAY_PLANE, MAX_USER_PLANES, Side, Volume, plane_through};
