//! Caps that need no stencil buffer. `shaders/live_caps/section.wgsl` explains the method.

mod caps;
mod index;
mod open;
mod renderer;
mod style;

pub use caps::LiveCaps;
pub use open::OpenCap;
pub use renderer::{CapPass, CapRenderer};
pub use style::CapStyle;

#[cfg(test)]
pub(super) use {
    index::{KEY_BYTES, PLANES_BYTES, SEGMENT_BYTES, Section},
    renderer::Camera,
};

use super::preprocess::preprocess;
use super::wgsl::wgsl;

/// The stages that index the chords, in order.
pub(super) fn stage_sources() -> [(&'static str, String); 3] {
    let shared: &str = wgsl!("common/chord", "live_caps/section", "live_caps/index");
    let source = |stage: &str| preprocess(&[shared, stage].concat(), &[], &[]);
    [
        ("wgpu_clip::live_caps::measure", source(wgsl!("live_caps/measure"))),
        ("wgpu_clip::live_caps::list", source(wgsl!("live_caps/list"))),
        ("wgpu_clip::live_caps::link", source(wgsl!("live_caps/link"))),
    ]
}

/// What draws, with its bindings in this group, and then the app's fragment shader or our own two.
pub(super) fn draw_source(group: usize, is_multisampled: bool, fragment: Option<&str>) -> String {
    let mut ours: String =
        wgsl!("live_caps/section", "live_caps/draw").replace("@group(0)", &format!("@group({group})"));
    if is_multisampled {
        ours = ours.replace("@interpolate(perspective, center)", "@interpolate(perspective, sample)");
    }
    // The app's source comes first, so that it can have directives, and errors in it have their own line numbers.
    format!("{}\n{}", fragment.unwrap_or(wgsl!("live_caps/paint")), preprocess(&ours, &[], &[]))
}
