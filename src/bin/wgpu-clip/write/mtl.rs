//! The .mtl file beside an OBJ, and copies of the images that it names.

use super::obj::plain;
use super::{Draft, Shortest};
use crate::Outcome;
use crate::kept::Kept;
use crate::model::{Definition, Material, MtlLine};
use crate::read::folder_of;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::path::{Path, PathBuf};

pub struct Library {
    pub file_name: String,
    /// By the number of the material. OBJ cannot go back to having none, so `None` gets one too.
    pub names: BTreeMap<Option<usize>, String>,
}

/// `None` if nothing has a material.
pub fn write(kept: &Kept, obj: &Path, drafts: &mut Vec<Draft>) -> Outcome<Option<Library>> {
    let mut used: BTreeSet<Option<usize>> = kept.patches().map(|patch| patch.material).collect();
    if used.iter().all(Option::is_none) {
        return Ok(None);
    }
    // Readers split the names of libraries at spaces.
    let stem: String = plain(&obj.file_stem().unwrap_or_default().to_string_lossy()).replace([' ', '#', ':'], "_");
    let folder: PathBuf = folder_of(obj).canonicalize()?;
    let file_name: String =
        free_name(&format!("{stem}.mtl"), |name| !drafts.iter().any(|draft| draft.path() == folder.join(name)));
    let mut draft = Draft::new(&folder.join(&file_name))?;
    // Other models may rely on the library that this replaces.
    if kept.model.libraries.iter().any(|library| library == draft.path()) {
        used.extend((0..kept.model.materials.len()).map(Some));
    }

    let mut library = Library { file_name, names: BTreeMap::new() };
    let mut taken: BTreeSet<String> = BTreeSet::new();
    let mut images = Images { folder: &folder, drafts, names: BTreeMap::new() };
    let mut text = String::from("# wgpu-clip\n");
    for &number in used.iter().filter(|number| number.is_some()).chain(used.get(&None)) {
        let material: Option<&Material> = number.map(|number| &kept.model.materials[number]);
        let made_up = || number.map_or("default".to_owned(), |number| format!("material_{number}"));
        let wanted: String = plain(&material.and_then(|material| material.name.clone()).unwrap_or_else(made_up));
        let name: String = free_name(&wanted, |name| taken.insert(name.to_owned()));
        writeln!(text, "\nnewmtl {name}")?;
        if let Some(material) = material {
            write_material(material, &mut images, &mut text)?;
        }
        library.names.insert(number, name);
    }
    draft.fill(|out| out.write_all(text.as_bytes()))?;
    drafts.push(draft);
    Ok(Some(library))
}

/// `wanted`, or the first that is free of the same with a number before it.
fn free_name(wanted: &str, mut is_free: impl FnMut(&str) -> bool) -> String {
    let mut names = std::iter::once(wanted.to_owned()).chain((2_u64..).map(|number| format!("{number}_{wanted}")));
    names.find(|name| is_free(name)).unwrap_or_default()
}

fn write_material(material: &Material, images: &mut Images, text: &mut String) -> Outcome<()> {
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
    drafts: &'a mut Vec<Draft>,
    names: BTreeMap<PathBuf, String>,
}

impl Images<'_> {
    /// An image that is not in or below the folder is copied there, but never over another file.
    fn name_of(&mut self, path: &Path) -> Outcome<String> {
        if let Ok(below) = path.strip_prefix(self.folder) {
            return Ok(below.to_string_lossy().replace('\\', "/"));
        }
        if let Some(name) = self.names.get(path) {
            return Ok(name.clone());
        }
        let bytes: Vec<u8> = crate::read::file(path, crate::read::MAX_FILE_BYTES)?;
        let is_free = |name: &str| {
            let target: PathBuf = self.folder.join(name);
            let is_a_copy = || target.is_file() && std::fs::read(&target).is_ok_and(|other| other == bytes);
            !self.drafts.iter().any(|draft| draft.path() == target)
                && (target.symlink_metadata().is_err() || is_a_copy())
        };
        let name: String = free_name(&plain(&path.file_name().unwrap_or_default().to_string_lossy()), is_free);
        if !self.folder.join(&name).exists() {
            let mut draft = Draft::new(&self.folder.join(&name))?;
            draft.fill(|out| out.write_all(&bytes))?;
            self.drafts.push(draft);
        }
        self.names.insert(path.to_owned(), name.clone());
        Ok(name)
    }
}
