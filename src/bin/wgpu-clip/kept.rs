//! What is left of a model after a cut, and how that lies in the world.

use crate::model::{Bounds, COLOR, Kind, Model, NORMAL, Part, Patch, UV, face_normals};
use glam::{DMat3, DVec3, Vec3};

/// What is left of one part.
pub enum Share {
    Whole,
    /// Their positions are in the world. Their attributes and their winding are still the mesh's own.
    Cut(Vec<Patch>),
    Removed,
}

pub struct Kept<'m> {
    pub model: &'m Model,
    /// For each of its parts.
    pub shares: Vec<Share>,
}

impl<'m> Kept<'m> {
    pub fn whole(model: &'m Model) -> Self {
        Self { model, shares: model.parts.iter().map(|_| Share::Whole).collect() }
    }

    /// What is left of a part, in the space that its share is in.
    pub fn patches_of(&self, part: usize) -> &[Patch] {
        match &self.shares[part] {
            Share::Whole => &self.model.meshes[self.model.parts[part].mesh].patches,
            Share::Cut(patches) => patches,
            Share::Removed => &[],
        }
    }

    pub fn patches(&self) -> impl Iterator<Item = &Patch> + Clone {
        (0..self.shares.len()).flat_map(|part| self.patches_of(part))
    }

    pub fn count(&self, kind: Kind) -> usize {
        self.patches().filter(|patch| patch.kind == kind).map(Patch::count).sum()
    }

    pub fn placed_part(&self, number: usize) -> impl Iterator<Item = Placed<'_>> {
        let part: &Part = &self.model.parts[number];
        let is_in_world: bool = matches!(self.shares[number], Share::Cut(_));
        self.patches_of(number).iter().map(move |patch| Placed::new(self.model, part, patch, is_in_world))
    }

    pub fn placed(&self) -> impl Iterator<Item = Placed<'_>> {
        (0..self.shares.len()).flat_map(|part| self.placed_part(part))
    }

    pub fn bounds(&self) -> Bounds {
        self.placed().map(|placed| Bounds::of(placed.positions())).fold(Bounds::EMPTY, Bounds::union)
    }
}

/// A patch as it is in the world.
pub struct Placed<'a> {
    pub model: &'a Model,
    pub part: &'a Part,
    pub patch: &'a Patch,
    is_in_world: bool,
    /// For normals. `None` if the part is not moved.
    turn: Option<DMat3>,
}

impl<'a> Placed<'a> {
    fn new(model: &'a Model, part: &'a Part, patch: &'a Patch, is_in_world: bool) -> Self {
        let turn: Option<DMat3> = part.is_moved().then(|| part.to_world.matrix3.inverse().transpose());
        Self { model, part, patch, is_in_world, turn }
    }

    pub fn vertex_count(&self) -> usize {
        self.patch.positions.len()
    }

    /// Never -0, which a reader that compares bits would take for another point.
    pub fn position(&self, vertex: usize) -> DVec3 {
        let position: DVec3 = self.patch.positions[vertex];
        (if self.is_in_world { position } else { self.part.place(position) }) + 0.0
    }

    pub fn positions(&self) -> impl Iterator<Item = DVec3> {
        (0..self.vertex_count()).map(|vertex| self.position(vertex))
    }

    /// The corners of each triangle, wound as they face in the world.
    pub fn triangles(&self) -> impl Iterator<Item = [usize; 3]> {
        let is_mirrored: bool = self.part.is_mirrored();
        let indices: &[u32] = if self.patch.kind == Kind::Triangles { &self.patch.indices } else { &[] };
        let wound =
            move |&[a, b, c]: &[u32; 3]| if is_mirrored { [a, c, b] } else { [a, b, c] }.map(|index| index as usize);
        indices.as_chunks().0.iter().map(wound)
    }

    pub fn triangle_positions(&self) -> impl Iterator<Item = [DVec3; 3]> {
        self.triangles().map(|corners| corners.map(|vertex| self.position(vertex)))
    }

    pub fn surface_or_caps(&self, are_caps: bool) -> impl Iterator<Item = [usize; 3]> {
        let (skipped, count) = if are_caps { (self.first_cap(), self.patch.cap_count) } else { (0, self.first_cap()) };
        self.triangles().skip(skipped).take(count)
    }

    /// The number of its first cap triangle.
    pub fn first_cap(&self) -> usize {
        self.patch.count() - self.patch.cap_count
    }

    pub fn normal(&self, vertex: usize) -> Option<[f32; 3]> {
        let normal: [f32; 3] = self.patch.attribute(NORMAL)?.get(vertex);
        Some(
            self.turn
                .map_or(normal, |turn| (turn * Vec3::from(normal).as_dvec3()).normalize_or(DVec3::Z).as_vec3().into()),
        )
    }

    pub fn face_normals(&self) -> Vec<[f32; 3]> {
        let triangles = self.triangles().map(|corners| (corners, corners.map(|vertex| self.position(vertex))));
        face_normals(self.vertex_count(), triangles)
    }

    /// With v from the bottom of the image.
    pub fn uv(&self, vertex: usize) -> Option<[f32; 2]> {
        let [u, v] = self.patch.attribute(UV)?.get(vertex);
        Some([u, if self.model.counts_v_from_top() { 1.0 - v } else { v }])
    }

    pub fn color(&self, vertex: usize) -> Option<[f32; 4]> {
        Some(self.patch.attribute(COLOR)?.get(vertex))
    }
}
