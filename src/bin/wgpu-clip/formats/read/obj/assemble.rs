//! Looks up the corners of an OBJ file's elements, and makes a mesh for each object or group.

use super::statements::{ABSENT, Batch, Corner, Element, Statements};
use crate::formats::limits::check_count;
use crate::formats::read::builder::{Builder, Vertex};
use crate::model::scene_graph::Model;
use crate::model::submesh::{Kind, Submesh};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

struct Assembler<'a> {
    file: &'a Statements,
    /// For each position, the batch that last used it, its first corner in that batch, and that corner's vertex.
    first_vertices: Vec<Option<(u32, Corner, u32)>>,
    primitive_count: usize,
    /// The first line that names a UV, or a normal, which the file lacks.
    lacking: BTreeMap<&'static str, u32>,
}

pub fn add_meshes(file: &Statements, model: &mut Model) -> Result<(), String> {
    let first_vertices = vec![None; file.vertices.vertex_count()];
    let mut assembler = Assembler { file, first_vertices, primitive_count: 0, lacking: BTreeMap::new() };
    let mut meshes: BTreeMap<usize, Vec<Submesh>> = BTreeMap::new();
    for (number, batch) in (0..).zip(&file.batches).filter(|(_, batch)| !batch.elements.is_empty()) {
        meshes.entry(batch.node).or_default().extend(assembler.submeshes_of(number, batch)?);
    }
    for (node, submeshes) in meshes {
        model.add_mesh(node, submeshes);
    }
    for (what, line) in assembler.lacking {
        model.notes.push(format!("faces name {what} that the file lacks, the first on line {line}; they get none"));
    }
    Ok(())
}

impl Assembler<'_> {
    fn submeshes_of(&mut self, number: u32, batch: &Batch) -> Result<Vec<Submesh>, String> {
        let mut builder = Builder::default();
        // Most positions have one vertex, which `first_vertices` finds without a table.
        let mut others: FxHashMap<Corner, u32> = FxHashMap::default();
        let mut rest: &[Corner] = &batch.corners;
        let mut ids: Vec<u32> = Vec::new();
        for &Element { line, kind, corner_count, smoothing_group } in &batch.elements {
            let located = |cause: String| format!("line {line}: {cause}");
            ids.clear();
            for &corner in rest.split_off(..corner_count as usize).unwrap_or_default() {
                let corner: Corner = self.checked(corner, line).map_err(located)?;
                let mut add = || builder.add_vertex(vertex_of(self.file, corner));
                ids.push(match &mut self.first_vertices[corner.position as usize] {
                    Some((batch, first, id)) if *batch == number && *first == corner => *id,
                    Some((batch, ..)) if *batch == number => *others.entry(corner).or_insert_with(add),
                    slot => slot.insert((number, corner, add())).2,
                });
            }
            match kind {
                Kind::Triangles => builder.add_smooth_face(&ids, smoothing_group).map_err(located)?,
                Kind::Lines => builder.indices[kind].extend(ids.windows(2).flatten()),
                Kind::Points => builder.indices[kind].extend(&ids),
            }
            builder.check_size().map_err(located)?;
        }
        self.primitive_count += builder.primitive_count();
        check_count(self.primitive_count as u64, "primitives")?;
        Ok(builder.into_submeshes(batch.material))
    }

    /// Checks a corner's position index, and drops a UV or a normal that the file lacks.
    fn checked(&mut self, mut corner: Corner, line: u32) -> Result<Corner, String> {
        let Statements { vertices, uvs, normals, .. } = self.file;
        let count: usize = vertices.vertex_count();
        if corner.position as usize >= count {
            return Err(format!("the vertex index {} is out of range; the file has {count}", corner.position + 1));
        }
        for (index, count, what) in [(&mut corner.uv, uvs.len(), "UVs"), (&mut corner.normal, normals.len(), "normals")]
        {
            if *index != ABSENT && *index as usize >= count {
                *index = ABSENT;
                self.lacking.entry(what).or_insert(line);
            }
        }
        Ok(corner)
    }
}

fn vertex_of(file: &Statements, corner: Corner) -> Vertex {
    Vertex {
        uv: file.uvs.get(corner.uv as usize).copied(),
        normal: file.normals.get(corner.normal as usize).copied(),
        ..file.vertices.vertex(corner.position as usize)
    }
}
