//! Rewrites the shaders' `for` loops into forms that mean the same, and that drivers do better with.
//!
//! - A loop over the planes, or over a primitive's corners, is written out. With constant indices their arrays live in
//!   registers. SwiftShader unrolls nothing by itself, and other drivers stop at a size of their own.
//! - Any other loop gets its test at the end. Lavapipe leaves a loop only there, so with the test at the
//!   start it runs the whole body once more, with every lane switched off.

use super::text::{code_of, split_body};

/// The parts of `for (start; test; step) {`.
struct Head<'a> {
    start: &'a str,
    test: &'a str,
    step: &'a str,
}

impl<'a> Head<'a> {
    fn parse(line: &'a str) -> Option<Self> {
        let (start, rest) = code_of(line).strip_prefix("for (")?.strip_suffix(") {")?.split_once("; ")?;
        let (test, step) = rest.split_once("; ")?;
        Some(Self { start, test, step })
    }

    /// The counter's name and the number of rounds, if the loop counts from 0 to one of `bounds`.
    fn count(&self, bounds: &[(&str, usize)]) -> Option<(&'a str, usize)> {
        let name: &str = self.start.strip_prefix("var ")?.strip_suffix(" = 0u")?;
        let is_its_bound = |bound: &str| self.test == format!("{name} < {bound}") && self.step == format!("{name}++");
        bounds.iter().find(|(bound, _)| is_its_bound(bound)).map(|&(_, count)| (name, count))
    }
}

/// Rewrites every `for` loop. The loops that count up to a constant in `bounds` are unrolled.
pub(crate) fn rewrite(source: &str, bounds: &[(&str, usize)]) -> Result<String, String> {
    rewrite_lines(&source.lines().collect::<Vec<_>>(), bounds)
}

fn has_word(line: &str, wanted: &str) -> bool {
    code_of(line).split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == wanted)
}

fn rewrite_lines(mut lines: &[&str], bounds: &[(&str, usize)]) -> Result<String, String> {
    let mut result = String::new();
    while let [line, later @ ..] = lines {
        lines = later;
        if !has_word(line, "for") {
            result += line;
            result += "\n";
            continue;
        }
        let refusal = |need: &str| format!("`{}` {need}", line.trim());
        let head @ Head { start, test, step } =
            Head::parse(line).ok_or_else(|| refusal("needs its head on one line"))?;
        let (body_lines, rest) = split_body(line, lines)?;
        if code_of(rest[0]) != "}" {
            return Err(refusal("needs its closing brace on a line of its own"));
        }
        lines = &rest[1..];
        let body: String = rewrite_lines(body_lines, bounds)?;
        if let Some((name, count)) = head.count(bounds) {
            if body_lines.iter().any(|line| has_word(line, "break") || has_word(line, "continue")) {
                return Err(refusal("is written out, so it can hold no `break` or `continue`"));
            }
            for value in 0..count {
                result += &format!("{{ const {name} = {value}u;\n{body}}}\n");
            }
        } else {
            // `no_unroll` hides its bound from the compiler, but the loop always runs at least once.
            let first_test: &str = if test.contains(" < no_unroll(") && !test.contains("&&") { "true" } else { test };
            result += &format!("{{ {start}; if {first_test} {{ loop {{ {{\n{body}}}\n");
            result += &format!("continuing {{ {step}; break if !({test}); }} }} }} }}\n");
        }
    }
    Ok(result)
}
