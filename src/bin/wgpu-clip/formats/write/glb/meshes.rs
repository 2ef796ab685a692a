//! The meshes of a GLB: one for each part that is cut, and one for all whole parts that share theirs.

use super::binary::Binary;
use super::materials::Materials;
use super::vertices::{self, Accessors, Place};
use crate::model::bounds::Bounds;
use crate::model::kept::{Kept, PartState};
use crate::model::origins::{is_f32, origin_near};
use crate::model::scene_graph::{Mesh, Model, Part};
use crate::model::submesh::{Kind, Submesh};
use crate::support::json;
use crate::support::json::{Properties, put_list};
use glam::{DAffine3, DMat3, DVec3};
use rustc_hash::FxHashMap;
use serde_json::Value;
use std::collections::BTreeMap;

/// A node's mesh.
#[derive(Clone, Copy)]
pub struct MeshRef {
    pub mesh: usize,
    /// The point that the mesh's positions are measured from, where `f32` cannot hold them otherwise. It is nearly
    /// always zero.
    pub pivot: DVec3,
}

pub struct Meshes {
    pub list: Vec<Properties>,
    /// The new mesh of each node that had one, or `None` if nothing is left of it.
    pub mesh_refs: FxHashMap<usize, Option<MeshRef>>,
}

impl Meshes {
    pub fn new(kept: &Kept, materials: &mut Materials, binary: &mut Binary) -> Self {
        let model: &Model = kept.model;
        let hidden = || model.hidden_parts.iter().map(|part| (part, &PartState::Whole));
        let parts = || model.parts.iter().zip(&kept.states).chain(hidden());
        let mut pivots: BTreeMap<usize, DVec3> = BTreeMap::new();
        for (part, _) in parts().filter(|(_, state)| matches!(state, PartState::Whole)) {
            pivots.entry(part.mesh).or_insert_with(|| pivot_of(part, &model.meshes[part.mesh].submeshes));
        }
        let with_no_pivot = pivots.iter().filter(|(_, pivot)| **pivot == DVec3::ZERO).map(|(&mesh, _)| mesh);
        let pooled: FxHashMap<Place, Accessors> = vertices::add_pools(model, with_no_pivot, binary);

        let mut writer = Writer { model, materials, binary, pooled, list: Vec::new() };
        let mut shared: FxHashMap<usize, MeshRef> = FxHashMap::default();
        let mut mesh_refs: FxHashMap<usize, Option<MeshRef>> = FxHashMap::default();
        for (part, state) in parts() {
            let used: Option<MeshRef> = match state {
                PartState::Whole => {
                    Some(*shared.entry(part.mesh).or_insert_with(|| writer.add_whole(part.mesh, pivots[&part.mesh])))
                }
                PartState::Cut(submeshes) => Some(writer.add_cut(part, submeshes)),
                PartState::Removed => None,
            };
            mesh_refs.insert(part.node, used);
        }
        Self { list: writer.list, mesh_refs }
    }
}

struct Writer<'a, 'm> {
    model: &'a Model,
    materials: &'a mut Materials<'m>,
    binary: &'a mut Binary,
    /// The submeshes whose vertices have been written already.
    pooled: FxHashMap<Place, Accessors>,
    list: Vec<Properties>,
}

impl Writer<'_, '_> {
    fn add_whole(&mut self, mesh: usize, pivot: DVec3) -> MeshRef {
        let source: &Mesh = &self.model.meshes[mesh];
        let pooled: Vec<Option<Accessors>> =
            (0..source.submeshes.len()).map(|number| self.pooled.remove(&(mesh, number))).collect();
        // The pool has the vertices of its members, so only the rest of such a submesh is needed here.
        let to_write = |(submesh, pooled): (&Submesh, &Option<Accessors>)| match pooled {
            Some(_) => submesh.with_indices(submesh.kind, Vec::new()),
            None => submesh.welded(),
        };
        let submeshes: Vec<Submesh> = source.submeshes.iter().zip(&pooled).map(to_write).collect();
        self.add(source, submeshes, pooled, pivot)
    }

    fn add_cut(&mut self, part: &Part, submeshes: &[Submesh]) -> MeshRef {
        let source: &Mesh = &self.model.meshes[part.mesh];
        let submeshes: Vec<Submesh> = in_own_space(part, source, submeshes);
        let pivot: DVec3 = pivot_of(part, &submeshes);
        self.add(source, submeshes, Vec::new(), pivot)
    }

