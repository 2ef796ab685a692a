//! The scene graph of a mesh file: a tree of nodes, their meshes, and the parts that those make.

use super::bounds::Bounds;
use super::color::to_srgb;
use super::material::{GltfAssets, Material, UvMap};
use super::origins::OriginGroup;
use super::submesh::{Attribute, COLOR, Kind, PerKind, Submesh, UV};
use crate::support::json::Properties;
use glam::{DAffine3, DVec3};
use std::collections::BTreeSet;
use std::path::PathBuf;

#[derive(Clone, Default)]
pub struct Node {
    pub name: Option<String>,
    pub children: Vec<usize>,
    pub mesh: Option<usize>,
    pub to_parent: DAffine3,
    pub to_world: DAffine3,
    /// Whether the node is a group of an OBJ file, whose parent is the object.
    pub is_group: bool,
    /// Whether the file hides the node, or one above it.
    pub is_hidden: bool,
    /// The node's other keys: its transform as the file spells it, its camera and the like.
    pub properties: Properties,
}

#[derive(Clone, Default)]
pub struct Mesh {
    pub name: Option<String>,
    pub submeshes: Vec<Submesh>,
    pub properties: Properties,
}

impl Mesh {
    pub fn positions(&self) -> impl Iterator<Item = DVec3> {
        self.submeshes.iter().flat_map(|submesh| submesh.positions.iter().copied())
    }

    pub fn count(&self, kind: Kind) -> usize {
        self.submeshes.iter().filter(|submesh| submesh.kind == kind).map(Submesh::count).sum()
    }
}

/// A node that has a mesh.
#[derive(Clone)]
pub struct Part {
    pub node: usize,
    pub mesh: usize,
    pub to_world: DAffine3,
    /// The bounds of the mesh, in its own space.
    pub bounds: Bounds,
    /// The origin of the part's origin group.
    pub origin: DVec3,
}

impl Part {
    pub fn is_moved(&self) -> bool {
        self.to_world != DAffine3::IDENTITY
    }

    /// Whether the part's faces would be inside out in the world, unless two corners of each were exchanged.
    pub fn is_mirrored(&self) -> bool {
        self.to_world.matrix3.determinant() < 0.0
    }

    /// Takes a position of the part's mesh to the space of its origin group, and rounds it as the clipper needs.
    pub fn to_group(&self, position: DVec3) -> [f32; 3] {
        (self.to_world.transform_point3(position) - self.origin).as_vec3().into()
    }

    pub fn group_to_world(&self, position: [f32; 3]) -> DVec3 {
        self.origin + DVec3::from(position.map(f64::from))
    }

    /// Takes a position of the part's mesh to the world, with the rounding of [`Self::to_group`].
    pub fn place(&self, position: DVec3) -> DVec3 {
        self.group_to_world(self.to_group(position))
    }
}

#[derive(Default)]
pub struct Model {
    pub nodes: Vec<Node>,
    pub roots: Vec<usize>,
    pub meshes: Vec<Mesh>,
    pub materials: Vec<Material>,
    /// The assets that only a glTF file has.
    pub gltf: Option<GltfAssets>,
    /// The .mtl files that were read.
    pub libraries: Vec<PathBuf>,
    /// The features that the file holds and the model does not, such as "animations".
    pub left_out: BTreeSet<String>,
    /// The faults of the file that did not stop it from being read.
    pub notes: Vec<String>,

    // `finish` fills in the rest.
    pub parts: Vec<Part>,
    /// The parts that the file hides. They are not cut, measured or drawn, and only a GLB keeps them.
    pub hidden_parts: Vec<Part>,
    pub groups: Vec<OriginGroup>,
    /// The primitives that were dropped for a position that is not finite, or too large.
    pub invalid_counts: PerKind<u32>,
}

impl Model {
    /// Gives the node a mesh of its own.
    pub fn add_mesh(&mut self, node: usize, submeshes: Vec<Submesh>) {
        self.nodes[node].mesh = Some(self.meshes.len());
        self.meshes.push(Mesh { name: self.nodes[node].name.clone(), submeshes, ..Mesh::default() });
    }

    /// Adds a node, and returns its number.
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

    pub fn name_of(&self, part: &Part) -> Option<&str> {
        self.nodes[part.node].name.as_deref().or(self.meshes[part.mesh].name.as_deref())
    }

    /// The name of a part. A part with none is called after the file, with its number if there are several.
    pub fn name_to_write(&self, number: usize, file: &str) -> String {
        let made_up = || if self.parts.len() == 1 { file.to_owned() } else { format!("{file}_{number}") };
        self.name_of(&self.parts[number]).map_or_else(made_up, str::to_owned)
    }

    /// Whether the v of a UV counts from the top of the image, as in glTF. The other formats count from the bottom.
    pub fn counts_v_from_top(&self) -> bool {
        self.gltf.is_some()
    }

    pub fn material_of(&self, submesh: &Submesh) -> Option<&Material> {
        submesh.material.map(|material| &self.materials[material])
    }

    /// The base colour of a submesh's material, in sRGB.
    pub fn color_of(&self, submesh: &Submesh) -> Option<[f32; 4]> {
        self.material_of(submesh)?.color
    }

    /// The colour of a vertex in sRGB. The model holds it as its file did, which in glTF is linear.
    pub fn vertex_color(&self, submesh: &Submesh, vertex: usize) -> Option<[f32; 4]> {
        let stored: [f32; 4] = submesh.attribute(COLOR)?.get(vertex);
        Some(if self.gltf.is_some() { to_srgb(stored) } else { stored })
    }

    /// The UVs that place a submesh's base colour texture, or else its first UVs, and the transform that they have.
    pub fn main_uvs<'a>(&self, submesh: &'a Submesh) -> Option<(&'a Attribute, UvMap)> {
        let map: UvMap = self.material_of(submesh).and_then(|each| each.uv_maps.first().copied()).unwrap_or_default();
        let own = submesh.attribute(&map.attribute_name()).map(|uvs| (uvs, map));
        own.or_else(|| Some((submesh.attribute(UV)?, UvMap::default())))
    }
}
