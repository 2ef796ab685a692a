//! Turns the parts of one origin group into a scene of the library's.
//!
//! A part that is clear of every plane is an instance of its mesh, with its own matrix. Any other part is copied into
//! the group's space first. Files often split one solid among nodes, and only in that space do the new vertices of
//! those nodes get the same bits.

use super::packing::Packing;
use crate::model::origins::OriginGroup;
use crate::model::scene_graph::{Model, Part};
use crate::model::submesh::{Kind, Submesh};
use crate::support::result::CliResult;
use glam::{DAffine3, DMat4, DVec3, DVec4, Mat4, Vec4};
use rustc_hash::FxHashMap;
use wgpu_clip::{Mesh, Scene, Volume};

/// A part is clear of a plane if it is this share of its coordinates away, which is far more than their rounding.
const CLEARANCE: f64 = 1e-4;
/// The library takes no matrix with a number near the end of `f32`'s range.
const MAX_MATRIX_ENTRY: f64 = 1e30;

/// A part as an instance.
pub struct Member<'a> {
    pub number: usize,
    pub part: &'a Part,
    /// The number of the part's primitives that are of the scene's kind.
    pub count: u32,
    /// Whether the instance is a copy of the part in the group's space, because a plane may touch it.
    pub is_copied: bool,
}

impl Member<'_> {
    /// A position as the library has it.
    pub fn to_scene(&self, position: DVec3) -> [f32; 3] {
        if self.is_copied { self.part.to_group(position) } else { position.as_vec3().into() }
    }

    pub fn to_world(&self, in_scene: [f32; 3]) -> DVec3 {
        if self.is_copied {
            self.part.group_to_world(in_scene)
        } else {
            self.part.place(in_scene.map(f64::from).into())
        }
    }
}

pub struct GroupScene<'a> {
    pub model: &'a Model,
    pub kind: Kind,
    pub packing: Packing,
    pub scene: Scene,
    /// The parts, by the numbers of their instances.
    pub members: Vec<Member<'a>>,
}

impl<'a> GroupScene<'a> {
    pub fn new(model: &'a Model, group: &OriginGroup, kind: Kind, volume: &Volume) -> CliResult<Self> {
        let submeshes = group.parts.iter().flat_map(|&part| &model.meshes[model.parts[part].mesh].submeshes);
        let packing = Packing::for_submeshes(submeshes.filter(|submesh| submesh.kind == kind));
        let mut parts = Self { model, kind, packing, scene: Scene::new(), members: Vec::new() };
        let planes: Vec<DVec4> = volume.planes()?.into_iter().map(|(_, plane)| Vec4::from(plane).as_dvec4()).collect();
        let mut shared: FxHashMap<usize, u32> = FxHashMap::default();
        for &number in &group.parts {
            let part: &Part = &model.parts[number];
            let count = model.meshes[part.mesh].count(kind) as u32;
            if count == 0 {
                continue;
            }
            let to_group: DAffine3 = DAffine3::from_translation(-group.origin) * part.to_world;
            let member = Member { number, part, count, is_copied: !is_clear(part, &to_group, &planes) };
            let (mesh, matrix): (u32, Mat4) = match member.is_copied {
                true => (parts.add_mesh(&member), Mat4::IDENTITY),
                false => (
                    *shared.entry(part.mesh).or_insert_with(|| parts.add_mesh(&member)),
                    DMat4::from(to_group).as_mat4(),
                ),
            };
            parts.scene.add_instance(mesh, matrix.to_cols_array_2d())?;
            parts.members.push(member);
        }
        Ok(parts)
    }

    pub fn member(&self, instance: u32) -> &Member<'a> {
        &self.members[instance as usize]
    }

    /// A member's submeshes, each with its number in the mesh.
    pub fn submeshes(&self, member: &Member) -> impl Iterator<Item = (usize, &'a Submesh)> + use<'a> {
        let kind: Kind = self.kind;
        self.model.meshes[member.part.mesh]
            .submeshes
            .iter()
            .enumerate()
            .filter(move |(_, submesh)| submesh.kind == kind)
    }

    fn add_mesh(&mut self, member: &Member) -> u32 {
        let mut words: Vec<f32> = Vec::new();
        let mut indices: Vec<u32> = Vec::new();
        for (_, submesh) in self.submeshes(member) {
            let first = (words.len() / self.packing.stride_words()) as u32;
            indices.extend(submesh.indices.iter().map(|index| first + index));
            self.packing.pack(submesh, submesh.positions.iter().map(|&position| member.to_scene(position)), &mut words);
        }
        if member.is_copied && member.part.is_mirrored() {
            self.kind.flip_winding(&mut indices);
        }
        self.scene.add_mesh(&Mesh::new(&words).with_indices(&indices))
    }
}

fn is_clear(part: &Part, to_group: &DAffine3, planes: &[DVec4]) -> bool {
    let farthest: DVec3 = part.bounds.min.abs().max(part.bounds.max.abs());
    let magnitudes: DVec3 = to_group.matrix3.abs() * farthest + to_group.translation.abs();
    let corners: Vec<DVec4> =
        part.bounds.corners().iter().map(|&corner| to_group.transform_point3(corner).extend(1.0)).collect();
    let is_clear_of = |plane: &DVec4| {
        let margin: f64 = CLEARANCE * plane.abs().dot(magnitudes.extend(1.0));
        [1.0, -1.0].iter().any(|side| corners.iter().all(|&corner| side * plane.dot(corner) > margin))
    };
    let entries = to_group.to_cols_array().into_iter().chain(farthest.to_array());
    entries.map(f64::abs).all(|entry| entry < MAX_MATRIX_ENTRY) && planes.iter().all(is_clear_of)
}
