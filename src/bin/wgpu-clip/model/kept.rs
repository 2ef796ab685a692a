//! What is left of a model after a cut, and how that lies in the world.

use super::bounds::Bounds;
use super::normals::face_normals;
use super::scene_graph::{Model, Part};
use super::submesh::{Kind, NORMAL, Submesh};
use glam::{DMat3, DVec3, Vec3};

/// What is left of one part.
pub enum PartState {
    Whole,
    /// The submeshes that are left. Their positions are in the world, and their attributes and winding are still the
    /// mesh's own.
    Cut(Vec<Submesh>),
    Removed,
}

pub struct Kept<'m> {
    pub model: &'m Model,
    /// What is left of each of the model's parts.
    pub states: Vec<PartState>,
}

impl<'m> Kept<'m> {
    pub fn whole(model: &'m Model) -> Self {
        Self { model, states: model.parts.iter().map(|_| PartState::Whole).collect() }
    }

    /// The submeshes that are left of a part: in the mesh's space if the part is whole, and otherwise in the world.
    pub fn submeshes_of(&self, part: usize) -> &[Submesh] {
        match &self.states[part] {
            PartState::Whole => &self.model.meshes[self.model.parts[part].mesh].submeshes,
            PartState::Cut(submeshes) => submeshes,
            PartState::Removed => &[],
        }
    }

    pub fn submeshes(&self) -> impl Iterator<Item = &Submesh> + Clone {
        (0..self.states.len()).flat_map(|part| self.submeshes_of(part))
    }

    pub fn count(&self, kind: Kind) -> usize {
        self.submeshes().filter(|submesh| submesh.kind == kind).map(Submesh::count).sum()
    }

    pub fn placed_part(&self, number: usize) -> impl Iterator<Item = PlacedSubmesh<'_>> {
        let part: &Part = &self.model.parts[number];
        let is_in_world: bool = matches!(self.states[number], PartState::Cut(_));
        self.submeshes_of(number).iter().map(move |submesh| PlacedSubmesh::new(self.model, part, submesh, is_in_world))
    }

    pub fn placed(&self) -> impl Iterator<Item = PlacedSubmesh<'_>> {
        (0..self.states.len()).flat_map(|part| self.placed_part(part))
    }

    pub fn bounds(&self) -> Bounds {
        self.placed().map(|placed| Bounds::of(placed.positions())).fold(Bounds::EMPTY, Bounds::union)
    }
}

/// A submesh as it is placed in the world.
pub struct PlacedSubmesh<'a> {
    pub model: &'a Model,
    pub part: &'a Part,
    pub submesh: &'a Submesh,
    is_in_world: bool,
    /// The matrix that transforms normals, or `None` if the part is not moved.
    turn: Option<DMat3>,
}

impl<'a> PlacedSubmesh<'a> {
    fn new(model: &'a Model, part: &'a Part, submesh: &'a Submesh, is_in_world: bool) -> Self {
        let turn: Option<DMat3> = part.is_moved().then(|| part.to_world.matrix3.inverse().transpose());
        Self { model, part, submesh, is_in_world, turn }
    }

    pub fn vertex_count(&self) -> usize {
        self.submesh.positions.len()
    }

    /// The position of a vertex. No coordinate is -0, which a reader that compares bits would take for another point.
    pub fn position(&self, vertex: usize) -> DVec3 {
        let position: DVec3 = self.submesh.positions[vertex];
        (if self.is_in_world { position } else { self.part.place(position) }) + 0.0
    }

    pub fn positions(&self) -> impl Iterator<Item = DVec3> {
        (0..self.vertex_count()).map(|vertex| self.position(vertex))
    }

    /// The corners of each triangle, wound as they face in the world.
    pub fn triangles(&self) -> impl Iterator<Item = [usize; 3]> {
        let is_mirrored: bool = self.part.is_mirrored();
        let indices: &[u32] = if self.submesh.kind == Kind::Triangles { &self.submesh.indices } else { &[] };
        let wound =
            move |&[a, b, c]: &[u32; 3]| if is_mirrored { [a, c, b] } else { [a, b, c] }.map(|index| index as usize);
        indices.as_chunks().0.iter().map(wound)
    }

    pub fn triangle_positions(&self) -> impl Iterator<Item = [DVec3; 3]> {
        self.triangles().map(|corners| corners.map(|vertex| self.position(vertex)))
    }

    pub fn surface_or_caps(&self, are_caps: bool) -> impl Iterator<Item = [usize; 3]> {
        let (skipped, count) =
            if are_caps { (self.first_cap(), self.submesh.cap_count) } else { (0, self.first_cap()) };
        self.triangles().skip(skipped).take(count)
    }

    /// The number of the first cap triangle.
    pub fn first_cap(&self) -> usize {
        self.submesh.count() - self.submesh.cap_count
    }

    pub fn normal(&self, vertex: usize) -> Option<[f32; 3]> {
        let normal: [f32; 3] = self.submesh.attribute(NORMAL)?.get(vertex);
        Some(
            self.turn
                .map_or(normal, |turn| (turn * Vec3::from(normal).as_dvec3()).normalize_or(DVec3::Z).as_vec3().into()),
        )
    }

    pub fn face_normals(&self) -> Vec<[f32; 3]> {
        let triangles = self.triangles().map(|corners| (corners, corners.map(|vertex| self.position(vertex))));
        face_normals(self.vertex_count(), triangles)
    }

    /// The main UVs, with v from the bottom of the image. The texture's transform is applied to them if `is_baked`.
    pub fn uvs(&self, is_baked: bool) -> Option<impl Iterator<Item = [f32; 2]>> {
        let (uvs, map) = self.model.main_uvs(self.submesh)?;
        let placed = uvs.values.as_chunks().0.iter().map(move |&uv| if is_baked { map.apply(uv) } else { uv });
        Some(placed.map(|[u, v]| [u, if self.model.counts_v_from_top() { 1.0 - v } else { v }]))
    }

    /// The colour of a vertex, in sRGB.
    pub fn color(&self, vertex: usize) -> Option<[f32; 4]> {
        self.model.vertex_color(self.submesh, vertex)
    }
}
