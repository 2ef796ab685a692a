//! Reads mesh files. No count in a file is believed before the bytes for it have been seen.
//!
//! [`model`] picks a parser by the extension. Those of OBJ, PLY and STL collect their vertices in a [`builder`], which
//! triangulates each [`face`]. [`linked_files`] finds the buffers, material libraries and images that a file names.

pub mod builder;
mod face;
mod gltf;
mod linked_files;
mod obj;
mod ply;
mod stl;

use crate::formats::input::{extension, read_file};
use crate::formats::limits::MAX_FILE_BYTES;
use crate::model::finish::finish;
use crate::model::scene_graph::Model;
use crate::support::result::CliResult;
use std::path::Path;

pub fn model(path: &Path) -> CliResult<Model> {
    let read = || -> CliResult<Model> {
        let parse: fn(&[u8], &Path) -> CliResult<Model> = match extension(path).as_str() {
            "obj" => obj::parse,
            "stl" => |bytes, _| stl::parse(bytes),
            "ply" => ply::parse,
            "gltf" | "glb" => gltf::parse,
            other => {
                return Err(format!("the extension {other:?} is not supported; use obj, gltf, glb, stl or ply").into());
            }
        };
        let bytes = read_file(path, MAX_FILE_BYTES)?;
        if bytes.is_empty() {
            return Err("the file is empty".into());
        }
        let mut model: Model = parse(&bytes, path)?;
        drop(bytes);
        finish(&mut model);
        Ok(model)
    };
    read().map_err(|error| format!("{}: {error}", path.display()).into())
}
