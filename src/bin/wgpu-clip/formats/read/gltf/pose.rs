//! Bakes morph targets and skins into vertices, as a viewer shows them before any animation starts.

use super::accessor::{Data, Table};
use super::document::{Skin, find};
use super::nodes::Shown;
use super::vertices::{POSITION, Vertices};
use crate::model::scene_graph::Model;
use crate::model::submesh::{Attribute, NORMAL, Submesh, TANGENT};
use glam::{DAffine3, DMat4, DVec3, Vec3};

#[derive(Default)]
pub struct Pose {
    /// The weights of the morph targets.
    weights: Vec<f64>,
    /// The joint matrices, from the mesh's space to that of the node that shows it. A mesh with no skin has none.
    joints: Vec<DMat4>,
}

impl Pose {
    pub fn new(data: &Data, shown: &Shown, model: &mut Model) -> Result<Self, String> {
        let node = data.document.nodes.get(shown.node);
        let weights = node.and_then(|node| node.weights.as_ref()).or(data.document.meshes[shown.mesh].weights.as_ref());
        let mut pose = Self { weights: weights.cloned().unwrap_or_default(), joints: Vec::new() };
        if data.document.meshes[shown.mesh].primitives.iter().any(|primitive| !primitive.targets.is_empty()) {
            model.leave_out("morph targets, but for their default pose");
        }
        if let Some(skin) = node.and_then(|node| node.skin) {
            model.leave_out("skins, but for their default pose");
            pose.joints = joint_matrices(data, find(&data.document.skins, skin, "skin")?, shown.holder, model)?;
        }
        Ok(pose)
    }

    pub fn is_at_rest(&self) -> bool {
        self.joints.is_empty() && self.weights.iter().all(|&weight| weight == 0.0)
    }

    /// The key by which nodes share a posed mesh. A skinned mesh has none, and is never shared.
    pub fn shared_by(&self) -> Option<Vec<u64>> {
        self.joints.is_empty().then(|| self.weights.iter().map(|weight| weight.to_bits()).collect())
    }

    pub fn apply(&self, vertices: &Vertices, submesh: &mut Submesh) -> Result<(), String> {
        for (target, &weight) in
            vertices.primitive.targets.iter().zip(&self.weights).filter(|(_, weight)| **weight != 0.0)
        {
            for (name, &accessor) in target {
                let steps: Table =
                    vertices.data.read(accessor, &["SCALAR", "VEC2", "VEC3", "VEC4"], Some(&vertices.used_indices))?;
                morph(submesh, name, &steps, weight);
            }
        }
        if !self.joints.is_empty() {
            skin(submesh, &self.blend_joints(vertices)?);
        }
        Ok(())
    }

    /// Blends the joint matrices for each vertex. A vertex that has no weight stays where it is.
    fn blend_joints(&self, vertices: &Vertices) -> Result<Vec<DAffine3>, String> {
        vertices.data.budget.spend(vertices.used_indices.len(), size_of::<DMat4>(), "skins")?;
        let mut sums: Vec<DMat4> = vec![DMat4::ZERO; vertices.used_indices.len()];
        for set in 0.. {
            let joints: Option<Table> = vertices.read(&format!("JOINTS_{set}"), &["VEC4"])?;
            let weights: Option<Table> = vertices.read(&format!("WEIGHTS_{set}"), &["VEC4"])?;
            let Some((joints, weights)) = joints.zip(weights) else { break };
            for (vertex, sum) in sums.iter_mut().enumerate() {
                for (&joint, &weight) in
                    joints.row(vertex).iter().zip(weights.row(vertex)).filter(|pair| *pair.1 != 0.0)
                {
                    *sum += *find(&self.joints, joint as usize, "joint")? * weight;
                }
            }
        }
        // The last number of a sum is that of its weights, which files do not always make 1.
        let mean = |sum: DMat4| if sum.w_axis.w == 0.0 { DMat4::IDENTITY } else { sum / sum.w_axis.w };
        Ok(sums.into_iter().map(|sum| DAffine3::from_mat4(mean(sum))).collect())
    }
}

/// The matrix of each joint. Joints alone place a skinned mesh, so each matrix undoes the transform of the mesh's node.
fn joint_matrices(data: &Data, skin: &Skin, node: usize, model: &Model) -> Result<Vec<DMat4>, String> {
    data.budget.spend(skin.joints.len(), size_of::<DMat4>(), "joints")?;
    let numbers: Vec<u32> = (0..skin.joints.len() as u32).collect();
    let binds: Option<Table> = match skin.inverse_bind_matrices {
        Some(accessor) if find(&data.document.accessors, accessor, "accessor")?.count < numbers.len() => {
            return Err(format!("its skin has {} joints, and fewer inverse bind matrices", numbers.len()));
        }
        Some(accessor) => Some(data.read(accessor, &["MAT4"], Some(&numbers))?),
        None => None,
    };
    let to_node: DAffine3 = model.nodes[node].to_world.inverse();
    let mut matrices: Vec<DMat4> = Vec::new();
    for (place, &joint) in skin.joints.iter().enumerate() {
        let bind: DMat4 = binds.as_ref().map_or(DMat4::IDENTITY, |table| DMat4::from_cols_slice(table.row(place)));
        matrices.push((to_node * find(&model.nodes, joint, "node")?.to_world * DAffine3::from_mat4(bind)).into());
    }
    Ok(matrices)
}

fn morph(submesh: &mut Submesh, name: &str, steps: &Table, weight: f64) {
    if name == POSITION && steps.width == 3 {
        for (vertex, position) in submesh.positions.iter_mut().enumerate() {
            *position += weight * steps.vector(vertex);
        }
    }
    for Attribute { width, values, .. } in submesh.attributes.iter_mut().filter(|attribute| attribute.name == name) {
        for (vertex, row) in values.chunks_exact_mut(*width).enumerate() {
            for (value, step) in row.iter_mut().zip(steps.row(vertex)) {
                *value += (weight * step) as f32;
            }
        }
    }
}

fn skin(submesh: &mut Submesh, matrices: &[DAffine3]) {
    for (position, matrix) in submesh.positions.iter_mut().zip(matrices) {
        *position = matrix.transform_point3(*position);
    }
    for attribute in submesh.attributes.iter_mut().filter(|each| [NORMAL, TANGENT].contains(&each.name.as_str())) {
        let is_normal: bool = attribute.name == NORMAL;
        for (row, matrix) in attribute.values.chunks_exact_mut(attribute.width).zip(matrices) {
            let turn = if is_normal { matrix.matrix3.inverse().transpose() } else { matrix.matrix3 };
            let direction: DVec3 = turn * Vec3::from_slice(row).as_dvec3();
            direction.normalize_or_zero().as_vec3().write_to_slice(row);
        }
    }
}
