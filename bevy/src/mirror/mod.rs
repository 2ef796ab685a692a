//! Copies each section to the render world, and records its cut. [`scene`] follows the parts.

mod scene;

use crate::parts::{CutPart, Region, Regions};
use crate::section::Section;
use bevy::camera::visibility::RenderLayers;
use bevy::core_pipeline::core_3d::CORE_3D_DEPTH_FORMAT;
use bevy::core_pipeline::schedule::camera_driver;
use bevy::ecs::entity::EntityHashMap;
use bevy::ecs::query::QueryData;
use bevy::ecs::system::SystemParam;
use bevy::light::NotShadowCaster;
use bevy::platform::collections::HashSet;
use bevy::prelude::*;
use bevy::render::renderer::{RenderContext, RenderDevice, RenderGraphSystems, RenderQueue};
use bevy::render::{Extract, RenderApp, RenderStartup};
use scene::{MirroredScene, Part};
use wgpu_clip::{CapPass, CapStyle, Clipper, Options, SectionView, VertexLayout, Volume, wgpu};

pub(crate) fn plugin(app: &mut App) {
    app.sub_app_mut(RenderApp)
        .add_systems(RenderStartup, |mut commands: Commands| commands.insert_resource(Mirrors::default()))
        .add_systems(ExtractSchedule, extract_sections.run_if(resource_exists::<Mirrors>))
        .add_systems(RenderGraph, record_cuts.in_set(RenderGraphSystems::Render).before(camera_driver));
}

/// The sections of the render world, by their entities in the main world.
#[derive(Resource, Default)]
pub(crate) struct Mirrors {
    by_entity: EntityHashMap<Mirror>,
    /// The clipper whose pipelines all sections share.
    clipper: Option<Clipper>,
}

#[derive(Default)]
struct Mirror {
    scene: MirroredScene,
    view: Option<SectionView>,
    wanted: Option<Wanted>,
    /// The styles that the view has.
    styles: Vec<CapStyle>,
    is_cut: bool,
    /// The fault that the log was last told of.
    fault: Option<String>,
}

/// What the main world asks of a section in this frame.
struct Wanted {
    planes: wgpu::Buffer,
    cut: Result<(Volume, Vec<CapStyle>), String>,
    look: Look,
}

pub(crate) struct Look {
    pub(crate) outline: Option<LinearRgba>,
    /// The layers that any of the parts is on.
    pub(crate) layers: RenderLayers,
    pub(crate) casts_shadows: bool,
}

impl Mirrors {
    /// The sections that have been cut in this frame.
    pub(crate) fn cuts(&self) -> impl Iterator<Item = (&SectionView, &Look)> {
        let cut = self.by_entity.values().filter(|mirror| mirror.is_cut);
        cut.filter_map(|mirror| Some((mirror.view.as_ref()?, &mirror.wanted.as_ref()?.look)))
    }
}

#[derive(QueryData)]
struct PartData {
    entity: Entity,
    part: &'static CutPart,
    mesh: &'static Mesh3d,
    local: &'static Transform,
    global: &'static GlobalTransform,
    visibility: &'static InheritedVisibility,
    parent: Option<&'static ChildOf>,
    layers: Option<&'static RenderLayers>,
    casts_no_shadow: Has<NotShadowCaster>,
}

#[derive(SystemParam)]
struct MainWorldData<'w, 's> {
    sections: Query<'w, 's, &'static Section>,
    transforms: Query<'w, 's, &'static GlobalTransform>,
    parts: Query<'w, 's, PartData>,
    meshes: Res<'w, Assets<Mesh>>,
    regions: Res<'w, Regions>,
}

impl MainWorldData<'_, '_> {
    fn part_of(&self, data: &PartDataItem, region: &Region) -> Option<Part<'_>> {
        Some(Part {
            entity: data.entity,
            mesh_id: data.mesh.id(),
            mesh: self.meshes.get(data.mesh)?,
            matrix: data.global.to_matrix(),
            is_visible: data.visibility.get(),
            cap_color: region.stand_ins.get(&data.part.material().id())?.cap_color,
            node: data.parent.map(ChildOf::parent).filter(|_| *data.local == Transform::IDENTITY),
        })
    }
}

