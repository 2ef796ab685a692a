//! Writes binary little-endian PLY. All caps come last.

use super::image_files::ImageFiles;
use crate::formats::pending_file::PendingFile;
use crate::model::kept::{Kept, PlacedSubmesh};
use crate::model::origins::is_f32;
use crate::model::submesh::{COLOR, Kind, NORMAL, Submesh, WHITE};
use crate::support::result::CliResult;
use rustc_hash::FxHashMap;
use std::io::{Result, Write};
use std::path::Path;

/// The properties that each vertex is written with.
#[derive(Clone, Copy)]
struct Columns {
    needs_doubles: bool,
    normals: bool,
    uvs: bool,
    colors: bool,
}

/// The images of the base colour textures, which the header names as MeshLab does.
pub struct Textures {
    names: Vec<String>,
    /// The place of each material's image among the names.
    numbers: FxHashMap<usize, i32>,
    /// Whether the faces differ in their textures, so that each has to name its own.
    are_per_face: bool,
}

impl Textures {
    pub fn new(kept: &Kept, ply: &Path, pending_files: &mut Vec<PendingFile>) -> CliResult<Self> {
        let mut files = ImageFiles::beside(ply, kept.model)?;
        let mut textures = Self { names: Vec::new(), numbers: FxHashMap::default(), are_per_face: false };
        let mut places: FxHashMap<String, i32> = FxHashMap::default();
        for material in kept.submeshes().filter_map(|submesh| submesh.material) {
            let Some(image) = &kept.model.materials[material].image else { continue };
            let place: &mut i32 = places.entry(files.name_of(image, pending_files)?).or_insert_with_key(|name| {
                textures.names.push(name.clone());
                textures.names.len() as i32 - 1
            });
            textures.numbers.insert(material, *place);
        }
        let mut surfaces = kept.submeshes().filter(|submesh| submesh.kind == Kind::Triangles);
        textures.are_per_face = !textures.names.is_empty() && surfaces.any(|submesh| textures.number_of(submesh) != 0);
        Ok(textures)
    }

    /// The number of a submesh's texture, or -1 if it has none.
    fn number_of(&self, submesh: &Submesh) -> i32 {
        submesh.material.and_then(|material| self.numbers.get(&material)).copied().unwrap_or(-1)
    }
}

pub fn write(kept: &Kept, textures: &Textures, out: &mut dyn Write) -> Result<()> {
    let has = |name: &str| kept.submeshes().any(|submesh| submesh.attribute(name).is_some());
    let needs_doubles: bool = kept.placed().any(|placed| !placed.positions().all(is_f32));
    let uvs: bool = kept.submeshes().any(|submesh| kept.model.main_uvs(submesh).is_some());
    let columns = Columns { needs_doubles, normals: has(NORMAL), uvs, colors: has(COLOR) };
    let mut records: Vec<u8> = Vec::new();
    for placed in kept.placed() {
        columns.add_vertices(&placed, &mut records);
    }
    // Vertices that are the same in every respect are written once.
    let mut known: FxHashMap<&[u8], u32> = FxHashMap::default();
    let mut distinct: Vec<&[u8]> = Vec::new();
    let mut numbers: Vec<u32> = Vec::new();
    for record in records.chunks_exact(columns.record_bytes()) {
        numbers.push(*known.entry(record).or_insert_with(|| {
            distinct.push(record);
            distinct.len() as u32 - 1
        }));
    }

    write_header(kept, columns, textures, distinct.len(), out)?;
    for record in distinct {
        out.write_all(record)?;
    }
    let with_numbers = || {
        let mut rest: &[u32] = &numbers;
        kept.placed().map(move |placed| (rest.split_off(..placed.vertex_count()).unwrap_or_default(), placed))
    };
    for are_caps in [false, true] {
        for (numbers, placed) in with_numbers() {
            let uvs: Vec<[f32; 2]> = if textures.are_per_face { uvs_of(&placed) } else { Vec::new() };
            for corners in placed.surface_or_caps(are_caps) {
                out.write_all(&[3])?;
                out.write_all(corners.map(|vertex| numbers[vertex].to_le_bytes()).as_flattened())?;
                if textures.are_per_face {
                    out.write_all(&[6])?;
                    out.write_all(
                        corners.map(|vertex| uvs[vertex].map(f32::to_le_bytes)).as_flattened().as_flattened(),
                    )?;
                    out.write_all(&textures.number_of(placed.submesh).to_le_bytes())?;
                }
            }
        }
    }
    for (numbers, placed) in with_numbers().filter(|(_, placed)| placed.submesh.kind == Kind::Lines) {
        for &vertex in &placed.submesh.indices {
            out.write_all(&numbers[vertex as usize].to_le_bytes())?;
        }
    }
    Ok(())
}

