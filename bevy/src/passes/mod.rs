//! Draws the caps in each of Bevy's passes: the [`shadows`], the [`prepass`] and the [`main_pass`], whose shader
//! [`lighting`] links.

mod lighting;
mod main_pass;
mod prepass;
mod shadows;

use bevy::core_pipeline::core_3d::{CORE_3D_DEPTH_FORMAT, main_opaque_pass_3d, main_transparent_pass_3d};
use bevy::core_pipeline::deferred::node::late_deferred_prepass;
use bevy::core_pipeline::{Core3d, Core3dSystems};
use bevy::pbr::{LATE_SHADOW_PASS, main_transmissive_pass_3d, per_view_shadow_pass, shared_shadow_pass};
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy::render::camera::TemporalJitter;
use bevy::render::view::ExtractedView;
use bevy::render::{RenderApp, RenderStartup};
use std::hash::Hash;
use wgpu_clip::{CapPass, wgpu};

pub(crate) fn plugin(app: &mut App) {
    let start = |mut commands: Commands| {
        commands.insert_resource(shadows::Shadows::default());
        commands.insert_resource(prepass::Prepasses::default());
        commands.insert_resource(main_pass::MainPasses::default());
    };
    let shadows = shadows::draw
        .after(per_view_shadow_pass::<LATE_SHADOW_PASS>)
        .after(shared_shadow_pass::<LATE_SHADOW_PASS>)
        .before(Core3dSystems::MainPass);
    let prepass = prepass::draw.in_set(Core3dSystems::Prepass).after(late_deferred_prepass);
    let main_pass = main_pass::draw
        .in_set(Core3dSystems::MainPass)
        .after(main_opaque_pass_3d)
        .before(main_transmissive_pass_3d)
        .before(main_transparent_pass_3d);
    app.add_plugins(lighting::plugin);
    app.sub_app_mut(RenderApp).add_systems(RenderStartup, start).add_systems(Core3d, (shadows, prepass, main_pass));
}

/// A pass with Bevy's depth, which is reversed.
fn depth_pass<'a>() -> CapPass<'a> {
    CapPass::new(CORE_3D_DEPTH_FORMAT, wgpu::CompareFunction::GreaterEqual)
}

/// The matrix and the viewport with which Bevy draws a view.
#[derive(Clone, Copy)]
struct Lens {
    to_clip: [[f32; 4]; 4],
    viewport: [f32; 4],
}

impl Lens {
    fn new(view: &ExtractedView, jitter: Option<&TemporalJitter>) -> Self {
        let viewport: Vec4 = view.viewport.as_vec4();
        let mut projection: Mat4 = view.clip_from_view;
        if let Some(jitter) = jitter {
            jitter.jitter_projection(&mut projection, viewport.zw());
        }
        let to_clip: Option<Mat4> = view.clip_from_world.filter(|_| jitter.is_none());
        let to_clip: Mat4 = to_clip.unwrap_or_else(|| projection * view.world_from_view.to_matrix().inverse());
        Self { to_clip: to_clip.to_cols_array_2d(), viewport: viewport.into() }
    }

    fn begin_pass<'e>(
        self,
        encoder: &'e mut wgpu::CommandEncoder,
        color_attachments: &[Option<wgpu::RenderPassColorAttachment>],
        depth: wgpu::RenderPassDepthStencilAttachment,
    ) -> wgpu::RenderPass<'e> {
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("bevy_wgpu_clip::caps"),
            color_attachments,
            depth_stencil_attachment: Some(depth),
            ..default()
        });
        let [x, y, width, height] = self.viewport;
        pass.set_viewport(x, y, width, height, 0.0, 1.0);
        pass
    }
}

/// The renderers for each kind of pass. One that cannot be made is reported once, and is `None`.
struct Renderers<K, R>(HashMap<K, Option<R>>);

impl<K, R> Default for Renderers<K, R> {
    fn default() -> Self {
        Self(HashMap::default())
    }
}

impl<K: Eq + Hash, R> Renderers<K, R> {
    fn get_or_make(&mut self, key: K, make: impl FnOnce() -> Result<R>) -> Option<&mut R> {
        let made = || make().inspect_err(|error| error!("One of Bevy's passes gets no caps: {error}")).ok();
        self.0.entry(key).or_insert_with(made).as_mut()
    }
}

/// Logs a failure to draw. Bevy's default for an error from a system is to panic.
fn report(result: wgpu_clip::Result<()>) {
    if let Err(error) = result {
        warn_once!("Caps were not drawn in a view: {error}");
    }
}
