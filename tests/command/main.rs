//! The `wgpu-clip` binary, run as a user runs it.

mod batch;
mod bounded;
mod clip;
mod compressed;
mod damaged;
mod draw;
mod draw_sheets;
mod far_away;
mod file_cases;
mod files;
mod format_pairs;
mod glb;
mod gltf_scenes;
mod obj_scenes;
mod ply;
mod public_meshes;
mod sections;
mod self_test;
mod support;