/// The UVs of each vertex, or zeros. PLY has no transform of a texture, so that is applied to them.
fn uvs_of(placed: &PlacedSubmesh) -> Vec<[f32; 2]> {
    placed.uvs(true).map_or_else(|| vec![[0.0; 2]; placed.vertex_count()], Iterator::collect)
}

fn write_header(
    kept: &Kept,
    columns: Columns,
    textures: &Textures,
    vertex_count: usize,
    out: &mut dyn Write,
) -> Result<()> {
    writeln!(out, "ply\nformat binary_little_endian 1.0\ncomment wgpu-clip")?;
    for name in &textures.names {
        writeln!(out, "comment TextureFile {name}")?;
    }
    writeln!(out, "element vertex {vertex_count}")?;
    for (scalar, _, name) in columns.properties() {
        writeln!(out, "property {scalar} {name}")?;
    }
    writeln!(out, "element face {}\nproperty list uchar int vertex_indices", kept.count(Kind::Triangles))?;
    if textures.are_per_face {
        writeln!(out, "property list uchar float texcoord\nproperty int texnumber")?;
    }
    if kept.count(Kind::Lines) > 0 {
        writeln!(out, "element edge {}\nproperty int vertex1\nproperty int vertex2", kept.count(Kind::Lines))?;
    }
    writeln!(out, "end_header")
}

impl Columns {
    /// The type, the size in bytes and the name of each property.
    fn properties(self) -> impl Iterator<Item = (&'static str, usize, &'static str)> {
        let groups: [(bool, &str, usize, &str); 5] = [
            (self.needs_doubles, "double", 8, "x y z"),
            (!self.needs_doubles, "float", 4, "x y z"),
            (self.normals, "float", 4, "nx ny nz"),
            (self.uvs, "float", 4, "s t"),
            (self.colors, "uchar", 1, "red green blue alpha"),
        ];
        let present = groups.into_iter().filter(|(is_present, ..)| *is_present);
        present.flat_map(|(_, scalar, size, names)| names.split(' ').map(move |name| (scalar, size, name)))
    }

    fn record_bytes(self) -> usize {
        self.properties().map(|(_, size, _)| size).sum()
    }

    fn add_vertices(self, placed: &PlacedSubmesh, records: &mut Vec<u8>) {
        let lacks_normals: bool = self.normals && placed.submesh.attribute(NORMAL).is_none();
        let of_faces: Vec<[f32; 3]> = if lacks_normals { placed.face_normals() } else { Vec::new() };
        let uvs: Vec<[f32; 2]> = if self.uvs { uvs_of(placed) } else { Vec::new() };
        for (vertex, position) in placed.positions().enumerate() {
            if self.needs_doubles {
                records.extend(position.to_array().map(f64::to_le_bytes).as_flattened());
            } else {
                records.extend(position.as_vec3().to_array().map(f32::to_le_bytes).as_flattened());
            }
            if self.normals {
                records.extend(
                    placed.normal(vertex).unwrap_or_else(|| of_faces[vertex]).map(f32::to_le_bytes).as_flattened(),
                );
            }
            if self.uvs {
                records.extend(uvs[vertex].map(f32::to_le_bytes).as_flattened());
            }
            if self.colors {
                records.extend(placed.color(vertex).unwrap_or(WHITE).map(|channel| (255.0 * channel).round() as u8));
            }
        }
    }
}
