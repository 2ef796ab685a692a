//! Rewrites WGSL text into a form that means the same, and that drivers compile or run faster.
//!
//! [`branches`] empties the branches that a pipeline's settings rule out, and [`loops`] reshapes `for` loops. Both
//! read the text by its lines and indents, and refuse a layout that they might misread. To see what a stage really
//! gets, set `WGPU_CLIP_DUMP_SHADERS` to a folder in a build that has the feature `harness`.

pub(crate) mod branches;
pub(crate) mod loops;
pub(crate) mod text;

/// Prunes branches and rewrites loops. `switches` names the constants that are on or off, and `bounds` names the
/// constants whose loops are unrolled.
///
/// # Panics
///
/// Panics if it refuses the source. The source is always this crate's own text, and a test preprocesses every variant.
pub(crate) fn preprocess(source: &str, switches: &[(&str, bool)], bounds: &[(&str, usize)]) -> String {
    let result: Result<String, String> =
        branches::prune(source, switches).and_then(|text| loops::rewrite(&text, bounds));
    result.unwrap_or_else(|refusal| panic!("a shader cannot be preprocessed: {refusal}"))
}
