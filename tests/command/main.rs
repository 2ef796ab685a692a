//! The `wgpu-clip` binary, run as a user runs it.

mod batch;
mod clip;
mod damaged;
mod files;
mod public_meshes;
mod sections;
mod support;
