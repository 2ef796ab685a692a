//! Clipping in compute shaders.

mod append_buffer;
mod batch;
#[cfg(not(target_arch = "wasm32"))]
pub(crate) mod blocking;
mod caps;
mod clipper;
mod clusters;
pub(crate) mod device;
mod encode;
mod mirror;
mod params;
mod pending;
mod pipelines;
mod plan;
mod prepared;
mod readback;
mod scratch;
#[cfg(test)]
mod shader_tests;
mod shaders;
mod upload;

pub use append_buffer::AppendBuffer;
pub use batch::Batch;
pub use caps::CapPainter;
pub use clipper::Clipper;
pub use clusters::Grouping;
pub use pending::Pending;
pub use prepared::PreparedMesh;
pub use shaders::{WGSL, WGSL_WITH_USER_PLANES};
