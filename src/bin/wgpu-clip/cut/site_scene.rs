//! The parts of one site, as a scene of the library's.
//!
//! A part that is clear of every plane is an instance of its mesh, with its own matrix. Any other is copied into the
//! site's space first. Files often split one solid among nodes, and only there do the new vertices of those nodes get
//! the same bits.

use super::packing::Packing;
use crate::Outcome;
use crate::model::{Kind, Model, Part, Patch, Site};
use glam::{DAffine3, DMat4, DVec3, DVec4, Mat4, Vec4};
use rustc_hash::FxHashMap;
use wgpu_clip::{Mesh, Scene, Volume};

/// A part is clear of a plane if it is this share of its coordinates away, which is far more than their rounding.
const CLEARANCE: f64 = 1e-4;
/// The library takes no matrix with a number near the end of `f32`'s range.
const LARGEST_ENTRY: f64 = 1e30;

/// A part as an instance.
pub struct Member<'a> {
    pub number: usize,
    pub part: &'a Part,
    /// Of its primitives, which are those of its patches of the scene's kind.
    pub count: u32,
    is_copied: bool,
}

impl Member<'_> {
    /// A position as the library has it.
    pub fn to_scene(&self, position: DVec3) -> [f32; 3] {
        if self.is_copied { self.part.to_site(position) } else { position.as_vec3().into() }
    }

    pub fn to_world(&self, in_scene: [f32; 3]) -> DVec3 {
        if self.is_copied { self.part.site_to_world(in_scene) } else { self.part.place(in_scene.map(f64::from).into()) }
    }
}

pub struct SiteScene<'a> {
    pub model: &'a Model,
    pub kind: Kind,
    pub packing: Packing,
    pub scene: Scene,
    /// By the numbers of their instances.
    pub members: Vec<Member<'a>>,
}

impl<'a> SiteScene<'a> {
    pub fn new(model: &'a Model, site: &Site, kind: Kind, volume: &Volume) -> Outcome<Self> {
        let patches = site.parts.iter().flat_map(|&part| &model.meshes[model.parts[part].mesh].patches);
        let packing = Packing::for_patches(patches.filter(|patch| patch.kind == kind));
        let mut parts = Self { model, kind, packing, scene: Scene::new(), members: Vec::new() };
        let planes: Vec<DVec4> = volume.planes()?.into_iter().map(|(_, plane)| Vec4::from(plane).as_dvec4()).collect();
        let mut shared: FxHashMap<usize, u32> = FxHashMap::default();
        for &number in &site.parts {
            let part: &Part = &model.parts[number];
            let count = model.meshes[part.mesh].count(kind) as u32;
            if count == 0 {
                continue;
            }
            let to_site: DAffine3 = DAffine3::from_translation(-site.origin) * part.to_world;
            let member = Member { number, part, count, is_copied: !is_clear(part, &to_site, &planes) };
            let (mesh, matrix): (u32, Mat4) = match member.is_copied {
                true => (parts.add_mesh(&member), Mat4::IDENTITY),
                false => (
                    *shared.entry(part.mesh).or_insert_with(|| parts.add_mesh(&member)),
                    DMat4::from(to_site).as_mat4(),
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

    /// A member's patches, each with its number in the mesh.
    pub fn patches(&self, member: &Member) -> impl Iterator<Item = (usize, &'a Patch)> + use<'a> {
        let kind: Kind = self.kind;
        self.model.meshes[member.part.mesh].patches.iter().enumerate().filter(move |(_, patch)| patch.kind == kind)
    }

    fn add_mesh(&mut self, member: &Member) -> u32 {
        let mut words: Vec<f32> = Vec::new();
        let mut indices: Vec<u32> = Vec::new();
        for (_, patch) in self.patches(member) {
            let first = (words.len() / self.packing.stride_words()) as u32;
            indices.extend(patch.indices.iter().map(|index| first + index));
            self.packing.pack(patch, patch.positions.iter().map(|&position| member.to_scene(position)), &mut words);
        }
        if member.is_copied && member.part.is_mirrored() {
            self.kind.turn_over(&mut indices);
        }
        self.scene.add_mesh(&Mesh::new(&words).with_indices(&indices))
    }
}

fn is_clear(part: &Part, to_site: &DAffine3, planes: &[DVec4]) -> bool {
    let farthest: DVec3 = part.bounds.least.abs().max(part.bounds.most.abs());
    let magnitudes: DVec3 = to_site.matrix3.abs() * farthest + to_site.translation.abs();
    let corners: Vec<DVec4> =
        part.bounds.corners().iter().map(|&corner| to_site.transform_point3(corner).extend(1.0)).collect();
    let is_clear_of = |plane: &DVec4| {
        let margin: f64 = CLEARANCE * plane.abs().dot(magnitudes.extend(1.0));
        [1.0, -1.0].iter().any(|side| corners.iter().all(|&corner| side * plane.dot(corner) > margin))
    };
    let entries = to_site.to_cols_array().into_iter().chain(farthest.to_array());
    entries.map(f64::abs).all(|entry| entry < LARGEST_ENTRY) && planes.iter().all(is_clear_of)
}
