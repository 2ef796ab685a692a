//! Embeds the shader files, and exports the WGSL functions for an app's own shaders.

/// Joins the files with these paths under `shaders`.
macro_rules! wgsl {
    ($($path:expr),+) => {
        concat!($(include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/shaders/", $path, ".wgsl")), "\n"),+)
    };
}
pub(crate) use wgsl;

macro_rules! functions {
    ($($path:literal),*) => {
        wgsl!($($path,)* "functions/outcode", "functions/facing", "functions/crossing", "functions/segment", "functions/payloads", "functions/ring", "functions/polygon")
    };
}

/// Clipping functions for your own vertex and compute shaders.
///
/// Put it before your source. It has no bindings, and every name starts with `wgpu_clip_`,
/// `WgpuClip` or `WGPU_CLIP_`.
///
#[doc = include_str!("../../../docs/shader-functions.md")]
pub const WGSL: &str = functions!("functions/frustum", "functions/three_corners");

/// The functions of [`WGSL`], with eight user planes in `wgpu_clip_planes[6]` to `[13]`.
pub const WGSL_WITH_USER_PLANES: &str = functions!("functions/fourteen_planes", "functions/three_corners");

/// A function with which an engine's own material cuts its surfaces, so that they meet the live caps with no seam.
///
#[doc = include_str!("../../../docs/material-shader.md")]
pub const MATERIAL_WGSL: &str = wgsl!("functions/material");

pub(crate) const CAPS_WGSL: &str = wgsl!("common/max_planes", "common/chord", "caps/stencil");
