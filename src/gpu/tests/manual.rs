//! Checks the manual's shaders and links. Its Rust is compiled with the examples of the crate.

use super::parse;
use crate::gpu::caps::live::sources::draw_source;
use crate::gpu::pipeline::sources::{MATERIAL_WGSL, WGSL};
use crate::gpu::view::shading::source_with;
use std::path::{Path, PathBuf};

fn pages() -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let files = [root.to_owned(), root.join("docs")].into_iter().flat_map(|folder| folder.read_dir().unwrap());
    let pages = files.map(|entry| entry.unwrap().path()).filter(|path| path.extension().is_some_and(|end| end == "md"));
    pages.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect()
}

#[test]
fn every_snippet_of_the_manual_is_compiled() {
    let doctests = include_str!("../../lib.rs");
    for (path, text) in pages() {
        let name = path.file_name().unwrap().to_str().unwrap();
        for (language, code) in text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()) {
            match (language, name) {
                ("wgsl", "cap-shaders.md") => drop(parse(&draw_source(0, false, Some(code)))),
                ("wgsl", "surface-shader.md") => drop(parse(&source_with(code, 0))),
                ("wgsl", "material-shader.md") => drop(parse(&[MATERIAL_WGSL, code].concat())),
                ("wgsl", _) => drop(parse(&[WGSL, code].concat())),
                // The plugin's own crate compiles its page.
                ("sh" | "json" | "text", _) | ("rust" | "rust,no_run", "bevy.md") => {}
                _ => assert!(language == "rust" && doctests.contains(&format!("/{name}\")]")), "{name}: {language}"),
            }
        }
    }
}

#[test]
fn every_link_of_the_manual_leads_to_a_file_and_a_heading() {
    let anchor_of = |heading: &str| -> String {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.chars().filter(|&c| c.is_alphanumeric() || c == '-').collect()
    };
    for (path, text) in pages() {
        let prose: String = text.split("```").step_by(2).collect();
        for link in prose
            .split("](")
            .skip(1)
            .map(|rest| rest.split_once(')').unwrap().0)
            .filter(|link| !link.starts_with("https:"))
        {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let has_heading = || {
                std::fs::read_to_string(&target)
                    .unwrap()
                    .lines()
                    .any(|line| line.starts_with('#') && anchor_of(line) == anchor)
            };
            assert!(target.exists() && (anchor.is_empty() || has_heading()), "{}: {link}", path.display());
        }
    }
}
