//! Finds the meshes below each section, and exchanges their materials for ones that cut them.

use crate::material::{CutMaterial, cap_color_of, cut_version_of};
use crate::section::Section;
use bevy::asset::{AssetEventSystems, RenderAssetUsages};
use bevy::ecs::entity::{EntityHashMap, EntityHashSet};
use bevy::ecs::query::QueryData;
use bevy::ecs::system::SystemParam;
use bevy::mesh::skinning::SkinnedMesh;
use bevy::mesh::{PrimitiveTopology, mark_3d_meshes_as_changed_if_their_assets_changed};
use bevy::platform::collections::{HashMap, HashSet};
use bevy::prelude::*;
use bevy::render::render_resource::{Buffer, BufferDescriptor, BufferUsages};
use bevy::render::renderer::RenderDevice;

pub(crate) fn plugin(app: &mut App) {
    // Bevy has to see the new materials in the frame in which they are made.
    let early = assign_parts.before(AssetEventSystems).before(mark_3d_meshes_as_changed_if_their_assets_changed);
    app.init_resource::<Regions>().add_systems(PostUpdate, early);
}

/// Stands in the place of the `MeshMaterial3d<StandardMaterial>` of an entity that is being cut.
///
/// Changes to the material's asset show as usual. To give the entity another material, insert that component again. It
/// comes back by itself when the entity is no longer below a [`Section`].
#[derive(Component, Clone, Debug)]
pub struct CutPart {
    material: Handle<StandardMaterial>,
    pub(crate) section: Entity,
}

impl CutPart {
    /// The entity's own material.
    pub fn material(&self) -> &Handle<StandardMaterial> {
        &self.material
    }
}

/// What the materials of each section share.
#[derive(Resource, Default)]
pub(crate) struct Regions(pub(crate) EntityHashMap<Region>);

pub(crate) struct Region {
    pub(crate) planes: Buffer,
    /// The stand-in of each original material that is in use.
    pub(crate) stand_ins: HashMap<AssetId<StandardMaterial>, StandIn>,
}

pub(crate) struct StandIn {
    material: Handle<CutMaterial>,
    /// The colour of the caps, with 1 as its fourth number if they are lit.
    pub(crate) cap_color: Vec4,
}

#[derive(QueryData)]
struct Candidate {
    mesh: &'static Mesh3d,
    material: Option<&'static MeshMaterial3d<StandardMaterial>>,
    part: Option<&'static CutPart>,
    is_skinned: Has<SkinnedMesh>,
    name: NameOrEntity,
}

#[derive(SystemParam)]
struct Materials<'w, 's> {
    originals: Res<'w, Assets<StandardMaterial>>,
    stand_ins: ResMut<'w, Assets<CutMaterial>>,
    images: Res<'w, Assets<Image>>,
    changes: MessageReader<'w, 's, AssetEvent<StandardMaterial>>,
    image_changes: MessageReader<'w, 's, AssetEvent<Image>>,
}

impl Materials<'_, '_> {
    fn stand_in_for(&mut self, id: AssetId<StandardMaterial>, planes: &Buffer) -> Option<StandIn> {
        let original: &StandardMaterial = self.originals.get(id)?;
        Some(StandIn {
            material: self.stand_ins.add(cut_version_of(original, planes)),
            cap_color: self.cap_color(original),
        })
    }

    fn cap_color(&self, original: &StandardMaterial) -> Vec4 {
        cap_color_of(original, &self.images).extend(f32::from(!original.unlit))
    }

    /// Copies the changes of the originals to their stand-ins.
    fn follow_changes(&mut self, regions: &mut Regions) {
        fn changed_id<A: Asset>(event: &AssetEvent<A>) -> Option<AssetId<A>> {
            if let AssetEvent::Added { id } | AssetEvent::Modified { id } = *event { Some(id) } else { None }
        }
        let changed: HashSet<AssetId<StandardMaterial>> = self.changes.read().filter_map(changed_id).collect();
        let changed_images: HashSet<AssetId<Image>> = self.image_changes.read().filter_map(changed_id).collect();
        for Region { planes, stand_ins } in regions.0.values_mut() {
            for (id, stand_in) in stand_ins {
                let Some(original) = self.originals.get(*id) else { continue };
                let texture: Option<&Handle<Image>> = original.base_color_texture.as_ref();
                if changed.contains(id) || texture.is_some_and(|texture| changed_images.contains(&texture.id())) {
                    stand_in.cap_color = self.cap_color(original);
                }
                if changed.contains(id)
                    && let Some(mut material) = self.stand_ins.get_mut(&stand_in.material)
                {
                    *material = cut_version_of(original, planes);
                }
            }
        }
    }
}