fn extract_sections(
    mut mirrors: ResMut<Mirrors>,
    main: Extract<MainWorldData>,
    mut mesh_changes: Extract<MessageReader<AssetEvent<Mesh>>>,
) {
    let modified_id = |event: &AssetEvent<Mesh>| if let AssetEvent::Modified { id } = *event { Some(id) } else { None };
    let modified: HashSet<AssetId<Mesh>> = mesh_changes.read().filter_map(modified_id).collect();
    let mut members: EntityHashMap<Vec<PartDataItem>> = EntityHashMap::default();
    for data in &main.parts {
        members.entry(data.part.section).or_default().push(data);
    }
    mirrors.by_entity.retain(|entity, _| members.contains_key(entity));
    for (entity, members) in members {
        let (Ok(section), Some(region)) = (main.sections.get(entity), main.regions.0.get(&entity)) else { continue };
        let mirror: &mut Mirror = mirrors.by_entity.entry(entity).or_default();
        let parts: Vec<Part> = members.iter().filter_map(|data| main.part_of(data, region)).collect();
        let styles = mirror.scene.follow(&parts, &modified, section.hatch_spacing).map_err(|error| error.to_string());
        let look = Look {
            outline: section.outline.map(LinearRgba::from),
            layers: members.iter().fold(RenderLayers::none(), |all, data| all.union(data.layers.unwrap_or_default())),
            casts_shadows: members.iter().any(|data| !data.casts_no_shadow),
        };
        let cut = section.volume(&main.transforms).map_err(str::to_owned).and_then(|volume| Ok((volume, styles?)));
        mirror.wanted = Some(Wanted { planes: (*region.planes).clone(), cut, look });
    }
}

/// Records each cut. A section that cannot be cut is shown whole, with one warning for as long as its fault lasts.
fn record_cuts(
    mirrors: ResMut<Mirrors>,
    device: Res<RenderDevice>,
    queue: Res<RenderQueue>,
    mut context: RenderContext,
) {
    let Mirrors { by_entity, clipper } = mirrors.into_inner();
    for (entity, mirror) in by_entity {
        let Some(Wanted { planes, cut, .. }) = &mirror.wanted else { continue };
        let planes: wgpu::Buffer = planes.clone();
        let result: Result<[[f32; 4]; 16], String> = cut.clone().and_then(|(volume, styles)| {
            let recorded = shared_clipper(clipper, device.wgpu_device())
                .and_then(|clipper| mirror.record(clipper, &queue, context.command_encoder(), &volume, styles));
            recorded.and_then(|()| volume.material_uniform()).map_err(|error| error.to_string())
        });
        queue.write_buffer(&planes, 0, bytemuck::bytes_of(result.as_ref().unwrap_or(&[[0.0; 4]; 16])));
        mirror.is_cut = result.is_ok();
        let fault: Option<String> = result.err();
        if let Some(fault) = fault.as_ref().filter(|_| fault != mirror.fault) {
            warn!("The section on {entity} cuts nothing, because {fault}.");
        }
        mirror.fault = fault;
    }
}

fn shared_clipper<'a>(known: &'a mut Option<Clipper>, device: &wgpu::Device) -> wgpu_clip::Result<&'a Clipper> {
    match known {
        Some(clipper) => Ok(clipper),
        None => {
            let options = Options::new().with_outlines(true).with_section_only(true);
            Ok(known.insert(Clipper::with_options(device, &VertexLayout::xyz(12, 0), options)?))
        }
    }
}

impl Mirror {
    fn record(
        &mut self,
        clipper: &Clipper,
        queue: &wgpu::Queue,
        encoder: &mut wgpu::CommandEncoder,
        volume: &Volume,
        styles: Vec<CapStyle>,
    ) -> wgpu_clip::Result<()> {
        let view: &mut SectionView = match &mut self.view {
            Some(view) => view,
            // The view only cuts. The renderers of `passes` draw it, and all sections share those.
            None => {
                let pass = CapPass::new(CORE_3D_DEPTH_FORMAT, wgpu::CompareFunction::GreaterEqual);
                self.view.insert(SectionView::with_clipper(clipper, &self.scene.scene, &pass)?)
            }
        };
        if styles != self.styles && !styles.is_empty() {
            view.set_styles(queue, &styles)?;
            self.styles = styles;
        }
        view.record(encoder, &self.scene.scene, volume)
    }
}
