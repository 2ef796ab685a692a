//! Rewrites the shaders' `for` loops into forms that mean the same, and that drivers do better with.
//!
//! - A loop over the planes or a ring's slots is written out. With constant indices those arrays live in
//!   registers. SwiftShader unrolls nothing by itself, and other drivers stop at a size of their own.
//! - Any other loop gets its test at the end. Lavapipe leaves a loop only there, so with the test at the
//!   start it runs the whole body once more, with every lane switched off.
//!
//! A loop's head must be one line, and its closing brace a line with the same indent.

/// The parts of `for (start; test; step) {`.
struct Head<'a> {
    start: &'a str,
    test: &'a str,
    step: &'a str,
}

impl<'a> Head<'a> {
    fn parse(line: &'a str) -> Option<Self> {
        let (start, rest) = line.trim_start().strip_prefix("for (")?.strip_suffix(") {")?.split_once("; ")?;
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

/// `bounds` names the constants whose loops are written out. Those must hold no `break` or `continue`.
pub(crate) fn rewrite(source: &str, bounds: &[(&str, usize)]) -> String {
    let mut result = String::with_capacity(source.len());
    let mut lines = source.lines();
    while let Some(line) = lines.next() {
        let Some(head @ Head { start, test, step }) = Head::parse(line) else {
            result += line;
            result += "\n";
            continue;
        };
        let indent: &str = &line[..line.len() - line.trim_start().len()];
        let body: Vec<&str> = lines.by_ref().take_while(|line| line.strip_prefix(indent) != Some("}")).collect();
        let body: String = rewrite(&body.join("\n"), bounds);
        if let Some((name, count)) = head.count(bounds) {
            for value in 0..count {
                result += &format!("{{ const {name} = {value}u;\n{body}}}\n");
            }
        } else {
            // `rolled` hides its bound from the compiler, but that is never 0.
            let first_test: &str = if test.contains(" < rolled(") { "true" } else { test };
            result += &format!("{{ {start}; if {first_test} {{ loop {{ {{\n{body}}}\n");
            result += &format!("continuing {{ {step}; break if !({test}); }} }} }} }}\n");
        }
    }
    result
}
