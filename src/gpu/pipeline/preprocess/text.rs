//! Reads WGSL text by its lines and indents.

/// A line without its comment and its indent.
pub(crate) fn code_of(line: &str) -> &str {
    line.split("//").next().unwrap_or_default().trim()
}

pub(crate) fn indent_of(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

/// Splits off the body of the block that `head` opens. The rest starts with the line that closes it.
pub(crate) fn split_body<'a, 'b>(head: &str, lines: &'b [&'a str]) -> Result<(&'b [&'a str], &'b [&'a str]), String> {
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