    fn add(
        &mut self,
        source: &Mesh,
        mut submeshes: Vec<Submesh>,
        pooled: Vec<Option<Accessors>>,
        pivot: DVec3,
    ) -> MeshRef {
        if self.model.gltf.is_none() {
            vertices::convert(&mut submeshes, self.model);
        }
        let mut pooled = pooled.into_iter();
        let mut primitives: Vec<Properties> = Vec::new();
        for submesh in &submeshes {
            let accessors: Accessors =
                pooled.next().flatten().unwrap_or_else(|| Accessors::new(submesh, pivot, self.binary));
            primitives.push(primitive(submesh, accessors, self.materials, self.binary));
        }
        let mut mesh: Properties = source.properties.clone();
        mesh.extend(source.name.clone().map(|name| ("name".to_owned(), name.into())));
        put_list(&mut mesh, "primitives", primitives);
        self.list.push(mesh);
        MeshRef { mesh: self.list.len() - 1, pivot }
    }
}

fn pivot_of(part: &Part, submeshes: &[Submesh]) -> DVec3 {
    let positions = || submeshes.iter().flat_map(|submesh| submesh.positions.iter().copied());
    // Parts that are not moved may share vertices, which must round alike.
    match part.is_moved() {
        _ if positions().all(is_f32) => DVec3::ZERO,
        true => origin_near(Bounds::of(positions()), || true),
        false => part.origin,
    }
}

/// Takes what is left of a part back from the world. The vertices that it had come back with the same bits.
fn in_own_space(part: &Part, source: &Mesh, submeshes: &[Submesh]) -> Vec<Submesh> {
    let mut submeshes: Vec<Submesh> = submeshes.iter().map(Submesh::welded).collect();
    if part.is_moved() {
        let key = |position: DVec3| (position + 0.0).to_array().map(f64::to_bits);
        let originals: FxHashMap<[u64; 3], DVec3> = source.positions().map(|own| (key(part.place(own)), own)).collect();
        let to_own: DAffine3 = inverse(&part.to_world);
        for position in submeshes.iter_mut().flat_map(|submesh| &mut submesh.positions) {
            *position = originals.get(&key(*position)).copied().unwrap_or_else(|| to_own.transform_point3(*position));
        }
    }
    submeshes
}

/// Inverts a matrix. A singular one gets a damped least-squares inverse, which leads to some point with the right
/// image.
fn inverse(matrix: &DAffine3) -> DAffine3 {
    if matrix.inverse().is_finite() {
        return matrix.inverse();
    }
    let gram: DMat3 = matrix.matrix3.transpose() * matrix.matrix3;
    let damping: f64 = (1e-8 * gram.diagonal().max_element()).max(1e-100);
    let least_squares: DMat3 = (gram + DMat3::IDENTITY * damping).inverse() * matrix.matrix3.transpose();
    DAffine3::from_mat3(least_squares) * DAffine3::from_translation(-matrix.translation)
}

fn primitive(submesh: &Submesh, accessors: Accessors, materials: &mut Materials, binary: &mut Binary) -> Properties {
    let Accessors { mut attributes, indices, vertex_count } = accessors;
    let mut primitive: Properties = submesh.properties.clone();
    let mut uv_set_count: usize = 0;
    let mut renumber = |source: Option<usize>| -> Option<Value> {
        let (number, needed) = materials.add(source?)?;
        uv_set_count = uv_set_count.max(needed);
        Some(number.into())
    };
    primitive.extend(renumber(submesh.material).map(|number| ("material".to_owned(), number)));
    let variants = primitive.get_mut("extensions").and_then(|all| all.pointer_mut("/KHR_materials_variants/mappings"));
    for material in
        variants.and_then(Value::as_array_mut).into_iter().flatten().filter_map(|each| each.get_mut("material"))
    {
        *material = renumber(json::index(material)).unwrap_or_default();
    }
    // A viewer takes UVs that a texture needs and a mesh lacks as zeros, but the format wants them written.
    for name in (0..uv_set_count).map(|set| format!("TEXCOORD_{set}")).filter(|name| submesh.attribute(name).is_none())
    {
        attributes[name] = binary.add_floats(&vec![0.0; 2 * vertex_count], 2).into();
    }
    let mode: u32 = match submesh.kind {
        Kind::Points => 0,
        Kind::Lines => 1,
        Kind::Triangles => 4,
    };
    primitive.insert("attributes".into(), attributes);
    primitive.insert("indices".into(), indices.into());
    primitive.insert("mode".into(), mode.into());
    primitive
}
