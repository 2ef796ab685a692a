//! Writes what a cut kept as a mesh file.
//!
//! [`MeshFile`] picks a writer by the extension. There is one module for each format, and [`losses`] names what the
//! chosen format cannot hold. An OBJ gets an [`mtl`] file, and both it and a PLY get their [`image_files`].

mod format;
mod glb;
mod image_files;
mod losses;
mod material_losses;
mod mtl;
mod obj;
mod ply;
mod stl;

use crate::formats::input::extension;
use crate::formats::pending_file::PendingFile;
use crate::model::kept::Kept;
use crate::support::result::CliResult;
use format::Format;
use std::path::{Path, PathBuf};

pub struct MeshFile {
    path: PathBuf,
    format: Format,
    pending: PendingFile,
}

impl MeshFile {
    pub fn new(path: &Path) -> CliResult<Self> {
        let format: Format = match extension(path).as_str() {
            "obj" => Format::Obj,
            "stl" => Format::Stl,
            "ply" => Format::Ply,
            "glb" => Format::Glb,
            other => {
                let path = path.display();
                return Err(
                    format!("{path}: the extension {other:?} cannot be written; use obj, stl, ply or glb").into()
                );
            }
        };
        Ok(Self { path: path.to_owned(), format, pending: PendingFile::new(path)? })
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        self.pending.path() == other.pending.path()
    }

    /// Writes the file, and adds it to `pending_files` after any that it refers to. `name` is for a part that has none.
    pub fn fill(
        mut self,
        kept: &Kept,
        name: &str,
        pending_files: &mut Vec<PendingFile>,
        notes: &mut Vec<String>,
    ) -> CliResult<()> {
        notes.extend(losses::notes(self.format, kept));
        match self.format {
            Format::Obj => {
                let library: Option<mtl::Library> = mtl::write(kept, &self.path, pending_files)?;
                self.pending.fill(|out| obj::write(kept, name, library.as_ref(), out))?;
            }
            Format::Stl => self.pending.fill(|out| stl::write(kept, out))?,
            Format::Ply => {
                let textures = ply::Textures::new(kept, &self.path, pending_files)?;
                self.pending.fill(|out| ply::write(kept, &textures, out))?;
            }
            Format::Glb => self.pending.fill(|out| glb::write(kept, name, out))?,
        }
        pending_files.push(self.pending);
        Ok(())
    }
}
