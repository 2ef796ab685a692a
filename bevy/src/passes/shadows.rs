//! Draws the caps in shadow maps.

use super::{Lens, Renderers, depth_pass, report};
use crate::mirror::Mirrors;
use bevy::pbr::{LightEntity, ShadowView, ViewLightEntities};
use bevy::prelude::*;
use bevy::render::renderer::{CurrentView, RenderContext};
use bevy::render::view::ExtractedView;
use wgpu_clip::{CapRenderer, wgpu};

/// The renderers, by whether their depth is unclipped.
#[derive(Resource, Default)]
pub(super) struct Shadows(Renderers<bool, CapRenderer>);

/// A camera has the cascades of the directional lights. Each map of another light is a view by itself.
pub(super) fn draw(
    current: Res<CurrentView>,
    cameras: Query<&ViewLightEntities>,
    maps: Query<(&ShadowView, &ExtractedView, &LightEntity)>,
    mirrors: Res<Mirrors>,
    mut shadows: ResMut<Shadows>,
    mut context: RenderContext,
) {
    let casters = || mirrors.cuts().filter(|(_, look)| look.casts_shadows);
    let lights: &[Entity] = cameras.get(current.0).map_or(std::slice::from_ref(&current.0), |camera| &camera.lights);
    for (map, view, light) in lights.iter().filter_map(|&entity| maps.get(entity).ok()) {
        if casters().next().is_none() {
            return;
        }
        let is_unclipped: bool = matches!(light, LightEntity::Directional { .. });
        let device: &wgpu::Device = context.render_device().wgpu_device();
        let make = || Ok(CapRenderer::new(device, &depth_pass().with_unclipped_depth(is_unclipped))?);
        let Some(renderer) = shadows.0.get_or_make(is_unclipped, make) else { continue };
        let lens = Lens::new(view, None);
        report(renderer.set_camera(context.command_encoder(), lens.to_clip, lens.viewport).and_then(|()| {
            let depth = map.depth_attachment.get_attachment(wgpu::StoreOp::Store);
            let mut pass = lens.begin_pass(context.command_encoder(), &[], depth);
            casters().try_for_each(|(section, _)| renderer.draw(&mut pass, section.caps()))
        }));
    }
}
