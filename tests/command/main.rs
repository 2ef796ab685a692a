//! The `wgpu-clip` binary, run as a user runs it.

mod batch;
mod clip;
mod compressed;
mod damaged;
mod draw;
mod draw_sheets;
mod far_away;
mod files;
mod glb;
mod gltf_scenes;
mod obj_scenes;
mod public_meshes;
mod sections;
mod support;
