//! Collects the vertices and primitives of the formats in which any vertex may lack an attribute.

use super::face;
use crate::formats::limits::check_count;
use crate::model::scene_graph::{Model, Node};
use crate::model::submesh::{Attribute, COLOR, Kind, NORMAL, PerKind, Submesh, UV, WHITE, face_normals};
use glam::DVec3;

const NO_NORMAL: [f32; 3] = [0.0; 3];
const NO_UV: [f32; 2] = [0.0; 2];

#[derive(Clone, Copy, Default)]
pub struct Vertex {
    pub position: DVec3,
    pub normal: Option<[f32; 3]>,
    pub uv: Option<[f32; 2]>,
    pub color: Option<[f32; 4]>,
}

/// Vertices and primitives as they are read. The list of an attribute ends at the last vertex that has it.
#[derive(Default)]
pub struct Builder {
    positions: Vec<DVec3>,
    normals: Vec<[f32; 3]>,
    uvs: Vec<[f32; 2]>,
    colors: Vec<[f32; 4]>,
    pub indices: PerKind<Vec<u32>>,
}

impl Builder {
    pub fn vertex_count(&self) -> usize {
        self.positions.len()
    }

    pub fn primitive_count(&self) -> usize {
        Kind::ALL.into_iter().map(|kind| self.indices[kind].len() / kind.corner_count()).sum()
    }

    pub fn vertex(&self, number: usize) -> Vertex {
        Vertex {
            position: self.positions[number],
            normal: self.normals.get(number).copied(),
            uv: self.uvs.get(number).copied(),
            color: self.colors.get(number).copied(),
        }
    }

    /// Adds a vertex, and returns its number.
    pub fn add_vertex(&mut self, vertex: Vertex) -> u32 {
        fn put<T: Copy>(list: &mut Vec<T>, number: usize, value: Option<T>, filler: T) {
            if let Some(value) = value {
                list.resize(number, filler);
                list.push(value);
            }
        }
        let number: usize = self.positions.len();
        self.positions.push(vertex.position);
        put(&mut self.normals, number, vertex.normal, NO_NORMAL);
        put(&mut self.uvs, number, vertex.uv, NO_UV);
        put(&mut self.colors, number, vertex.color, WHITE);
        number as u32
    }

    pub fn add_face(&mut self, corners: &[u32]) -> Result<(), String> {
        face::add(&self.positions, corners, &mut self.indices[Kind::Triangles])
    }

    /// Checks the limits on size. A few bytes of a file can add many vertices or primitives, so call this as they come.
    pub fn check_size(&self) -> Result<(), String> {
        check_count(self.vertex_count() as u64, "vertices")?;
        check_count(self.primitive_count() as u64, "primitives")
    }

    /// Makes a submesh for each kind of primitive that there is.
    pub fn into_submeshes(self, material: Option<usize>) -> Vec<Submesh> {
        fn attribute<const N: usize>(name: &str, mut list: Vec<[f32; N]>, count: usize, filler: [f32; N]) -> Attribute {
            list.resize(if list.is_empty() { 0 } else { count }, filler);
            Attribute::new(name, N, list.into_flattened())
        }
        let Self { positions, normals, uvs, colors, indices } = self;
        let mut attributes: Vec<Attribute> = vec![
            attribute(NORMAL, normals, positions.len(), NO_NORMAL),
            attribute(UV, uvs, positions.len(), NO_UV),
            attribute(COLOR, colors, positions.len(), WHITE),
        ];
        attributes.retain(|attribute| !attribute.values.is_empty());
        let all = Submesh { positions, attributes, material, ..Submesh::default() };
        let present = Kind::ALL.into_iter().zip(indices.0).filter(|(_, indices)| !indices.is_empty());
        present.map(|(kind, indices)| with_all_normals(all.with_indices(kind, indices))).collect()
    }

    /// Adds all that was read to the model as one part, for a format that has no parts.
    pub fn into_only_part(self, model: &mut Model) {
        let node: usize = model.add_node(None, Node::default());
        model.add_mesh(node, self.into_submeshes(None));
    }
}

/// Gives each vertex that lacks a normal that of its faces, if other vertices of the submesh have normals.
pub fn with_all_normals(mut submesh: Submesh) -> Submesh {
    let lacks_some = |each: &Attribute| each.name == NORMAL && each.values.as_chunks().0.contains(&NO_NORMAL);
    if let Some(place) = submesh.attributes.iter().position(lacks_some) {
        let triangles = submesh.indices.as_chunks::<3>().0.iter().filter(|_| submesh.kind == Kind::Triangles);
        let vertices = triangles.map(|corners| corners.map(|vertex| vertex as usize));
        let with_positions = vertices.map(|corners| (corners, corners.map(|vertex| submesh.positions[vertex])));
        let of_faces: Vec<[f32; 3]> = face_normals(submesh.positions.len(), with_positions);
        for (normal, of_faces) in submesh.attributes[place].values.as_chunks_mut().0.iter_mut().zip(of_faces) {
            if *normal == NO_NORMAL {
                *normal = of_faces;
            }
        }
    }
    submesh
}
