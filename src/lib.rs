#![doc = include_str!("../README.md")]

#[cfg(not(any(feature = "wgpu-31", feature = "wgpu-30")))]
compile_error!("wgpu-clip needs one of its features `wgpu-31` (the default) and `wgpu-30`");

/// The wgpu that this build uses.
#[cfg(feature = "wgpu-31")]
pub extern crate wgpu;
/// The wgpu that this build uses.
#[cfg(all(feature = "wgpu-30", not(feature = "wgpu-31")))]
pub extern crate wgpu30 as wgpu;

mod capacity;
mod check;
mod clipped;
mod error;
mod gpu;
#[cfg(feature = "harness")]
pub mod harness;
mod layout;
mod mesh;
mod options;
pub mod planar;
mod planes;
pub mod reference;
#[cfg(feature = "section")]
pub mod section;
mod stats;
mod volume;

pub use capacity::Capacity;
pub use check::{Fault, Mismatch, Report, check};
pub use clipped::{Clipped, Cut, Edge, Primitive};
pub use error::{Error, Result};
pub use gpu::{AppendBuffer, Batch, CapPainter, Clipper, Grouping, Pending, PreparedMesh, WGSL, WGSL_WITH_USER_PLANES};
pub use layout::{Format, Interpolation, VertexLayout};
pub use mesh::Mesh;
pub use options::{Cull, FrontFace, MAX_POLYGON_CORNERS, Options, Order, Precision, RESTART, Space, Topology};
pub use stats::Stats;
pub use volume::{Depth, MAX_USER_PLANES, Side, Volume};
