//! What a mesh file holds: a tree of nodes, their meshes, and the materials of those.

mod bounds;
mod material;
mod origins;
mod patch;

pub use bounds::Bounds;
pub use material::{Definition, GltfAssets, Material, MtlLine};
pub use origins::{Site, is_f32, origin_near};
pub use patch::{Attribute, COLOR, Kind, NORMAL, Patch, PerKind, TANGENT, UV, area_vector, face_normals, first_uses};

use glam::{DAffine3, DVec3};
use std::collections::BTreeSet;
use std::path::PathBuf;

/// A JSON object of a glTF file, which is written again as it is.
pub type Properties = crate::json::Properties;

/// The library takes no coordinate of this size, 2^120.
const MAX_COORDINATE: f64 = (1_u128 << 120) as f64;

#[derive(Clone, Default)]
pub struct Node {
    pub name: Option<String>,
    pub children: Vec<usize>,
    pub mesh: Option<usize>,
    pub to_parent: DAffine3,
    pub to_world: DAffine3,
    /// Whether it is a group of an OBJ file, and its parent the object.
    pub is_group: bool,
    /// Its transform as the file spells it, its camera and the like.
    pub properties: Properties,
}

#[derive(Clone, Default)]
pub struct Mesh {
    pub name: Option<String>,
    pub patches: Vec<Patch>,
    pub properties: Properties,
}

impl Mesh {
    pub fn positions(&self) -> impl Iterator<Item = DVec3> {
        self.patches.iter().flat_map(|patch| patch.positions.iter().copied())
    }

    pub fn count(&self, kind: Kind) -> usize {
        self.patches.iter().filter(|patch| patch.kind == kind).map(Patch::count).sum()
    }
}

/// A node that has a mesh.
#[derive(Clone)]
pub struct Part {
    pub node: usize,
    pub mesh: usize,
    pub to_world: DAffine3,
    /// Of the mesh, in its own space.
    pub bounds: Bounds,
    /// That of its [`Site`].
    pub origin: DVec3,
}

impl Part {
    pub fn is_moved(&self) -> bool {
        self.to_world != DAffine3::IDENTITY
    }

    /// Its faces would be inside out in the world, unless two corners of each were exchanged.
    pub fn is_mirrored(&self) -> bool {
        self.to_world.matrix3.determinant() < 0.0
    }

    /// A position of its mesh, in the world, as the clipper takes it: from the origin, and rounded.
    pub fn to_site(&self, position: DVec3) -> [f32; 3] {
        (self.to_world.transform_point3(position) - self.origin).as_vec3().into()
    }

    pub fn site_to_world(&self, position: [f32; 3]) -> DVec3 {
        self.origin + DVec3::from(position.map(f64::from))
    }

    /// A position of its mesh, in the world, with the rounding of [`Self::to_site`].
    pub fn place(&self, position: DVec3) -> DVec3 {
        self.site_to_world(self.to_site(position))
    }
}

#[derive(Default)]
pub struct Model {
    pub nodes: Vec<Node>,
    pub roots: Vec<usize>,
    pub meshes: Vec<Mesh>,
    pub materials: Vec<Material>,
    /// What only a glTF file has.
    pub gltf: Option<GltfAssets>,
    /// The .mtl files that were read.
    pub libraries: Vec<PathBuf>,
    /// What the file holds and this does not, such as "animations".
    pub left_out: BTreeSet<String>,
    /// What is wrong with the file, but did not stop it from being read.
    pub notes: Vec<String>,

    // `settle` fills in the rest.
    pub parts: Vec<Part>,
    pub sites: Vec<Site>,
    /// The primitives that were dropped for a position that is not finite, or too large.
    pub invalid_counts: PerKind<u32>,
}

impl Model {
    /// Gives the node a mesh of its own.
    pub fn add_mesh(&mut self, node: usize, patches: Vec<Patch>) {
        self.nodes[node].mesh = Some(self.meshes.len());
        self.meshes.push(Mesh { name: self.nodes[node].name.clone(), patches, ..Mesh::default() });
    }

    /// Returns its number.
    pub fn add_node(&mut self, parent: Option<usize>, node: Node) -> usize {
        let number: usize = self.nodes.len();
        match parent {
            Some(parent) => self.nodes[parent].children.push(number),
            None => self.roots.push(number),
        }
        self.nodes.push(node);
        number
    }

    pub fn leave_out(&mut self, what: &str) {
        self.left_out.insert(what.to_owned());
    }

    /// Lists the parts, drops what cannot be clipped, and chooses the origins. A reader's result needs this once.
    pub fn settle(&mut self) {
        let bounds: Vec<Bounds> = self.meshes.iter().map(|mesh| Bounds::of(mesh.positions())).collect();
        for node in 0..self.nodes.len() {
            let Node { mesh: Some(mesh), to_world, .. } = self.nodes[node] else { continue };
            let mut part = Part { node, mesh, to_world, bounds: bounds[mesh], origin: DVec3::ZERO };
            if !part.bounds.moved(&to_world).corners().into_iter().all(is_valid) {
                self.drop_invalid(&mut part);
            }
            self.parts.push(part);
        }
        let invalid_count: u32 = self.invalid_counts.0.iter().sum();
        if invalid_count > 0 {
            self.notes.push(format!(
                "{invalid_count} primitives were dropped for a coordinate that is not finite, or is past 1e36"
            ));
        }
        origins::choose(self);
    }

    fn drop_invalid(&mut self, part: &mut Part) {
        let mut mesh: Mesh = self.meshes[part.mesh].clone();
        for patch in &mut mesh.patches {
            let count: usize = patch.count();
            patch.retain(|position| is_valid(part.to_world.transform_point3(position)));
            self.invalid_counts[patch.kind] += (count - patch.count()) as u32;
        }
        mesh.patches.retain(|patch| patch.count() > 0);
        part.bounds = Bounds::of(mesh.positions());
        part.mesh = self.meshes.len();
        self.meshes.push(mesh);
    }

    pub fn name_of(&self, part: &Part) -> Option<&str> {
        self.nodes[part.node].name.as_deref().or(self.meshes[part.mesh].name.as_deref())
    }

    /// A part with no name is called after the file, with its number if there are several.
    pub fn name_to_write(&self, number: usize, file: &str) -> String {
        let made_up = || if self.parts.len() == 1 { file.to_owned() } else { format!("{file}_{number}") };
        self.name_of(&self.parts[number]).map_or_else(made_up, str::to_owned)
    }

    /// glTF counts the v of a UV from the top of the image, and the other formats from the bottom.
    pub fn counts_v_from_top(&self) -> bool {
        self.gltf.is_some()
    }

    pub fn color_of(&self, patch: &Patch) -> Option<[f32; 4]> {
        patch.material.and_then(|material| self.materials[material].color)
    }
}

fn is_valid(position: DVec3) -> bool {
    position.as_vec3().abs().cmplt(glam::Vec3::splat(MAX_COORDINATE as f32)).all()
}
