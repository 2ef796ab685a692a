//! Writes Wavefront OBJ. Positions are shared across seams, so a closed mesh is closed by its indices too.

use super::mtl::Library;
use crate::model::kept::{Kept, PlacedSubmesh};
use crate::model::scene_graph::{Model, Node, Part};
use crate::model::submesh::{COLOR, Kind, WHITE};
use crate::support::digits::{Coordinate, Shortest};
use crate::support::text::single_line_name;
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;
use std::hash::Hash;
use std::io::{Result, Write};

pub fn write(kept: &Kept, name: &str, library: Option<&Library>, out: &mut dyn Write) -> Result<()> {
    writeln!(out, "# wgpu-clip")?;
    if let Some(library) = library {
        writeln!(out, "mtllib {}", library.file_name)?;
    }
    let mut lists =
        Lists { has_colors: kept.submeshes().any(|submesh| submesh.attribute(COLOR).is_some()), ..Lists::default() };
    let mut smoothing_group: u32 = 0;
    let mut names = Names::new(kept.model, name);
    for (number, part) in
        kept.model.parts.iter().enumerate().filter(|&(number, _)| !kept.submeshes_of(number).is_empty())
    {
        names.write(number, part, out)?;
        for placed in kept.placed_part(number) {
            let corners: Vec<Corner> = lists.add(&placed, out)?;
            if let Some(material) = library.and_then(|library| library.names.get(&placed.submesh.material)) {
                writeln!(out, "usemtl {material}")?;
            }
            write_elements(&placed, &corners, &mut smoothing_group, out)?;
        }
    }
    Ok(())
}

/// Writes the `o` and `g` lines.
struct Names<'a> {
    model: &'a Model,
    file: &'a str,
    /// The object of each group.
    objects: FxHashMap<usize, usize>,
    current_object: Option<usize>,
}

impl<'a> Names<'a> {
    fn new(model: &'a Model, file: &'a str) -> Self {
        let children = model
            .nodes
            .iter()
            .enumerate()
            .flat_map(|(parent, node)| node.children.iter().map(move |&child| (child, parent)));
        let objects = children.filter(|&(child, _)| model.nodes[child].is_group).collect();
        Self { model, file, objects, current_object: None }
    }

    fn write(&mut self, number: usize, part: &Part, out: &mut dyn Write) -> Result<()> {
        let node: &Node = &self.model.nodes[part.node];
        let own: String = single_line_name(&self.model.name_to_write(number, self.file));
        if !node.is_group {
            self.current_object = Some(part.node);
            return writeln!(out, "o {own}");
        }
        let object: Option<usize> = self.objects.get(&part.node).copied();
        if let Some(object) = object.filter(|_| object != self.current_object) {
            writeln!(out, "o {}", single_line_name(self.model.nodes[object].name.as_deref().unwrap_or(self.file)))?;
        }
        self.current_object = object;
        writeln!(out, "g {own}")
    }
}

/// A vertex's indices in the `v`, `vt` and `vn` lists, which count from 1.
struct Corner {
    position: u32,
    uv: Option<u32>,
    normal: Option<u32>,
}

/// The index of each value that has been written as `v`, `vt` or `vn`, keyed by its bits.
#[derive(Default)]
struct Lists {
    has_colors: bool,
    positions: FxHashMap<([u64; 3], [u32; 3]), u32>,
    uvs: FxHashMap<[u32; 2], u32>,
    normals: FxHashMap<[u32; 3], u32>,
}

impl Lists {
    /// Writes those positions, UVs and normals of a submesh that the file does not have yet.
    fn add(&mut self, placed: &PlacedSubmesh, out: &mut dyn Write) -> Result<Vec<Corner>> {
        let mut corners: Vec<Corner> = Vec::with_capacity(placed.vertex_count());
        self.positions.reserve(placed.vertex_count());
        for (vertex, position) in placed.positions().enumerate() {
            let [red, green, blue, _] = placed.color(vertex).unwrap_or(WHITE);
            let key = (position.to_array().map(f64::to_bits), [red, green, blue].map(f32::to_bits));
            let position: u32 = place_in(&mut self.positions, key, || {
                let [x, y, z] =
                    [0, 1, 2].map(|axis| Coordinate { value: position[axis], origin: placed.part.origin[axis] });
                write!(out, "v {x} {y} {z}")?;
                end_line(&[red, green, blue][..if self.has_colors { 3 } else { 0 }], out)
            })?;
            corners.push(Corner { position, uv: None, normal: None });
        }
        // The material of an OBJ is written as it was read, with the transform of its texture.
        let uvs = placed.uvs(placed.model.gltf.is_some()).filter(|_| placed.submesh.kind != Kind::Points);
        for (corner, uv) in corners.iter_mut().zip(uvs.into_iter().flatten()) {
            corner.uv = Some(add_floats(&mut self.uvs, "vt", uv, out)?);
        }
        for (vertex, corner) in corners.iter_mut().enumerate().filter(|_| placed.submesh.kind == Kind::Triangles) {
            corner.normal =
                placed.normal(vertex).map(|normal| add_floats(&mut self.normals, "vn", normal, out)).transpose()?;
        }
        Ok(corners)
    }
}

fn place_in<K: Hash + Eq>(list: &mut FxHashMap<K, u32>, key: K, write_new: impl FnOnce() -> Result<()>) -> Result<u32> {
    let next = list.len() as u32 + 1;
    match list.entry(key) {
        Entry::Occupied(known) => Ok(*known.get()),
        Entry::Vacant(new) => write_new().map(|()| *new.insert(next)),
    }
}

fn add_floats<const N: usize>(
    list: &mut FxHashMap<[u32; N], u32>,
    keyword: &str,
    floats: [f32; N],
    out: &mut dyn Write,
) -> Result<u32> {
    place_in(list, floats.map(f32::to_bits), || {
        write!(out, "{keyword}")?;
        end_line(&floats, out)
    })
}

fn end_line(floats: &[f32], out: &mut dyn Write) -> Result<()> {
    for &float in floats {
        write!(out, " {}", Shortest(float))?;
    }
    writeln!(out)
}

/// Writes a submesh's elements. `current_group` is the smoothing group that the file is in.
fn write_elements(
    placed: &PlacedSubmesh,
    corners: &[Corner],
    current_group: &mut u32,
    out: &mut dyn Write,
) -> Result<()> {
    let kind: Kind = placed.submesh.kind;
    let mut indices: Vec<u32> = placed.submesh.indices.clone();
    if placed.part.is_mirrored() {
        kind.flip_winding(&mut indices);
    }
    let keyword: &str = match kind {
        Kind::Triangles => "f",
        Kind::Lines => "l",
        Kind::Points => "p",
    };
    for (number, element) in indices.chunks(kind.corner_count()).enumerate() {
        let group: u32 = placed.submesh.smoothing_groups.get(number).copied().unwrap_or(0);
        if std::mem::replace(current_group, group) != group {
            writeln!(out, "s {}", if group == 0 { "off".to_owned() } else { group.to_string() })?;
        }
        out.write_all(keyword.as_bytes())?;
        for &Corner { position, uv, normal } in element.iter().map(|&index| &corners[index as usize]) {
            match (uv, normal) {
                (Some(uv), Some(normal)) => write!(out, " {position}/{uv}/{normal}")?,
                (Some(uv), None) => write!(out, " {position}/{uv}")?,
                (None, Some(normal)) => write!(out, " {position}//{normal}")?,
                (None, None) => write!(out, " {position}")?,
            }
        }
        writeln!(out)?;
    }
    Ok(())
}
