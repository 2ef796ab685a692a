//! Finds the files that a mesh file names. Nothing here can reach the network, or leave that file's folder.

use crate::formats::input::folder_of;
use crate::formats::media_type::media_type;
use crate::model::material::Image;
use crate::support::result::CliResult;
use std::io::Read;
use std::path::{Path, PathBuf};

const OUTSIDE: &str = "only files in or below the model's own folder are read, and never the network; copy it there";

/// Finds the file `name`, relative to `from`, which is `model` or a file that this function has found.
pub fn find(model: &Path, from: &Path, name: &str) -> CliResult<PathBuf> {
    let name: String = name.replace('\\', "/");
    let folder: PathBuf = folder_of(model).canonicalize()?;
    let start: PathBuf = folder_of(from).canonicalize()?;
    // A name that climbs out is refused before the file system hears of it.
    let mut depth: usize = start.strip_prefix(&folder).map_or(0, |below| below.components().count());
    for step in name.split('/').filter(|&step| !matches!(step, "" | ".")) {
        depth = if step == ".." { depth.checked_sub(1).ok_or(OUTSIDE)? } else { depth + 1 };
    }
    if name.starts_with('/') || name.contains(':') {
        return Err(OUTSIDE.into());
    }
    // A link may lead out too, unless the model itself is a link to the same folder.
    let path: PathBuf = start.join(name).canonicalize()?;
    if !path.starts_with(&folder) && !path.starts_with(folder_of(&model.canonicalize()?)) {
        return Err(OUTSIDE.into());
    }
    if !path.is_file() {
        return Err("it is not a regular file".into());
    }
    Ok(path)
}

/// The image in a file that [`find`] has found.
pub fn image_at(path: &Path) -> Image {
    let mut start: Vec<u8> = Vec::new();
    let is_read: bool = std::fs::File::open(path).and_then(|file| file.take(16).read_to_end(&mut start)).is_ok();
    Image::File(path.to_owned(), media_type(&start).filter(|_| is_read))
}
