//! Writes the vertices of a GLB's primitives in glTF's conventions. Those that the source stored once are written once.

use super::binary::Binary;
use crate::model::color::to_linear;
use crate::model::normals::bake_smoothing_groups;
use crate::model::scene_graph::Model;
use crate::model::submesh::{Attribute, COLOR, Kind, NORMAL, Submesh, TANGENT, UV};
use glam::{DVec3, Vec3};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// The accessors of one primitive.
pub struct Accessors {
    pub attributes: Value,
    pub indices: usize,
    pub vertex_count: usize,
}

impl Accessors {
    /// Writes a submesh, with its positions measured from `pivot`.
    pub fn new(submesh: &Submesh, pivot: DVec3, binary: &mut Binary) -> Self {
        let (attributes, vertex_count) = (add_attributes(submesh, pivot, binary), submesh.positions.len());
        Self { attributes, indices: binary.add_indices(&submesh.indices, vertex_count), vertex_count }
    }
}

fn add_attributes(submesh: &Submesh, pivot: DVec3, binary: &mut Binary) -> Value {
    let positions: Vec<[f32; 3]> =
        submesh.positions.iter().map(|&position| ((position - pivot).as_vec3() + 0.0).into()).collect();
    let mut attributes: Value = json!({"POSITION": binary.add_positions(&positions)});
    for attribute in &submesh.attributes {
        attributes[&attribute.name] = binary.add_floats(&sanitized(attribute), attribute.width).into();
    }
    attributes
}

/// The number of a mesh, and that of a submesh in it.
pub type Place = (usize, usize);

/// Writes those submeshes of whole meshes that share a pool of vertices with another. The meshes have no pivot.
pub fn add_pools(
    model: &Model,
    meshes: impl Iterator<Item = usize>,
    binary: &mut Binary,
) -> FxHashMap<Place, Accessors> {
    let mut pools: BTreeMap<(usize, Vec<&str>), Vec<Place>> = BTreeMap::new();
    for mesh in meshes {
        for (number, submesh) in model.meshes[mesh].submeshes.iter().enumerate() {
            if let Some(pool) = submesh.vertex_pool {
                let names: Vec<&str> = submesh.attributes.iter().map(|attribute| attribute.name.as_str()).collect();
                pools.entry((pool, names)).or_default().push((mesh, number));
            }
        }
    }
    let mut written: FxHashMap<Place, Accessors> = FxHashMap::default();
    for places in pools.into_values().filter(|places| places.len() > 1) {
        let members: Vec<&Submesh> =
            places.iter().map(|&(mesh, number)| &model.meshes[mesh].submeshes[number]).collect();
        let pool: Submesh = joined(&members).welded();
        let (attributes, vertex_count) = (add_attributes(&pool, DVec3::ZERO, binary), pool.positions.len());
        let mut rest: &[u32] = &pool.indices;
        for (place, member) in places.into_iter().zip(members) {
            let indices: usize =
                binary.add_indices(rest.split_off(..member.indices.len()).unwrap_or_default(), vertex_count);
            written.insert(place, Accessors { attributes: attributes.clone(), indices, vertex_count });
        }
    }
    written
}

/// All vertices and indices of some submeshes that have the same attributes, in their order.
fn joined(submeshes: &[&Submesh]) -> Submesh {
    let mut all: Submesh = submeshes[0].with_indices(Kind::Points, Vec::new());
    for submesh in submeshes {
        let first = all.positions.len() as u32;
        all.indices.extend(submesh.indices.iter().map(|index| first + index));
        all.positions.extend(&submesh.positions);
        for (sum, attribute) in all.attributes.iter_mut().zip(&submesh.attributes) {
            sum.values.extend(&attribute.values);
        }
    }
    all
}

/// Gives the submeshes of a mesh from another format what glTF has in place of that format's conventions: v from the top
/// and no transform of it, linear colours, and normals for smoothing groups.
pub fn convert(submeshes: &mut [Submesh], model: &Model) {
    bake_smoothing_groups(submeshes);
    for submesh in submeshes {
        let map = model.main_uvs(submesh).map(|(_, map)| map).unwrap_or_default();
        for Attribute { name, values, .. } in &mut submesh.attributes {
            if name == UV {
                for uv in values.as_chunks_mut().0 {
                    let [u, v] = map.apply(*uv);
                    *uv = [u, 1.0 - v];
                }
            } else if name == COLOR {
                values.as_chunks_mut().0.iter_mut().for_each(|color| *color = to_linear(*color));
            }
        }
    }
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
