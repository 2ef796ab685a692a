// How a part's cap looks. `src/gpu/caps/live/style.rs` writes these.

struct WgpuClipCapStyle {
    color: vec4f,
    hatch_color: vec4f,
    // The direction across the lines, with a length of 1 for each line. It is zero for no hatching.
    hatch_across: vec2f,
    // The share of the area that the lines cover.
    hatch_share: f32,
}
