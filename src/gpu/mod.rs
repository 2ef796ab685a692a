//! Clipping in compute shaders.

mod append_buffer;
mod batch;
mod bind;
mod bindings;
mod cap_painter;
mod carry;
mod clipper;
mod clusters;
pub(crate) mod device;
mod encode;
mod fields;
mod gather;
mod generations;
mod input;
mod ledger;
mod live_caps;
mod output_buffers;
pub(crate) mod owned;
mod params;
mod pass_budget;
mod pending;
mod pipelines;
mod plan;
#[cfg(not(target_arch = "wasm32"))]
mod poller;
mod prepared;
pub(crate) mod preprocess;
mod readback;
pub(crate) mod receipt;
mod recipes;
mod residents;
mod scene;
mod scratch;
mod settings;
pub(crate) mod shader;
mod slices;
mod span;
mod splitter;
mod stages;
pub(crate) mod staging;
mod table;
#[cfg(test)]
mod tests;
pub(crate) mod verdict;
mod vertex_store;
pub(crate) mod waiting;
pub(crate) mod wgsl;
mod work;
mod workload;

pub use append_buffer::AppendBuffer;
pub use batch::Batch;
pub use cap_painter::CapPainter;
pub use clipper::Clipper;
pub use clusters::Grouping;
pub use live_caps::{CapPass, CapRenderer, CapStyle, LiveCaps, OpenCap};
pub use pending::Pending;
pub use prepared::PreparedMesh;
pub use scene::SceneBuffer;
pub use wgsl::{WGSL, WGSL_WITH_USER_PLANES};
pub use workload::Workload;

#[cfg(feature = "drawing")]
pub(crate) use batch::check_timestamps;
