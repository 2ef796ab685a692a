//! Writes what is kept as a mesh file, and says what the format had no room for.

mod digits;
mod draft;
mod glb;
mod losses;
mod mtl;
mod obj;
mod ply;
mod stl;
pub mod svg;

pub use digits::{Coordinate, Shortest};
pub use draft::Draft;
pub use obj::plain;

use crate::Outcome;
use crate::kept::Kept;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Obj,
    Stl,
    Ply,
    Glb,
}

pub struct MeshFile {
    path: PathBuf,
    format: Format,
    draft: Draft,
}

impl MeshFile {
    pub fn new(path: &Path) -> Outcome<Self> {
        let format: Format = match crate::read::extension(path).as_str() {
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
        Ok(Self { path: path.to_owned(), format, draft: Draft::new(path)? })
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        self.draft.path() == other.draft.path()
    }

    /// Adds the file to `drafts`, after any that it refers to. `name` is for a part that has none.
    pub fn fill(mut self, kept: &Kept, name: &str, drafts: &mut Vec<Draft>, notes: &mut Vec<String>) -> Outcome<()> {
        notes.extend(losses::notes(self.format, kept));
        match self.format {
            Format::Obj => {
                let library: Option<mtl::Library> = mtl::write(kept, &self.path, drafts)?;
                self.draft.fill(|out| obj::write(kept, name, library.as_ref(), out))?;
            }
            Format::Stl => self.draft.fill(|out| stl::write(kept, out))?,
            Format::Ply => self.draft.fill(|out| ply::write(kept, out))?,
            Format::Glb => self.draft.fill(|out| glb::write(kept, name, out))?,
        }
        drafts.push(self.draft);
        Ok(())
    }
}
