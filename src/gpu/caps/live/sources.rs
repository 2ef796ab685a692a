//! Joins the shader files of live caps.

use crate::gpu::pipeline::preprocess::with_loops_reshaped;
use crate::gpu::pipeline::sources::wgsl;

/// The stages that index the chords, in order.
pub(crate) fn stage_sources() -> [(&'static str, String); 3] {
    let shared: &str =
        wgsl!("common/dispatch", "common/chord", "common/max_planes", "caps/live/section", "caps/live/index");
    let source = |stage: &str| with_loops_reshaped(&[shared, stage].concat());
    [
        ("wgpu_clip::live_caps::measure", source(wgsl!("caps/live/measure"))),
        ("wgpu_clip::live_caps::list", source(wgsl!("caps/live/list"))),
        ("wgpu_clip::live_caps::link", source(wgsl!("caps/live/link"))),
    ]
}

/// The source that draws the caps, with its bindings in `group`, and either the app's fragment shader or our own two.
pub(crate) fn draw_source(group: usize, is_multisampled: bool, fragment: Option<&str>) -> String {
    let mut ours: String = wgsl!("common/max_planes", "caps/live/section", "caps/live/style", "caps/live/draw")
        .replace("@group(0)", &format!("@group({group})"));
    if is_multisampled {
        ours = ours.replace("@interpolate(perspective, center)", "@interpolate(perspective, sample)");
    }
    // The app's source comes first, so that it can have directives, and errors in it have their own line numbers.
    format!("{}\n{}", fragment.unwrap_or(wgsl!("caps/live/paint")), with_loops_reshaped(&ours))
}
