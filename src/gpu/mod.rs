//! Clipping in compute shaders.

mod append_buffer;
mod batch;
mod bind;
mod bindings;
mod caps;
mod carry;
mod clipper;
mod clusters;
pub(crate) mod device;
mod driver;
mod encode;
mod generations;
mod ledger;
mod loops;
mod mirror;
mod output_buffers;
mod owned;
mod params;
mod pending;
mod pipelines;
mod plan;
#[cfg(not(target_arch = "wasm32"))]
mod poller;
mod prepared;
mod readback;
mod receipt;
mod residents;
mod scratch;
mod settings;
mod slices;
mod splitter;
mod stages;
pub(crate) mod staging;
mod table;
#[cfg(test)]
mod tests;
mod verdict;
mod vertex_store;
pub(crate) mod waiting;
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