#[derive(SystemParam)]
struct Hierarchy<'w, 's> {
    sections: Query<'w, 's, Entity, With<Section>>,
    children: Query<'w, 's, &'static Children>,
    candidates: Query<'w, 's, Candidate>,
    parts: Query<'w, 's, (Entity, &'static CutPart)>,
}

impl Hierarchy<'_, '_> {
    /// A section's own entity, and those below it that no other section is nearer to.
    fn members_of(&self, section: Entity) -> Vec<Entity> {
        let mut members: Vec<Entity> = vec![section];
        let mut visited: usize = 0;
        while let Some(&entity) = members.get(visited) {
            let children = self.children.get(entity).into_iter().flatten();
            members.extend(children.filter(|&&child| !self.sections.contains(child)));
            visited += 1;
        }
        members
    }
}

fn assign_parts(
    mut commands: Commands,
    hierarchy: Hierarchy,
    mut materials: Materials,
    meshes: Res<Assets<Mesh>>,
    device: Res<RenderDevice>,
    mut regions: ResMut<Regions>,
    mut warned: Local<EntityHashSet>,
) {
    regions.0.retain(|&section, _| hierarchy.sections.contains(section));
    warned.retain(|&entity| hierarchy.candidates.contains(entity));
    materials.follow_changes(&mut regions);
    let mut cut = EntityHashSet::default();
    for section in &hierarchy.sections {
        let region: &mut Region = regions.0.entry(section).or_insert_with(|| Region::new(&device));
        let mut unused: HashMap<AssetId<StandardMaterial>, StandIn> = std::mem::take(&mut region.stand_ins);
        for entity in hierarchy.members_of(section) {
            let Ok(candidate) = hierarchy.candidates.get(entity) else { continue };
            let Some(mesh) = meshes.get(candidate.mesh) else { continue };
            let original: &Handle<StandardMaterial> = match original_of(&candidate, mesh) {
                Ok(original) => original,
                Err(reason) => {
                    if warned.insert(entity) {
                        warn!("The section leaves {} whole, because {reason}.", candidate.name);
                    }
                    continue;
                }
            };
            let id: AssetId<StandardMaterial> = original.id();
            let known: Option<StandIn> = region.stand_ins.remove(&id).or_else(|| unused.remove(&id));
            let Some(stand_in) = known.or_else(|| materials.stand_in_for(id, &region.planes)) else { continue };
            if candidate.material.is_some() || candidate.part.is_some_and(|part| part.section != section) {
                let components =
                    (CutPart { material: original.clone(), section }, MeshMaterial3d(stand_in.material.clone()));
                commands.entity(entity).try_remove::<MeshMaterial3d<StandardMaterial>>().try_insert(components);
            }
            region.stand_ins.insert(id, stand_in);
            cut.insert(entity);
        }
    }
    for (entity, part) in hierarchy.parts.iter().filter(|(entity, _)| !cut.contains(entity)) {
        let original = MeshMaterial3d(part.material.clone());
        commands.entity(entity).try_remove::<(CutPart, MeshMaterial3d<CutMaterial>)>().try_insert_if_new(original);
    }
}

impl Region {
    /// The buffer starts as zeros, which keep everything.
    fn new(device: &RenderDevice) -> Self {
        let planes: Buffer = device.create_buffer(&BufferDescriptor {
            label: Some("bevy_wgpu_clip::region"),
            size: size_of::<[[f32; 4]; 16]>() as u64,
            usage: BufferUsages::STORAGE | BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        Self { planes, stand_ins: HashMap::default() }
    }
}

/// The material of an entity that can be cut, or else the reason why it cannot.
fn original_of<'a>(
    candidate: &CandidateItem<'a, '_>,
    mesh: &Mesh,
) -> Result<&'a Handle<StandardMaterial>, &'static str> {
    if candidate.is_skinned {
        Err("it is skinned, and the caps would not follow its joints")
    } else if !mesh.asset_usage.contains(RenderAssetUsages::MAIN_WORLD) {
        Err("its mesh is only on the GPU; add `MAIN_WORLD` to its `RenderAssetUsages`")
    } else if mesh.try_has_morph_targets().unwrap_or(false) {
        Err("its mesh has morph targets, which the caps would not follow")
    } else if mesh.primitive_topology() != PrimitiveTopology::TriangleList {
        Err("its mesh is not a triangle list")
    } else if positions_of(mesh).is_none() {
        Err("its mesh has no `Float32x3` positions; do not compress them")
    } else {
        let original = candidate.material.map(|material| &material.0).or(candidate.part.map(CutPart::material));
        original.ok_or("its material is not a `StandardMaterial`")
    }
}

pub(crate) fn positions_of(mesh: &Mesh) -> Option<&[[f32; 3]]> {
    mesh.try_attribute(Mesh::ATTRIBUTE_POSITION).ok()?.as_float3()
}
