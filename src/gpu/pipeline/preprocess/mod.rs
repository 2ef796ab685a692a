//! Rewrites WGSL text into a form that means the same, and that drivers compile or run faster.
//!
//! [`branches`] empties the branches that a pipeline's settings rule out, [`link`] drops the declarations that are then
//! out of reach, and [`loops`] reshapes `for` loops. All read the text by its lines and indents, and refuse a layout
//! that they might misread. To see what a stage really gets, set `WGPU_CLIP_DUMP_SHADERS` to a folder in a build that
//! has the feature `harness`.
//!
//! A refusal is a panic here. The source is always this crate's own text, and a test takes every variant.

pub(crate) mod branches;
pub(crate) mod link;
pub(crate) mod loops;
pub(crate) mod text;

/// Does all three to a compute shader. `switches` names the constants that are on or off, and `bounds` names the
/// constants whose loops are unrolled.
pub(crate) fn preprocess(source: &str, switches: &[(&str, bool)], bounds: &[(&str, usize)]) -> String {
    accepted(link::link(source, |text| branches::prune(text, switches)).and_then(|text| loops::rewrite(&text, bounds)))
}

/// Reshapes the loops, and keeps all declarations.
pub(crate) fn with_loops_reshaped(source: &str) -> String {
    accepted(loops::rewrite(source, &[]))
}

fn accepted(result: Result<String, String>) -> String {
    result.unwrap_or_else(|refusal| panic!("a shader cannot be preprocessed: {refusal}"))
}
