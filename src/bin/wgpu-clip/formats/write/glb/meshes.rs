//! The meshes of a GLB: one for each part that is cut, and one for all whole parts that share theirs.

use super::binary::Binary;
use super::materials::Materials;
use crate::model::bounds::Bounds;
use crate::model::kept::{Kept, PartState};
use crate::model::origins::{is_f32, origin_near};
use crate::model::scene_graph::{Mesh, Part};
use crate::model::submesh::{Attribute, Kind, NORMAL, Submesh, TANGENT, UV};
use crate::support::json;
use crate::support::json::{Properties, put_list};
use glam::{DAffine3, DMat3, DVec3, Vec3};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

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
        let mut meshes = Self { list: Vec::new(), mesh_refs: FxHashMap::default() };
        let mut shared: FxHashMap<usize, MeshRef> = FxHashMap::default();
        let hidden = kept.model.hidden_parts.iter().map(|part| (part, &PartState::Whole));
        for (part, state) in kept.model.parts.iter().zip(&kept.states).chain(hidden) {
            let source: &Mesh = &kept.model.meshes[part.mesh];
            let mut add = |mut submeshes: Vec<Submesh>| {
                if !kept.model.counts_v_from_top() {
                    for submesh in &mut submeshes {
                        flip_v(submesh);
                    }
                }
                meshes.add(part, source, &submeshes, materials, binary)
            };
            let used: Option<MeshRef> = match state {
                PartState::Whole => Some(
                    *shared
                        .entry(part.mesh)
                        .or_insert_with(|| add(source.submeshes.iter().map(Submesh::welded).collect())),
                ),
                PartState::Cut(submeshes) => Some(add(in_own_space(part, source, submeshes))),
                PartState::Removed => None,
            };
            meshes.mesh_refs.insert(part.node, used);
        }
        meshes
    }

    fn add(
        &mut self,
        part: &Part,
        source: &Mesh,
        submeshes: &[Submesh],
        materials: &mut Materials,
        binary: &mut Binary,
    ) -> MeshRef {
        let positions = || submeshes.iter().flat_map(|submesh| submesh.positions.iter().copied());
        // Parts that are not moved may share vertices, which must round alike.
        let pivot: DVec3 = match part.is_moved() {
            _ if positions().all(is_f32) => DVec3::ZERO,
            true => origin_near(Bounds::of(positions()), || true),
            false => part.origin,
        };
        let mut mesh: Properties = source.properties.clone();
        mesh.extend(source.name.clone().map(|name| ("name".to_owned(), name.into())));
        put_list(
            &mut mesh,
            "primitives",
            submeshes.iter().map(|submesh| primitive(submesh, pivot, materials, binary)).collect(),
        );
        self.list.push(mesh);
        MeshRef { mesh: self.list.len() - 1, pivot }
    }
}

fn flip_v(submesh: &mut Submesh) {
    for uvs in submesh.attributes.iter_mut().filter(|attribute| attribute.name == UV) {
        for [_, v] in uvs.values.as_chunks_mut().0 {
            *v = 1.0 - *v;
        }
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

fn primitive(submesh: &Submesh, pivot: DVec3, materials: &mut Materials, binary: &mut Binary) -> Properties {
    let positions: Vec<[f32; 3]> =
        submesh.positions.iter().map(|&position| ((position - pivot).as_vec3() + 0.0).into()).collect();
    let mut attributes: Value = json!({"POSITION": binary.add_positions(&positions)});
    for attribute in &submesh.attributes {
        attributes[&attribute.name] = binary.add_floats(&sanitized(attribute), attribute.width).into();
    }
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
        attributes[name] = binary.add_floats(&vec![0.0; 2 * positions.len()], 2).into();
    }
    let mode: u32 = match submesh.kind {
        Kind::Points => 0,
        Kind::Lines => 1,
        Kind::Triangles => 4,
    };
    primitive.insert("attributes".into(), attributes);
    primitive.insert("indices".into(), binary.add_indices(&submesh.indices, positions.len()).into());
    primitive.insert("mode".into(), mode.into());
    primitive
}

/// The values of an attribute as glTF requires them: finite, with unit directions and colours from 0 to 1.
fn sanitized(attribute: &Attribute) -> Vec<f32> {
    let mut values: Vec<f32> =
        attribute.values.iter().map(|&value| if value.is_finite() { value } else { 0.0 }).collect();
    let name: &str = &attribute.name;
    for row in values.chunks_exact_mut(attribute.width) {
        if name == NORMAL || name == TANGENT {
            let direction = Vec3::from_slice(row);
            if (direction.length() - 1.0).abs() >= 1e-5 {
                direction.normalize_or(if name == NORMAL { Vec3::Z } else { Vec3::X }).write_to_slice(row);
            }
        }
        if name == TANGENT {
            row[3] = row[3].signum();
        } else if name.starts_with("COLOR_") {
            for channel in row {
                *channel = channel.clamp(0.0, 1.0);
            }
        }
    }
    values
}
