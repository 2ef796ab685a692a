//! Finds visible segments in compute shaders. `shaders/drawing` has a file for each stage.
//!
//! The [`tracer`] records the [`stages`] into a segment [`buffer`]. That owns the [`resources`]: the figure in the
//! order of its [`bvh`], laid out as [`params`] says, and the output.

pub(crate) mod buffer;
pub(crate) mod bvh;
pub(crate) mod params;
pub(crate) mod resources;
pub(crate) mod stages;
pub(crate) mod tracer;
