//! Reads Wavefront OBJ: objects and groups of faces, lines and points, with their materials.
//!
//! [`statements`] takes in the lines, [`assemble`] resolves their indices into meshes, and [`mtl`] adds the materials.

mod assemble;
pub mod mtl;
mod statements;

use crate::formats::limits::Budget;
use crate::model::scene_graph::Model;
use crate::support::result::CliResult;
use crate::support::text;
use statements::Statements;
use std::path::Path;

pub fn parse(bytes: &[u8], path: &Path) -> CliResult<Model> {
    let text = text::decode(bytes);
    let mut statements = Statements::default();
    let mut joined = String::new();
    let mut lines = text::lines(&text).peekable();
    while let Some((number, line)) = lines.next() {
        // A name may hold a #, or end in a backslash as a Windows path does. Only lists of numbers go on.
        if joined.is_empty() && statements.read_name(line) {
            continue;
        }
        let mut line: &str = text::without_comment(line).trim_end();
        if let Some(start) = line.strip_suffix('\\') {
            if lines.peek().is_none() {
                return Err(format!("line {number}: the file ends inside a continued line").into());
            }
            joined.extend([start, " "]);
            continue;
        }
        if !joined.is_empty() {
            joined.push_str(line);
            line = &joined;
        }
        statements.read(number, line).map_err(|cause| format!("line {number}: {cause}"))?;
        joined.clear();
    }
    statements.finish()?;
    statements.count_names(&Budget::for_file(bytes.len()))?;
    let mut model: Model = std::mem::take(&mut statements.model);
    assemble::add_meshes(&statements, &mut model)?;
    mtl::add_materials(path, &statements.libraries, &statements.material_names, &mut model);
    Ok(model)
}
