//! Writes binary little-endian PLY. All caps come last.

use crate::model::kept::{Kept, PlacedSubmesh};
use crate::model::origins::is_f32;
use crate::model::submesh::{COLOR, Kind, NORMAL, UV, WHITE};
use rustc_hash::FxHashMap;
use std::io::{Result, Write};

/// The properties that each vertex is written with.
#[derive(Clone, Copy)]
struct Columns {
    needs_doubles: bool,
    normals: bool,
    uvs: bool,
    colors: bool,
}

pub fn write(kept: &Kept, out: &mut dyn Write) -> Result<()> {
    let has = |name: &str| kept.submeshes().any(|submesh| submesh.attribute(name).is_some());
    let needs_doubles: bool = kept.placed().any(|placed| !placed.positions().all(is_f32));
    let columns = Columns { needs_doubles, normals: has(NORMAL), uvs: has(UV), colors: has(COLOR) };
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

    write_header(kept, columns, distinct.len(), out)?;
    for record in distinct {
        out.write_all(record)?;
    }
    let with_numbers = || {
        let mut rest: &[u32] = &numbers;
        kept.placed().map(move |placed| (rest.split_off(..placed.vertex_count()).unwrap_or_default(), placed))
    };
    for are_caps in [false, true] {
        for (numbers, placed) in with_numbers() {
            for corners in placed.surface_or_caps(are_caps) {
                out.write_all(&[3])?;
                out.write_all(corners.map(|vertex| numbers[vertex].to_le_bytes()).as_flattened())?;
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

fn write_header(kept: &Kept, columns: Columns, vertex_count: usize, out: &mut dyn Write) -> Result<()> {
    writeln!(out, "ply\nformat binary_little_endian 1.0\ncomment wgpu-clip\nelement vertex {vertex_count}")?;
    for (scalar, _, name) in columns.properties() {
        writeln!(out, "property {scalar} {name}")?;
    }
    writeln!(out, "element face {}\nproperty list uchar int vertex_indices", kept.count(Kind::Triangles))?;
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
                records.extend(placed.uv(vertex).unwrap_or_default().map(f32::to_le_bytes).as_flattened());
            }
            if self.colors {
                records.extend(placed.color(vertex).unwrap_or(WHITE).map(|channel| (255.0 * channel).round() as u8));
            }
        }
    }
}
