//! Checks what the rewriting of shader text keeps, and what it refuses.

use crate::gpu::pipeline::preprocess::branches::prune;
use crate::gpu::pipeline::preprocess::link::link;
use crate::gpu::pipeline::preprocess::loops::rewrite;

#[test]
fn only_what_the_settings_rule_out_is_emptied() {
    let kept = |heads: [&str; 2]| -> Vec<bool> {
        let source =
            format!("if {} {{\n if ON {{\n  a\n }}\n}} else if {} {{\n b\n}} else {{\n c\n}}\nd\n", heads[0], heads[1]);
        let pruned: String = prune(&source, &[("ON", true), ("OFF", false)]).unwrap();
        ["a", "b", "c", "d"].iter().map(|body| pruned.lines().any(|line| line.trim() == *body)).collect()
    };
    assert_eq!(kept(["ON && !OFF", "x"]), [true, false, false, true]);
    assert_eq!(kept(["x && OFF && (y || ON)", "!OFF"]), [false, true, false, true]);
    assert_eq!(kept(["!ON", "ON && x"]), [false, true, true, true]);
    assert_eq!(kept(["OFF || x", "f(x && OFF && y)"]), [true, true, true, true]);
}

#[test]
fn a_branch_whose_end_is_unclear_is_refused() {
    for source in ["if OFF {\na\n}\n", "if OFF {\n a\n }\n b\n}\n", "if OFF {\n a\n"] {
        assert!(prune(source, &[("OFF", false)]).unwrap_err().contains("`if OFF {` needs"), "{source}");
    }
}

#[test]
fn a_loop_over_a_known_bound_is_written_out_and_any_other_is_tested_at_its_end() {
    let rewritten = |bound: &str| rewrite(&format!("for (var i = 0u; i < {bound}; i++) {{\n a(i);\n}}\n"), &[("N", 2)]);
    assert_eq!(rewritten("N").unwrap(), "{ const i = 0u;\n a(i);\n}\n{ const i = 1u;\n a(i);\n}\n");
    assert!(rewritten("n").unwrap().ends_with(" a(i);\n}\ncontinuing { i++; break if !(i < n); } } } }\n"));
}

#[test]
fn a_loop_that_could_be_misread_is_refused() {
    for (source, words) in [
        ("for (var i = 0u; i < N; i++) {\n if a { break; }\n}\n", "no `break`"),
        ("for (var i = 0u; i < N; i++) {\n continue;\n}\n", "or `continue`"),
        ("for (var i = 0u;\n i < N; i++) {\n}\n", "on one line"),
        ("for (var i = 0u; i < N; i++) { a(); }\n", "on one line"),
        ("for (var i = 0u; i < n; i++) {\na();\n}\n", "indented body"),
        ("for (var i = 0u; i < n; i++) {\n a();\n} b();\n", "a line of its own"),
    ] {
        assert!(rewrite(source, &[("N", 2)]).unwrap_err().contains(words), "{source}");
    }
}

#[test]
fn only_what_the_entry_point_reaches_is_linked() {
    let source = "\
struct Pair {\n    hidden: u32,\n}
@group(0) @binding(0) var<storage, read> pairs: array<Pair>;
var<private> hidden: u32;
const ON = true;
const OFF = false;
// This is not called by unused().
fn used(pruned: u32) -> u32 {\n    return pairs[0].hidden;\n}
fn unused() {}
fn pruned() {}
@compute @workgroup_size(1)
fn main() {\n    if OFF {\n        pruned();\n    }\n    _ = used(1);\n}
";
    let (module, _) = super::parse(&link(source, |text| prune(text, &[("OFF", false)])).unwrap());
    let functions = module.functions.iter().map(|(_, each)| &each.name);
    let variables = module.global_variables.iter().map(|(_, each)| &each.name);
    let names = functions.chain(variables).chain(module.constants.iter().map(|(_, each)| &each.name));
    assert_eq!(names.flatten().collect::<Vec<_>>(), ["used", "pairs", "OFF"]);
}

#[test]
fn a_name_that_is_declared_twice_or_not_at_all_is_refused() {
    for (source, words) in [("const A = 1;\nfn A() {}\n", "`A` is declared twice"), ("enable f16;\n", "no name")] {
        assert!(link(source, |text| Ok(text.into())).unwrap_err().contains(words), "{source}");
    }
}
