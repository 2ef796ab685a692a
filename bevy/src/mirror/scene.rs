//! A scene of wgpu-clip that follows the parts of one section.

use crate::parts::positions_of;
use bevy::ecs::entity::EntityHashMap;
use bevy::mesh::VertexAttributeValues;
use bevy::platform::collections::{HashMap, HashSet};
use bevy::platform::hash::FixedHasher;
use bevy::prelude::*;
use std::hash::BuildHasher;
use wgpu_clip::{CapStyle, Scene};

/// One entity that a section cuts, as it is in this frame.
pub(crate) struct Part<'a> {
    pub(crate) entity: Entity,
    pub(crate) mesh_id: AssetId<Mesh>,
    pub(crate) mesh: &'a Mesh,
    pub(crate) matrix: Mat4,
    pub(crate) is_visible: bool,
    /// The colour of the caps, with 1 as its fourth number if they are lit.
    pub(crate) cap_color: Vec4,
    /// The parent, if the part has no transform of its own. That is how the primitives of a glTF mesh are spawned.
    pub(crate) node: Option<Entity>,
}

#[derive(Clone, Copy)]
struct MeshFacts {
    number: u32,
    triangle_count: usize,
    is_closed: bool,
    /// The mean of the vertex colours.
    tint: Vec3,
}

#[derive(Default)]
pub(crate) struct MirroredScene {
    pub(crate) scene: Scene,
    meshes: HashMap<AssetId<Mesh>, MeshFacts>,
    instances: EntityHashMap<(u32, AssetId<Mesh>)>,
}

impl MirroredScene {
    /// Brings the scene up to date, and returns the style of each instance.
    pub(crate) fn follow(
        &mut self,
        parts: &[Part],
        modified: &HashSet<AssetId<Mesh>>,
        hatch_spacing: Option<f32>,
    ) -> wgpu_clip::Result<Vec<CapStyle>> {
        self.remove_all_but(parts)?;
        let mut stale: HashSet<AssetId<Mesh>> = modified.clone();
        let mut styles: Vec<CapStyle> = Vec::new();
        let mut solids: EntityHashMap<Vec<(usize, u32)>> = EntityHashMap::default();
        for part in parts {
            if stale.remove(&part.mesh_id) || !self.meshes.contains_key(&part.mesh_id) {
                self.load(part)?;
            }
            let facts: MeshFacts = self.meshes[&part.mesh_id];
            let number: u32 = self.place(part, facts.number)?;
            match part.node.filter(|_| !facts.is_closed) {
                Some(node) => solids.entry(node).or_default().push((facts.triangle_count, number)),
                None => self.scene.join_solid(&[number])?,
            }
            let style: CapStyle = style_of(part.cap_color * facts.tint.extend(1.0), number, hatch_spacing);
            styles.resize(styles.len().max(number as usize + 1), style);
            styles[number as usize] = style;
        }
        // A solid's cap has the colour of its largest piece.
        for (_, mut pieces) in solids {
            pieces.sort_by_key(|&(triangle_count, number)| (std::cmp::Reverse(triangle_count), number));
            self.scene.join_solid(&pieces.into_iter().map(|(_, number)| number).collect::<Vec<u32>>())?;
        }
        Ok(styles)
    }

    fn remove_all_but(&mut self, parts: &[Part]) -> wgpu_clip::Result<()> {
        let wanted: EntityHashMap<AssetId<Mesh>> = parts.iter().map(|part| (part.entity, part.mesh_id)).collect();
        for (_, (number, _)) in self.instances.extract_if(|entity, (_, mesh)| wanted.get(entity) != Some(mesh)) {
            self.scene.remove_instance(number)?;
        }
        let used: HashSet<AssetId<Mesh>> = wanted.values().copied().collect();
        for (_, facts) in self.meshes.extract_if(|id, _| !used.contains(id)) {
            self.scene.remove_mesh(facts.number)?;
        }
        Ok(())
    }

    fn load(&mut self, part: &Part) -> wgpu_clip::Result<()> {
        let positions: &[[f32; 3]] = positions_of(part.mesh).unwrap_or_default();
        let indices: Vec<u32> = crate::split::indices_of(part.mesh, positions.len());
        let mesh = wgpu_clip::Mesh::new(positions).with_indices(&indices);
        let number: u32 = match self.meshes.get(&part.mesh_id) {
            Some(known) => self.scene.replace_mesh(known.number, &mesh).map(|()| known.number)?,
            None => self.scene.add_mesh(&mesh),
        };
        let tint: Vec3 = match part.mesh.try_attribute(Mesh::ATTRIBUTE_COLOR) {
            Ok(VertexAttributeValues::Float32x4(colors)) if !colors.is_empty() => {
                colors.iter().map(|color| Vec3::from_slice(color)).sum::<Vec3>() / colors.len() as f32
            }
            _ => Vec3::ONE,
        };
        let facts =
            MeshFacts { number, triangle_count: indices.len() / 3, is_closed: is_closed(positions, &indices), tint };
        self.meshes.insert(part.mesh_id, facts);
        Ok(())
    }

    /// Gives a part its instance, and returns the number of that. A part whose matrix is not finite gets no caps.
    fn place(&mut self, part: &Part, mesh: u32) -> wgpu_clip::Result<u32> {
        let number: u32 = match self.instances.get(&part.entity) {
            Some(&(number, _)) => number,
            None => self.scene.add_instance(mesh, Mat4::IDENTITY.to_cols_array_2d())?,
        };
        self.instances.insert(part.entity, (number, part.mesh_id));
        let is_placed: bool = self.scene.set_matrix(number, part.matrix.to_cols_array_2d()).is_ok();
        self.scene.set_hidden(number, !(part.is_visible && is_placed))?;
        Ok(number)
    }
}

/// Parts that are spawned one after the other are hatched opposite ways, as parts that touch are in a drawing.
fn style_of(color: Vec4, number: u32, hatch_spacing: Option<f32>) -> CapStyle {
    let plain = CapStyle::new(color.into());
    let Some(spacing) = hatch_spacing else { return plain };
    let degrees: f32 = if number.is_multiple_of(2) { 45.0 } else { 135.0 };
    plain.with_hatch(degrees, spacing).with_hatch_lines((0.2 * color.xyz()).extend(color.w).into(), 0.2)
}

/// Whether each edge has an opposite with the same ends. The hashes of two such edges cancel.
fn is_closed(positions: &[[f32; 3]], indices: &[u32]) -> bool {
    let bits_of = |index: u32| positions.get(index as usize).map(|position| position.map(|c| (c + 0.0).to_bits()));
    let edges = indices.as_chunks::<3>().0.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    let add = |sum: u64, [from, to]: [u32; 2]| {
        let [forth, back] = [[from, to], [to, from]].map(|edge| FixedHasher.hash_one(edge.map(bits_of)));
        sum.wrapping_add(forth).wrapping_sub(back)
    };
    edges.fold(0, add) == 0
}
