//! Empties the branches of a shader that its settings rule out.
//!
//! A driver would remove them too, but only after it has inlined all that they call, which can take half of its time.
//! A branch's head must be one line, and its body indented further.

/// `switches` names the constants that are known.
pub(super) fn prune(source: &str, switches: &[(&str, bool)]) -> String {
    let mut result = String::with_capacity(source.len());
    // The indent of the branch that is being skipped, and of each chain in which a branch is sure to be taken.
    let mut dead: Option<usize> = None;
    let mut taken: Vec<usize> = Vec::new();
    for line in source.lines().filter(|line| !line.is_empty()) {
        let text: &str = line.trim_start();
        let indent: usize = line.len() - text.len();
        if dead.is_some_and(|head| indent > head) {
            continue;
        }
        result += line;
        result += "\n";
        let is_else: bool = text.starts_with("} else ");
        taken.retain(|&head| head < indent || (head == indent && is_else));
        let condition = text.trim_start_matches("} else ").strip_prefix("if ").and_then(|rest| rest.strip_suffix(" {"));
        let value: Option<bool> = condition.and_then(|condition| value_of(condition, switches));
        dead = (taken.contains(&indent) || value == Some(false)).then_some(indent);
        if value == Some(true) {
            taken.push(indent);
        }
    }
    result
}

/// WGSL does not mix `&&` with `||` outside brackets, so one false term before any bracket settles it.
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

#[test]
fn only_what_the_settings_rule_out_is_emptied() {
    let kept = |heads: [&str; 2]| -> Vec<bool> {
        let source =
            format!("if {} {{\n if ON {{\n  a\n }}\n}} else if {} {{\n b\n}} else {{\n c\n}}\nd\n", heads[0], heads[1]);
        let pruned: String = prune(&source, &[("ON", true), ("OFF", false)]);
        ["a", "b", "c", "d"].iter().map(|body| pruned.lines().any(|line| line.trim() == *body)).collect()
    };
    assert_eq!(kept(["ON && !OFF", "x"]), [true, false, false, true]);
    assert_eq!(kept(["x && OFF && (y || ON)", "!OFF"]), [false, true, false, true]);
    assert_eq!(kept(["!ON", "ON && x"]), [false, true, true, true]);
    assert_eq!(kept(["OFF || x", "f(x && OFF && y)"]), [true, true, true, true]);
}
