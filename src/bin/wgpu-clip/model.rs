//! The geometry of a mesh file, in world space.

use bytemuck::{Pod, Zeroable};
use glam::{DVec3, Vec3};
use std::collections::BTreeSet;
use wgpu_clip::{Format, Interpolation, Mesh, Topology, VertexLayout};

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Vertex {
    pub position: [f32; 3],
    pub normal: [f32; 3],
    pub uv: [f32; 2],
    pub color: [f32; 4],
}

impl Vertex {
    /// The numbers of two attributes in [`Self::layout`].
    pub const NORMAL: usize = 0;
    pub const UV: usize = 1;

    pub fn at(position: [f32; 3]) -> Self {
        Self { position, normal: [0.0; 3], uv: [0.0; 2], color: [1.0; 4] }
    }

    pub fn layout() -> VertexLayout {
        VertexLayout::xyz(size_of::<Self>() as u32, 0)
            .with_attribute(12, Format::Float32x3, Interpolation::Perspective)
            .with_attribute(24, Format::Float32x2, Interpolation::Perspective)
            .with_attribute(32, Format::Float32x4, Interpolation::Perspective)
    }
}

/// Which attributes came from the file.
#[derive(Clone, Copy, Default)]
pub struct Has {
    pub normals: bool,
    pub uvs: bool,
    pub colors: bool,
    /// glTF counts v from the top of the image, and the other formats from the bottom.
    pub v_from_top: bool,
}

/// The topology of `Model::indices[k]`, whose primitives have `k + 1` corners.
pub const TOPOLOGIES: [Topology; 3] = [Topology::PointList, Topology::LineList, Topology::TriangleList];
pub const KIND_NAMES: [&str; 3] = ["points", "lines", "triangles"];
pub const POINTS: usize = 0;
pub const LINES: usize = 1;
pub const TRIANGLES: usize = 2;

#[derive(Clone, Default)]
pub struct Model {
    pub vertices: Vec<Vertex>,
    pub indices: [Vec<u32>; 3],
    pub has: Has,
    /// What the file holds and this does not, such as "materials".
    pub left_out: BTreeSet<String>,
}

impl Model {
    pub fn mesh(&self, kind: usize) -> Mesh<'_> {
        Mesh::new(&self.vertices).with_indices(&self.indices[kind])
    }

    pub fn count(&self, kind: usize) -> usize {
        self.indices[kind].len() / (kind + 1)
    }

    pub fn position(&self, index: u32) -> Vec3 {
        self.vertices[index as usize].position.into()
    }

    pub fn triangles(&self) -> impl Iterator<Item = [Vec3; 3]> {
        self.indices[TRIANGLES].as_chunks::<3>().0.iter().map(|triangle| triangle.map(|i| self.position(i)))
    }

    /// Adds primitives of one kind, with the vertices that they use.
    pub fn extend(&mut self, kind: usize, vertex_bytes: &[u8], indices: &[u32]) {
        let vertices: &[Vertex] = bytemuck::cast_slice(vertex_bytes);
        let mut renumbered: Vec<Option<u32>> = vec![None; vertices.len()];
        for &index in indices {
            self.indices[kind].push(*renumbered[index as usize].get_or_insert_with(|| {
                self.vertices.push(vertices[index as usize]);
                self.vertices.len() as u32 - 1
            }));
        }
    }

    pub fn leave_out(&mut self, what: &str) {
        self.left_out.insert(what.to_owned());
    }

    /// The least and greatest corner of the finite vertices that are used.
    pub fn bounds(&self) -> Option<[Vec3; 2]> {
        let positions = self.indices.iter().flatten().map(|&i| self.position(i)).filter(|p| p.is_finite());
        positions.map(|p| [p, p]).reduce(|[least, most], [p, _]| [least.min(p), most.max(p)])
    }

    /// Where only part of a file has normals, the rest gets those of its faces.
    pub fn complete_normals(&mut self) {
        let lacks: Vec<bool> = self.vertices.iter().map(|vertex| vertex.normal == [0.0; 3]).collect();
        if !self.has.normals || !lacks.contains(&true) {
            return;
        }
        let mut sums: Vec<DVec3> = vec![DVec3::ZERO; self.vertices.len()];
        for (corners, triangle) in self.indices[TRIANGLES].chunks(3).zip(self.triangles()) {
            corners.iter().for_each(|&i| sums[i as usize] += area_vector(triangle));
        }
        for ((vertex, sum), _) in self.vertices.iter_mut().zip(sums).zip(lacks).filter(|(_, lacks)| *lacks) {
            vertex.normal = sum.normalize_or(DVec3::Z).as_vec3().into();
        }
    }

    pub fn uv(&self, vertex: &Vertex, from_top: bool) -> [f32; 2] {
        if from_top == self.has.v_from_top { vertex.uv } else { [vertex.uv[0], 1.0 - vertex.uv[1]] }
    }
}

/// A triangle's normal, with its area as the length.
pub fn area_vector(triangle: [Vec3; 3]) -> DVec3 {
    let [a, b, c] = triangle.map(|corner| corner.as_dvec3());
    (b - a).cross(c - a) / 2.0
}
