//! Reads mesh files. No count in a file is believed before the bytes for it have been seen.

mod beside;
mod builder;
mod face;
mod gltf;
mod obj;
mod ply;
mod stl;
pub mod text;

pub use beside::folder_of;
pub use builder::{Builder, Vertex, WHITE};

use crate::Outcome;
use crate::model::Model;
use std::io::Read;
use std::path::Path;

pub const MAX_FILE_BYTES: u64 = 2 << 30;
/// The most vertices, and the most primitives, of one model.
const MAX_ELEMENTS: u64 = 100_000_000;

/// In lower case, and empty if there is none.
pub fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

pub fn model(path: &Path) -> Outcome<Model> {
    let read = || -> Outcome<Model> {
        let parse: fn(&[u8], &Path) -> Outcome<Model> = match extension(path).as_str() {
            "obj" => obj::parse,
            "stl" => |bytes, _| stl::parse(bytes),
            "ply" => |bytes, _| ply::parse(bytes),
            "gltf" | "glb" => gltf::parse,
            other => {
                return Err(format!("the extension {other:?} is not supported; use obj, gltf, glb, stl or ply").into());
            }
        };
        let bytes = file(path, MAX_FILE_BYTES)?;
        if bytes.is_empty() {
            return Err("the file is empty".into());
        }
        let mut model: Model = parse(&bytes, path)?;
        drop(bytes);
        model.settle();
        Ok(model)
    };
    read().map_err(|error| format!("{}: {error}", path.display()).into())
}

pub fn file(path: &Path, limit: u64) -> Outcome<Vec<u8>> {
    let metadata = std::fs::metadata(path)?;
    if metadata.len() > limit {
        return Err(format!("the file has {} bytes, past the limit of {} MiB", metadata.len(), limit >> 20).into());
    }
    // A pipe or a device has no size to check first, so it gets a limit that costs little to reach.
    stream(std::fs::File::open(path)?, if metadata.is_file() { limit } else { limit.min(256 << 20) })
}

pub fn stream(reader: impl Read, limit: u64) -> Outcome<Vec<u8>> {
    let mut bytes: Vec<u8> = Vec::new();
    if reader.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
        return Err(format!("the input is past the limit of {} MiB", limit >> 20).into());
    }
    Ok(bytes)
}

fn check_count(count: u64, what: &str) -> Result<(), String> {
    if count > MAX_ELEMENTS { Err(format!("{count} {what} are past the limit of {MAX_ELEMENTS}")) } else { Ok(()) }
}
