//! Clipping in compute shaders.

mod append_buffer;
mod batch;
mod bind;
mod bindings;
#[cfg(not(target_arch = "wasm32"))]
pub(crate) mod blocking;
mod caps;
mod clipper;
mod clusters;
pub(crate) mod device;
mod driver;
mod encode;
mod loops;
mod mirror;
mod output_buffers;
mod params;
mod pending;
mod pipelines;
mod plan;
mod prepared;
mod readback;
mod residents;
mod scratch;
mod settings;
mod stages;
#[cfg(test)]
mod tests;
mod upload;
mod vertex_store;
mod wgsl;
mod work;
mod workload;

pub use append_buffer::AppendBuffer;
pub use batch::Batch;
pub use caps::CapPainter;
pub use clipper::Clipper;
pub use clusters::Grouping;
pub use pending::Pending;
pub use prepared::PreparedMesh;
pub use wgsl::{WGSL, WGSL_WITH_USER_PLANES};
pub use workload::Workload;
