//! Writes files whole or not at all.

mod glb;
mod obj;
mod ply;
mod stl;
pub mod svg;

use crate::Outcome;
use crate::model::{LINES, Model, POINTS};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// A file that takes its name only in [`Self::commit`]. Until then, whatever has that name is untouched.
pub struct Draft {
    path: PathBuf,
    file: NamedTempFile,
}

fn about(path: &Path) -> impl Fn(io::Error) -> String {
    move |error| format!("{}: cannot write it: {}", path.display(), error.kind())
}

impl Draft {
    /// Made before the work starts, so that a path that cannot be written fails at once.
    pub fn new(path: &Path) -> Outcome<Self> {
        // A link stays a link, and its target is replaced.
        let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let existing = std::fs::metadata(&target).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file() || metadata.permissions().readonly()) {
            return Err(format!("{}: cannot write it: it is read-only, or not a regular file", path.display()).into());
        }
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let file = tempfile::Builder::new()
            .prefix(".wgpu-clip")
            .make_in(folder, |name| std::fs::File::create_new(name))
            .map_err(about(path))?;
        if let Some(metadata) = existing {
            file.as_file().set_permissions(metadata.permissions()).map_err(about(path))?;
        }
        Ok(Self { path: target, file })
    }

    pub fn fill(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome<()> {
        let mut out = BufWriter::new(self.file.as_file());
        let written = write(&mut out).and_then(|()| out.flush()).and_then(|()| out.get_ref().sync_all());
        Ok(written.map_err(|error| format!("{}: cannot write it: {error}", self.path.display()))?)
    }

    pub fn commit(self) -> Outcome<()> {
        self.file.persist(&self.path).map_err(|failure| about(&self.path)(failure.error))?;
        Ok(())
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum MeshFormat {
    Obj,
    Stl,
    Ply,
    Glb,
}

impl MeshFormat {
    pub fn of(path: &Path) -> Outcome<Self> {
        Ok(match crate::read::extension(path).as_str() {
            "obj" => Self::Obj,
            "stl" => Self::Stl,
            "ply" => Self::Ply,
            "glb" => Self::Glb,
            other => {
                return Err(format!(
                    "{}: the extension {other:?} cannot be written; use obj, stl, ply or glb",
                    path.display()
                )
                .into());
            }
        })
    }

    pub fn write(self, model: &Model, name: &str, out: &mut dyn Write) -> io::Result<()> {
        match self {
            Self::Obj => obj::write(model, name, out),
            Self::Stl => stl::write(model, out),
            Self::Ply => ply::write(model, out),
            Self::Glb => glb::write(model, name, out),
        }
    }

    /// What the model has and this format cannot hold.
    pub fn leaves_out(self, model: &Model) -> Vec<&'static str> {
        let (is_stl, has_points) = (self == Self::Stl, model.count(POINTS) > 0);
        let has_only_points = model.indices[1..].iter().all(Vec::is_empty);
        let losses = [
            (is_stl && model.has.normals, "vertex normals (STL has one for each face)"),
            (is_stl && model.has.uvs, "UVs (STL has none)"),
            (is_stl && model.has.colors, "colours (STL has none)"),
            (is_stl && model.count(LINES) > 0, "lines (STL has none)"),
            (is_stl && has_points, "points (STL has none)"),
            (
                self == Self::Ply && has_points && !has_only_points,
                "points (beside faces or edges, PLY keeps them only as unused vertices)",
            ),
            (self == Self::Obj && model.has.normals && model.count(LINES) > 0, "the normals of lines (OBJ has none)"),
            (
                self == Self::Obj && (model.has.normals || model.has.uvs) && has_points,
                "the normals and UVs of points (OBJ has none)",
            ),
            (self == Self::Obj && model.vertices.iter().any(|vertex| vertex.color[3] < 1.0), "alpha (OBJ has none)"),
        ];
        losses.into_iter().filter(|loss| loss.0).map(|loss| loss.1).collect()
    }
}

/// The fewest digits that give the same `f32` back, also to a reader that parses an `f64` first.
struct Shortest(f32);

impl std::fmt::Display for Shortest {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let digits = self.0.to_string();
        if digits.parse::<f64>().is_ok_and(|wide| wide as f32 == self.0) {
            f.write_str(&digits)
        } else {
            f64::from(self.0).fmt(f)
        }
    }
}

/// Indices for the distinct values among `items`, in the order of their first use.
fn distinct<const N: usize>(items: impl Iterator<Item = [f32; N]>) -> (Vec<[f32; N]>, Vec<u32>) {
    let (mut values, mut known) = (Vec::<[f32; N]>::new(), std::collections::HashMap::<[u32; N], u32>::new());
    let index_of = |item: [f32; N]| -> u32 {
        *known.entry(item.map(f32::to_bits)).or_insert_with(|| {
            values.push(item);
            values.len() as u32 - 1
        })
    };
    let indices = items.map(index_of).collect();
    (values, indices)
}

/// Merges vertices that are the same in every respect, as the two copies on a cut edge are.
pub fn weld(model: &mut Model) {
    // Files have both 0 and -0 for one point, and a reader that compares bits would see a crack.
    model.vertices.iter_mut().flat_map(|vertex| &mut vertex.position).for_each(|c| *c += 0.0);
    let (vertices, renumbered) = distinct(model.vertices.iter().map(|&vertex| bytemuck::cast::<_, [f32; 12]>(vertex)));
    model.vertices = bytemuck::cast_vec(vertices);
    model.indices.iter_mut().flatten().for_each(|index| *index = renumbered[*index as usize]);
}
