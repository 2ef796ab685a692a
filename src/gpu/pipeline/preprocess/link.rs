//! Keeps only those declarations of a shader that its entry point `main` can reach.

use super::text::code_of;
use std::collections::HashMap;

/// Splits a shader into its declarations, each with the comments before it.
fn declarations(source: &str) -> Vec<&str> {
    let mut found: Vec<&str> = Vec::new();
    let (mut start, mut end) = (0, 0);
    for line in source.split_inclusive('\n') {
        end += line.len();
        if !line.starts_with(' ') && code_of(line).ends_with([';', '}']) {
            found.push(&source[start..end]);
            start = end;
        }
    }
    found
}

/// The words of some code, each with the mark that ends it. The members of a value are left out.
fn words(code: &str) -> impl Iterator<Item = (&str, &str)> {
    let is_mark = |c: char| !c.is_ascii_alphanumeric() && c != '_' && c != '.';
    let pieces = code.lines().flat_map(move |line| code_of(line).split_inclusive(is_mark));
    pieces
        .map(move |piece| piece.split_at(piece.trim_end_matches(is_mark).len()))
        .map(|(word, mark)| (word.split('.').next().unwrap_or(word), mark))
}

fn name_of(declaration: &str) -> Option<&str> {
    let mut head = words(declaration).skip_while(|(word, _)| !["fn", "const", "struct", "alias", "var"].contains(word));
    let is_variable: bool = head.next()?.0 == "var";
    head.find(|&(_, mark)| !is_variable || mark == ":").map(|(name, _)| name)
}

/// Puts each declaration that is reached through `rewrite`, and follows the names that are left in it.
pub(crate) fn link(source: &str, rewrite: impl Fn(&str) -> Result<String, String>) -> Result<String, String> {
    let all: Vec<&str> = declarations(source);
    let mut unreached: HashMap<&str, usize> = HashMap::new();
    for (place, &declaration) in all.iter().enumerate() {
        let name: &str = name_of(declaration).ok_or_else(|| format!("`{declaration}` declares no name"))?;
        if unreached.insert(name, place).is_some() {
            return Err(format!("`{name}` is declared twice"));
        }
    }
    let mut kept: Vec<String> = vec![String::new(); all.len()];
    let mut waiting: Vec<usize> = unreached.remove("main").into_iter().collect();
    while let Some(place) = waiting.pop() {
        kept[place] = rewrite(all[place])?;
        // A word before a colon declares a member or a parameter, and refers to nothing.
        waiting.extend(
            words(&kept[place]).filter(|&(_, mark)| mark != ":").filter_map(|(word, _)| unreached.remove(word)),
        );
    }
    Ok(kept.concat())
}
