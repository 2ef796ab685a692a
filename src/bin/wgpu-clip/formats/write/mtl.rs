//! Writes the .mtl file beside an OBJ, and copies the images that it names.

use crate::formats::input::{folder_of, read_file};
use crate::formats::limits::MAX_FILE_BYTES;
use crate::formats::pending_file::PendingFile;
use crate::model::kept::Kept;
use crate::model::material::{Definition, Material, MtlLine};
use crate::support::digits::Shortest;
use crate::support::result::CliResult;
use crate::support::text::single_line_name;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::path::{Path, PathBuf};

pub struct Library {
    pub file_name: String,
    /// The name of each material, by its index. An OBJ cannot go back to having no material, so `None` gets a name too.
    pub names: BTreeMap<Option<usize>, String>,
}

/// Writes the library. Returns `None` if no submesh has a material.
pub fn write(kept: &Kept, obj: &Path, pending_files: &mut Vec<PendingFile>) -> CliResult<Option<Library>> {
    let mut used: BTreeSet<Option<usize>> = kept.submeshes().map(|submesh| submesh.material).collect();
    if used.iter().all(Option::is_none) {
        return Ok(None);
    }
    // Readers split the names of libraries at spaces.
    let stem: String =
        single_line_name(&obj.file_stem().unwrap_or_default().to_string_lossy()).replace([' ', '#', ':'], "_");
    let folder: PathBuf = folder_of(obj).canonicalize()?;
    let file_name: String = free_name(&format!("{stem}.mtl"), |name| {
        !pending_files.iter().any(|pending| pending.path() == folder.join(name))
    });
    let mut pending = PendingFile::new(&folder.join(&file_name))?;
    // Other models may rely on the library that this replaces.
    if kept.model.libraries.iter().any(|library| library == pending.path()) {
        used.extend((0..kept.model.materials.len()).map(Some));
    }

    let mut library = Library { file_name, names: BTreeMap::new() };
    let mut taken: BTreeSet<String> = BTreeSet::new();
    let mut images = Images { folder: &folder, pending_files, names: BTreeMap::new() };
    let mut text = String::from("# wgpu-clip\n");
    for &number in used.iter().filter(|number| number.is_some()).chain(used.get(&None)) {
        let material: Option<&Material> = number.map(|number| &kept.model.materials[number]);
        let made_up = || number.map_or("default".to_owned(), |number| format!("material_{number}"));
        let wanted: String =
            single_line_name(&material.and_then(|material| material.name.clone()).unwrap_or_else(made_up));
        let name: String = free_name(&wanted, |name| taken.insert(name.to_owned()));
        writeln!(text, "\nnewmtl {name}")?;
        if let Some(material) = material {
            write_material(material, &mut images, &mut text)?;
        }
        library.names.insert(number, name);
    }
    pending.fill(|out| out.write_all(text.as_bytes()))?;
    pending_files.push(pending);
    Ok(Some(library))
}

/// Returns `wanted` if that name is free, and otherwise the first free name that has a number before it.
fn free_name(wanted: &str, mut is_free: impl FnMut(&str) -> bool) -> String {
    let mut names = std::iter::once(wanted.to_owned()).chain((2_u64..).map(|number| format!("{number}_{wanted}")));
    names.find(|name| is_free(name)).unwrap_or_default()
}

fn write_material(material: &Material, images: &mut Images, text: &mut String) -> CliResult<()> {
    match (&material.definition, material.color) {
        (Definition::Mtl(lines), _) => {
            for MtlLine { text: start, image } in lines {
                match image {
                    Some((_, Some(path))) => writeln!(text, "{start} {}", images.name_of(path)?)?,
                    Some((name, None)) => writeln!(text, "{start} {name}")?,
                    None => writeln!(text, "{start}")?,
                }
            }
        }
        (Definition::Gltf(_), Some(color)) => {
            let [red, green, blue, alpha] = color.map(Shortest);
            writeln!(text, "Kd {red} {green} {blue}\nd {alpha}")?;
        }
        (Definition::Gltf(_), None) => {}
    }
    Ok(())
}

struct Images<'a> {
    folder: &'a Path,
    pending_files: &'a mut Vec<PendingFile>,
    names: BTreeMap<PathBuf, String>,
}

impl Images<'_> {
    /// The name by which the library refers to an image. An image outside the folder is copied into it, but never over
    /// another file.
    fn name_of(&mut self, path: &Path) -> CliResult<String> {
        if let Ok(below) = path.strip_prefix(self.folder) {
            return Ok(below.to_string_lossy().replace('\\', "/"));
        }
        if let Some(name) = self.names.get(path) {
            return Ok(name.clone());
        }
        let bytes: Vec<u8> = read_file(path, MAX_FILE_BYTES)?;
        let is_free = |name: &str| {
            let target: PathBuf = self.folder.join(name);
            let is_a_copy = || target.is_file() && std::fs::read(&target).is_ok_and(|other| other == bytes);
            !self.pending_files.iter().any(|pending| pending.path() == target)
                && (target.symlink_metadata().is_err() || is_a_copy())
        };
        let name: String =
            free_name(&single_line_name(&path.file_name().unwrap_or_default().to_string_lossy()), is_free);
        if !self.folder.join(&name).exists() {
            let mut pending = PendingFile::new(&self.folder.join(&name))?;
            pending.fill(|out| out.write_all(&bytes))?;
            self.pending_files.push(pending);
        }
        self.names.insert(path.to_owned(), name.clone());
        Ok(name)
    }
}
