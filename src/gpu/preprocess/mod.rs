//! Rewrites WGSL text into a form that means the same, and that drivers compile or run faster.
//!
//! [`branches`] empties the branches that a pipeline's settings rule out, and [`loops`] reshapes `for` loops. Both
//! read the text by its lines and indents, and refuse a layout that they might misread. To see what a stage really
//! gets, set `WGPU_CLIP_DUMP_SHADERS` to a folder in a build that has the feature `harness`.

mod branches;
mod loops;

/// `switches` names the constants that are on or off, and `bounds` names those whose loops are written out.
///
/// # Panics
///
/// If it refuses the source. That is always this crate's own text, and a test puts every variant through here.
pub(crate) fn preprocess(source: &str, switches: &[(&str, bool)], bounds: &[(&str, usize)]) -> String {
    let result: Result<String, String> =
        branches::prune(source, switches).and_then(|text| loops::rewrite(&text, bounds));
    result.unwrap_or_else(|refusal| panic!("a shader cannot be preprocessed: {refusal}"))
}

/// A line without its comment and its indent.
fn code_of(line: &str) -> &str {
    line.split("//").next().unwrap_or_default().trim()
}

fn indent_of(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

/// Splits off the body of the block that `head` opens. The rest starts with the line that closes it.
fn split_body<'a, 'b>(head: &str, lines: &'b [&'a str]) -> Result<(&'b [&'a str], &'b [&'a str]), String> {
    let length: usize = lines.iter().take_while(|line| line.is_empty() || indent_of(line) > indent_of(head)).count();
    let (body, rest) = lines.split_at(length);
    let count = |brace: char| -> usize { body.iter().map(|line| code_of(line).matches(brace).count()).sum() };
    let is_closed: bool =
        rest.first().is_some_and(|line| indent_of(line) == indent_of(head) && code_of(line).starts_with('}'));
    if !is_closed || count('{') != count('}') {
        return Err(format!("`{}` needs an indented body, and a closing brace at its own indent", head.trim()));
    }
    Ok((body, rest))
}
