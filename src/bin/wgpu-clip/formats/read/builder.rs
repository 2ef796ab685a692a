//! Collects the vertices and primitives of the formats in which any vertex may lack an attribute.

use super::face;
use crate::formats::limits::check_count;
use crate::model::normals::NO_NORMAL;
use crate::model::scene_graph::{Model, Node};
use crate::model::submesh::{Attribute, COLOR, Kind, NORMAL, PerKind, Submesh, UV, WHITE};
use glam::DVec3;

const NO_UV: [f32; 2] = [0.0; 2];
/// A channel that the file does not give. It becomes full once the range of the others is known.
pub const NO_CHANNEL: f32 = f32::NAN;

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
    smoothing_groups: Vec<u32>,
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
        put(&mut self.colors, number, vertex.color, [NO_CHANNEL; 4]);
        number as u32
    }

    pub fn add_face(&mut self, corners: &[u32]) -> Result<(), String> {
        face::add(&self.positions, corners, &mut self.indices[Kind::Triangles])
    }

    /// Adds a face that is in an OBJ smoothing group, where 0 is none.
    pub fn add_smooth_face(&mut self, corners: &[u32], group: u32) -> Result<(), String> {
        let first: usize = self.triangle_count();
        self.add_face(corners)?;
        if group != 0 || !self.smoothing_groups.is_empty() {
            self.smoothing_groups.resize(first, 0);
            self.smoothing_groups.resize(self.triangle_count(), group);
        }
        Ok(())
    }

    pub fn triangle_count(&self) -> usize {
        self.indices[Kind::Triangles].len() / 3
    }

    /// Decides from all the file's colours whether they run to 1, to 255 or to 65,535, and scales them to run to 1. Alpha
    /// may run to 1 whatever the others do.
    pub fn settle_colors(&mut self) {
        let channels =
            || self.colors.iter().flat_map(|color| &color[..3]).copied().filter(|channel| channel.is_finite());
        let are_whole: bool = channels().all(|channel| channel.fract() == 0.0);
        // Colours from 0 to 1 overshoot a little, and those of a light a lot.
        let full: f32 = match channels().fold(0.0, f32::max) {
            512.0.. if are_whole => 65_535.0,
            16.0.. => 255.0,
            2.0.. if are_whole => 255.0,
            _ => 1.0,
        };
        let full_alpha: f32 = if self.colors.iter().any(|color| color[3] > 2.0) { full.max(255.0) } else { 1.0 };
        for color in &mut self.colors {
            for (channel, full) in color.iter_mut().zip([full, full, full, full_alpha]) {
                *channel = if channel.is_nan() { 1.0 } else { *channel / full };
            }
        }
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
        let Self { positions, normals, uvs, mut colors, indices, mut smoothing_groups } = self;
        colors.iter_mut().filter(|color| color[0].is_nan()).for_each(|color| *color = WHITE);
        let mut attributes: Vec<Attribute> = vec![
            attribute(NORMAL, normals, positions.len(), NO_NORMAL),
            attribute(UV, uvs, positions.len(), NO_UV),
            attribute(COLOR, colors, positions.len(), WHITE),
        ];
        attributes.retain(|attribute| !attribute.values.is_empty());
        let all = Submesh { positions, attributes, material, ..Submesh::default() };
        let present = Kind::ALL.into_iter().zip(indices.0).filter(|(_, indices)| !indices.is_empty());
        let submesh_of = |(kind, indices): (Kind, Vec<u32>)| {
            // Triangles are the first kind, and the only one that can have smoothing groups.
            Submesh { smoothing_groups: std::mem::take(&mut smoothing_groups), ..all.with_indices(kind, indices) }
        };
        present.map(submesh_of).collect()
    }

    /// Adds all that was read to the model as one part, for a format that has no parts.
    pub fn into_only_part(self, model: &mut Model) {
        let node: usize = model.add_node(None, Node::default());
        model.add_mesh(node, self.into_submeshes(None));
    }
}
