//! Thin wrappers round wgpu's resources, which turn a failure into an error value.
//!
//! [`error_scope`] catches the device's errors, and [`owned`] ties one to each resource. [`buffers`] and
//! [`data_texture`] create such resources, and [`shader`] and [`render_pipeline`] create pipelines. [`span`] and
//! [`timestamps`] validate what an app passes in. [`lock`] is how the crate takes a mutex.

pub(crate) mod buffers;
pub(crate) mod data_texture;
pub(crate) mod error_scope;
pub(crate) mod lock;
pub(crate) mod owned;
pub(crate) mod render_pipeline;
pub(crate) mod shader;
pub(crate) mod span;
pub(crate) mod timestamps;
