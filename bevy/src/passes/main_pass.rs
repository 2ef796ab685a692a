//! Draws the lit caps and the outlines, after the opaque surfaces.

use super::lighting::Linker;
use super::{Lens, Renderers, depth_pass, report};
use crate::mirror::Mirrors;
use bevy::camera::visibility::RenderLayers;
use bevy::ecs::query::QueryData;
use bevy::ecs::system::SystemParam;
use bevy::mesh::MeshVertexBufferLayouts;
use bevy::pbr::{MeshPipeline, MeshPipelineKey, MeshViewBindGroup, ViewKeyCache};
use bevy::prelude::*;
use bevy::render::camera::TemporalJitter;
use bevy::render::render_resource::{PipelineCache, RenderPipelineDescriptor, SpecializedMeshPipeline};
use bevy::render::renderer::{RenderContext, RenderDevice, ViewQuery};
use bevy::render::view::{ExtractedView, ViewDepthStencilTexture, ViewTarget};
use wgpu_clip::{CapPass, CapRenderer, OutlineRenderer, wgpu};

/// The renderers, by the key with which Bevy specialises the meshes of a view.
#[derive(Resource, Default)]
pub(super) struct MainPasses(Renderers<MeshPipelineKey, (CapRenderer, OutlineRenderer)>);

#[derive(QueryData)]
pub(super) struct MainView {
    view: &'static ExtractedView,
    target: &'static ViewTarget,
    depth: &'static ViewDepthStencilTexture,
    lights: &'static MeshViewBindGroup,
    jitter: Option<&'static TemporalJitter>,
    layers: Option<&'static RenderLayers>,
}

#[derive(SystemParam)]
pub(super) struct Factory<'w> {
    passes: ResMut<'w, MainPasses>,
    keys: Res<'w, ViewKeyCache>,
    mesh_pipeline: Res<'w, MeshPipeline>,
    pipelines: Res<'w, PipelineCache>,
    linker: ResMut<'w, Linker>,
    device: Res<'w, RenderDevice>,
}

impl Factory<'_> {
    /// The renderers for a view. The caps have the definitions and the two bind groups of a plain mesh in it.
    fn renderers_for(&mut self, view: &ExtractedView) -> Option<&mut (CapRenderer, OutlineRenderer)> {
        let key: MeshPipelineKey = *self.keys.get(&view.retained_view_entity)?;
        if self.passes.0.0.contains_key(&key) {
            return self.passes.0.0.get_mut(&key)?.as_mut();
        }
        let vertices =
            Mesh::from(Triangle3d::default()).get_mesh_vertex_buffer_layout(&mut MeshVertexBufferLayouts::default());
        let of_mesh: RenderPipelineDescriptor = self.mesh_pipeline.specialize(key, &vertices).ok()?;
        let source: Result<String> = self.linker.link(&self.device, &of_mesh.vertex.shader_defs)?;
        let [lights, arrays] = [0, 1].map(|group| self.pipelines.get_bind_group_layout(&of_mesh.layout[group]));
        let device: &wgpu::Device = self.device.wgpu_device();
        self.passes.0.get_or_make(key, || {
            let pass: CapPass = depth_pass().with_target(view.target_format).with_sample_count(key.msaa_samples());
            let caps = CapRenderer::new(device, &pass.clone().with_fragment_shader(&source?, &[&lights, &arrays]))?;
            Ok((caps, OutlineRenderer::new(device, &pass)?))
        })
    }
}

pub(super) fn draw(view: ViewQuery<MainView>, mirrors: Res<Mirrors>, mut factory: Factory, mut context: RenderContext) {
    let MainViewItem { view, target, depth, lights, jitter, layers } = view.into_inner();
    let seen = || mirrors.cuts().filter(|(_, look)| look.layers.intersects(layers.unwrap_or_default()));
    let Some((caps, outlines)) = seen().next().and_then(|_| factory.renderers_for(view)) else { return };
    let lens = Lens::new(view, jitter);
    let color = || [Some(target.get_color_attachment())];
    let encoder: &mut wgpu::CommandEncoder = context.command_encoder();
    report(caps.set_camera(encoder, lens.to_clip, lens.viewport).and_then(|()| {
        let mut pass = lens.begin_pass(encoder, &color(), depth.get_attachment(wgpu::StoreOp::Store));
        pass.set_bind_group(0, &*lights.main, &lights.main_offsets);
        pass.set_bind_group(1, &*lights.binding_array, &[]);
        seen().try_for_each(|(section, _)| caps.draw(&mut pass, section.caps()))
    }));
    for (section, outline) in seen().filter_map(|(section, look)| Some((section, look.outline?))) {
        outlines.set_color(outline.to_f32_array());
        report(outlines.set_camera(encoder, lens.to_clip, lens.viewport).and_then(|()| {
            let mut pass = lens.begin_pass(encoder, &color(), depth.get_attachment(wgpu::StoreOp::Store));
            outlines.draw(&mut pass, section.kept())
        }));
    }
}
