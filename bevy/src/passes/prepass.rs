//! Draws the caps in the prepass, for the effects that read its depth, normals and motion.

use super::{Lens, Renderers, depth_pass, report};
use crate::mirror::Mirrors;
use bevy::camera::visibility::RenderLayers;
use bevy::core_pipeline::prepass::{
    MOTION_VECTOR_PREPASS_FORMAT, NORMAL_PREPASS_FORMAT, PreviousViewData, ViewPrepassTextures,
};
use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use bevy::render::camera::TemporalJitter;
use bevy::render::render_resource::binding_types::uniform_buffer_sized;
use bevy::render::render_resource::{BindGroupEntries, BindGroupLayout, BindGroupLayoutEntries, BufferInitDescriptor};
use bevy::render::renderer::{RenderContext, RenderDevice, ViewQuery};
use bevy::render::view::{ExtractedView, ViewDepthStencilTexture};
use wgpu_clip::{CapPass, CapRenderer, wgpu};

const LABEL: &str = "bevy_wgpu_clip::prepass";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    has_normals: bool,
    has_motion: bool,
    sample_count: u32,
}

#[derive(Resource, Default)]
pub(super) struct Prepasses(Renderers<Key, (CapRenderer, BindGroupLayout)>);

#[derive(QueryData)]
pub(super) struct PrepassView {
    view: &'static ExtractedView,
    textures: &'static ViewPrepassTextures,
    depth: &'static ViewDepthStencilTexture,
    msaa: &'static Msaa,
    jitter: Option<&'static TemporalJitter>,
    previous: Option<&'static PreviousViewData>,
    layers: Option<&'static RenderLayers>,
}

pub(super) fn draw(
    view: ViewQuery<PrepassView>,
    mirrors: Res<Mirrors>,
    device: Res<RenderDevice>,
    mut prepasses: ResMut<Prepasses>,
    mut context: RenderContext,
) {
    let PrepassViewItem { view, textures, depth, msaa, jitter, previous, layers } = view.into_inner();
    let seen = || mirrors.cuts().filter(|(_, look)| look.layers.intersects(layers.unwrap_or_default()));
    if seen().next().is_none() {
        return;
    }
    let key = Key {
        has_normals: textures.normal.is_some(),
        has_motion: textures.motion_vectors.is_some(),
        sample_count: msaa.samples(),
    };
    let Some((renderer, layout)) = prepasses.0.get_or_make(key, || make(&device, key)) else { return };
    let now: [[f32; 4]; 4] = Lens::new(view, None).to_clip;
    let before: [[f32; 4]; 4] = previous.map_or(now, |data| data.unjittered_clip_from_world.to_cols_array_2d());
    let cameras = device.create_buffer_with_data(&BufferInitDescriptor {
        label: Some(LABEL),
        contents: bytemuck::bytes_of(&[now, before]),
        usage: wgpu::BufferUsages::UNIFORM,
    });
    let group = device.create_bind_group(LABEL, layout, &BindGroupEntries::single(cameras.as_entire_binding()));

    let lens = Lens::new(view, jitter);
    let encoder: &mut wgpu::CommandEncoder = context.command_encoder();
    report(renderer.set_camera(encoder, lens.to_clip, lens.viewport).and_then(|()| {
        let targets = [&textures.normal, &textures.motion_vectors].into_iter().flatten();
        let attachments: Vec<_> = targets.map(|target| Some(target.get_attachment())).collect();
        let mut pass = lens.begin_pass(encoder, &attachments, depth.get_attachment(wgpu::StoreOp::Store));
        pass.set_bind_group(0, &*group, &[]);
        seen().try_for_each(|(section, _)| renderer.draw(&mut pass, section.caps()))
    }));
    // Bevy has already made its copy of the depth, without the caps.
    if let Some(copy) = &textures.depth {
        encoder.copy_texture_to_texture(
            depth.texture().as_image_copy(),
            copy.texture.texture.as_image_copy(),
            textures.size,
        );
    }
}

fn make(
    device: &RenderDevice,
    Key { has_normals, has_motion, sample_count }: Key,
) -> Result<(CapRenderer, BindGroupLayout)> {
    let entries = BindGroupLayoutEntries::single(wgpu::ShaderStages::FRAGMENT, uniform_buffer_sized(false, None));
    let layout: BindGroupLayout = device.create_bind_group_layout(LABEL, &entries);
    let [normal_at, motion_at] = if has_normals { [0, 1] } else { [1, 0] };
    let locations: String = format!("const NORMAL_LOCATION = {normal_at};\nconst MOTION_LOCATION = {motion_at};\n");
    let source: String = locations + include_str!("../shaders/caps_prepass.wgsl");
    let formats = [has_normals.then_some(NORMAL_PREPASS_FORMAT), has_motion.then_some(MOTION_VECTOR_PREPASS_FORMAT)];
    let pass: CapPass = formats.into_iter().flatten().fold(depth_pass(), CapPass::with_target);
    let layouts: [&wgpu::BindGroupLayout; 1] = [&layout];
    let pass: CapPass = pass.with_sample_count(sample_count).with_fragment_shader(&source, &layouts);
    Ok((CapRenderer::new(device.wgpu_device(), &pass)?, layout))
}
