//! Writes the .mtl file beside an OBJ.

use super::image_files::{ImageFiles, free_name};
use crate::formats::pending_file::PendingFile;
use crate::model::kept::Kept;
use crate::model::material::{Definition, Image, Material, MtlLine};
use crate::support::digits::Shortest;
use crate::support::result::CliResult;
use crate::support::text::single_line_name;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::path::Path;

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
    let mut images = ImageFiles::beside(obj, kept.model)?;
    let is_free = |name: &str| !pending_files.iter().any(|pending| pending.path() == images.folder.join(name));
    let file_name: String = free_name(&format!("{}.mtl", images.stem), &mut 0, is_free);
    let mut pending = PendingFile::new(&images.folder.join(&file_name))?;
    // Other models may rely on the library that this replaces.
    if kept.model.libraries.iter().any(|library| library == pending.path()) {
        used.extend((0..kept.model.materials.len()).map(Some));
    }

    let mut library = Library { file_name, names: BTreeMap::new() };
    let mut taken: BTreeSet<String> = BTreeSet::new();
    let mut use_counts: BTreeMap<String, u64> = BTreeMap::new();
    let mut text = String::from("# wgpu-clip\n");
    for &number in used.iter().filter(|number| number.is_some()).chain(used.get(&None)) {
        let material: Option<&Material> = number.map(|number| &kept.model.materials[number]);
        let made_up = || number.map_or("default".to_owned(), |number| format!("material_{number}"));
        let wanted: String =
            single_line_name(&material.and_then(|material| material.name.clone()).unwrap_or_else(made_up));
        let name: String =
            free_name(&wanted, use_counts.entry(wanted.clone()).or_default(), |name| taken.insert(name.to_owned()));
        writeln!(text, "\nnewmtl {name}")?;
        if let Some(material) = material {
            write_material(material, &mut images, pending_files, &mut text)?;
        }
        library.names.insert(number, name);
    }
    pending.fill(|out| out.write_all(text.as_bytes()))?;
    pending_files.push(pending);
    Ok(Some(library))
}

fn write_material(
    material: &Material,
    images: &mut ImageFiles,
    pending_files: &mut Vec<PendingFile>,
    text: &mut String,
) -> CliResult<()> {
    match (&material.definition, material.color) {
        (Definition::Mtl(lines), _) => {
            for MtlLine { text: start, image } in lines {
                match image {
                    Some((_, Some(path))) => {
                        writeln!(text, "{start} {}", images.name_of(&Image::File(path.clone(), None), pending_files)?)?
                    }
                    Some((name, None)) => writeln!(text, "{start} {name}")?,
                    None => writeln!(text, "{start}")?,
                }
            }
        }
        (Definition::Gltf(_), Some(color)) => {
            let [red, green, blue, alpha] = color.map(Shortest);
            writeln!(text, "Kd {red} {green} {blue}\nd {alpha}")?;
            if let Some(image) = &material.image {
                writeln!(text, "map_Kd {}", images.name_of(image, pending_files)?)?;
            }
        }
        (Definition::Gltf(_), None) => {}
    }
    Ok(())
}
