//! Puts the images that an OBJ or a PLY names beside it, and never over another file.

use crate::formats::input::{folder_of, read_file};
use crate::formats::limits::MAX_FILE_BYTES;
use crate::formats::media_type::extension_of;
use crate::formats::pending_file::PendingFile;
use crate::model::material::Image;
use crate::model::scene_graph::Model;
use crate::support::result::CliResult;
use crate::support::text::single_line_name;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub struct ImageFiles<'a> {
    model: &'a Model,
    pub folder: PathBuf,
    /// The output's name without its extension, and without the spaces at which some readers split names.
    pub stem: String,
    names: BTreeMap<Image, String>,
    /// The name of each of a glTF's images, by the address of its bytes, which several may share.
    embedded_names: BTreeMap<*const u8, String>,
}

impl<'a> ImageFiles<'a> {
    pub fn beside(output: &Path, model: &'a Model) -> CliResult<Self> {
        let stem: String = single_line_name(&output.file_stem().unwrap_or_default().to_string_lossy());
        let (folder, stem) = (folder_of(output).canonicalize()?, stem.replace([' ', '#', ':'], "_"));
        Ok(Self { model, folder, stem, names: BTreeMap::new(), embedded_names: BTreeMap::new() })
    }

    /// The name by which the output refers to an image. One that is not in or below its folder is written there.
    pub fn name_of(&mut self, image: &Image, pending_files: &mut Vec<PendingFile>) -> CliResult<String> {
        if let Some(name) = self.names.get(image) {
            return Ok(name.clone());
        }
        let name: String = match image {
            Image::File(path, _) => match path.strip_prefix(&self.folder) {
                Ok(below) => below.to_string_lossy().replace('\\', "/"),
                Err(_) => {
                    let wanted: String = single_line_name(&path.file_name().unwrap_or_default().to_string_lossy());
                    self.write(&wanted, &read_file(path, MAX_FILE_BYTES)?, pending_files)?
                }
            },
            &Image::Embedded(number) => self.extract(number, pending_files)?,
        };
        self.names.insert(image.clone(), name.clone());
        Ok(name)
    }

    fn extract(&mut self, number: usize, pending_files: &mut Vec<PendingFile>) -> CliResult<String> {
        let image = self.model.gltf.as_ref().and_then(|gltf| gltf.images.get(number)?.as_ref());
        let (media_type, bytes): &(&str, Arc<[u8]>) = image.ok_or_else(|| format!("image {number} was not read"))?;
        if let Some(name) = self.embedded_names.get(&bytes.as_ptr()) {
            return Ok(name.clone());
        }
        let name: String =
            self.write(&format!("{}_{number}.{}", self.stem, extension_of(media_type)), bytes, pending_files)?;
        self.embedded_names.insert(bytes.as_ptr(), name.clone());
        Ok(name)
    }

    /// Writes a file, unless it is there already. Returns its name, which differs from `wanted` if that is taken.
    fn write(&self, wanted: &str, bytes: &[u8], pending_files: &mut Vec<PendingFile>) -> CliResult<String> {
        let is_free = |name: &str| {
            let target: PathBuf = self.folder.join(name);
            let is_a_copy = || target.is_file() && std::fs::read(&target).is_ok_and(|other| other == bytes);
            !pending_files.iter().any(|pending| pending.path() == target)
                && (target.symlink_metadata().is_err() || is_a_copy())
        };
        let name: String = free_name(wanted, &mut 0, is_free);
        if !self.folder.join(&name).exists() {
            let mut pending = PendingFile::new(&self.folder.join(&name))?;
            pending.fill(|out| out.write_all(bytes))?;
            pending_files.push(pending);
        }
        Ok(name)
    }
}

/// Returns `wanted` if that name is free, and otherwise the first free name that has a number before it. `tried_count`
/// lets many calls for one name each go on where the last one ended.
pub fn free_name(wanted: &str, tried_count: &mut u64, mut is_free: impl FnMut(&str) -> bool) -> String {
    loop {
        *tried_count += 1;
        let name: String = if *tried_count == 1 { wanted.to_owned() } else { format!("{tried_count}_{wanted}") };
        if is_free(&name) {
            return name;
        }
    }
}
