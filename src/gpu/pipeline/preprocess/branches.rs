//! Empties the branches of a shader that its settings rule out.
//!
//! A driver would remove those branches too, but only after it has inlined all that they call, which can take half of
//! its time.

use super::text::{indent_of, split_body};

/// Empties each branch that the known constants in `switches` rule out.
pub(crate) fn prune(source: &str, switches: &[(&str, bool)]) -> Result<String, String> {
    let mut result = String::with_capacity(source.len());
    // The indent of each `if` chain in which an earlier branch is sure to be taken.
    let mut taken: Vec<usize> = Vec::new();
    let lines: Vec<&str> = source.lines().collect();
    let mut rest: &[&str] = &lines;
    while let [line, later @ ..] = rest {
        rest = later;
        result += line;
        result += "\n";
        let (text, indent) = (line.trim_start(), indent_of(line));
        let is_else: bool = text.starts_with("} else ");
        taken.retain(|&head| text.is_empty() || head < indent || (head == indent && is_else));
        let condition = text.trim_start_matches("} else ").strip_prefix("if ").and_then(|rest| rest.strip_suffix(" {"));
        let value: Option<bool> = condition.and_then(|condition| value_of(condition, switches));
        if (is_else && taken.contains(&indent)) || value == Some(false) {
            rest = split_body(line, rest)?.1;
        } else if value == Some(true) {
            taken.push(indent);
        }
    }
    Ok(result)
}

/// Evaluates a condition, if the switches decide it. WGSL does not mix `&&` with `||` outside brackets, so one false
/// term before any bracket is enough.
fn value_of(condition: &str, switches: &[(&str, bool)]) -> Option<bool> {
    let term_value = |term: &str| -> Option<bool> {
        let name: &str = term.trim_start_matches('!');
        switches.iter().find(|(known, _)| *known == name).map(|&(_, value)| value == (name == term))
    };
    let mut outside_brackets = condition.split(" && ").take_while(|term| !term.contains(['(', '[']));
    if outside_brackets.any(|term| term_value(term) == Some(false)) {
        return Some(false);
    }
    condition.split(" && ").all(|term| term_value(term) == Some(true)).then_some(true)
}
