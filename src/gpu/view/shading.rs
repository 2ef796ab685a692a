//! The camera and the bind group that the shaders of a scene's surfaces and outlines read.

use crate::error::{Error, Result};
use crate::gpu::caps::live::caps::LiveCaps;
use crate::gpu::caps::live::pass::CapPass;
use crate::gpu::caps::live::renderer::Camera;
use crate::gpu::device::buffers::buffer;
use crate::gpu::device::error_scope::guarded;
use crate::gpu::device::owned::{Owned, keep};
use crate::gpu::device::shader;
use crate::gpu::pipeline::sources::wgsl;
use crate::gpu::scene::buffer::SceneBuffer;
use crate::gpu::sync::staging::Staging;
use crate::math::matrix::Matrix;
use bytemuck::{Pod, Zeroable};
use wgpu::ShaderStages;

const LABEL: &str = "wgpu_clip::view";
/// An outline is moved toward the eye by the width of this many pixels.
const NUDGE_PIXELS: f64 = 3.0;

/// This is `WgpuClipView` in `shared.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Uniforms {
    pub(crate) to_clip: Matrix,
    pub(crate) eye: [f32; 4],
    pub(crate) outline_color: [f32; 4],
    pub(crate) nudge: f32,
    pad: [f32; 3],
}

#[derive(Debug)]
pub(crate) struct Shading {
    staging: Staging,
    layout: wgpu::BindGroupLayout,
    uniforms: Owned<wgpu::Buffer>,
    /// The sign of a change in depth toward the eye.
    nearer: f32,
}

impl Shading {
    pub(crate) fn new(device: &wgpu::Device, pass: &CapPass) -> Result<Self> {
        pass.check()?;
        let entry = |(binding, ty)| shader::buffer_entry(binding, ShaderStages::VERTEX_FRAGMENT, ty);
        let entries =
            [(0, wgpu::BufferBindingType::Uniform), (1, shader::READ_ONLY), (2, shader::READ_ONLY)].map(entry);
        let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
        Ok(Self {
            staging: Staging::new(device)?,
            layout: guarded(device, || shader::group_layout(device, LABEL, &entries))?,
            uniforms: buffer(device, LABEL, size_of::<Uniforms>() as u64, usage)?,
            nearer: if pass.is_depth_reversed() { 1.0 } else { -1.0 },
        })
    }

    /// The layout of a pipeline whose own bind group comes after those of the app.
    pub(crate) fn pipeline_layout(&self, of_app: &[&wgpu::BindGroupLayout]) -> wgpu::PipelineLayout {
        shader::pipeline_layout(&self.staging.device, LABEL, &[of_app, &[&self.layout]].concat())
    }

    pub(crate) fn set_camera(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        to_clip: Matrix,
        viewport: [f32; 4],
        outline_color: [f32; 4],
    ) -> Result<()> {
        self.uniforms.check()?;
        let Camera { plane_to_clip, .. } = Camera::new(to_clip, viewport)?;
        // The eye is the point whose x, y and w in clip space are 0, so it is a row of the matrix for planes.
        let eye: [f32; 4] = plane_to_clip.map(|column| column[2]);
        let depth_of_eye: f32 = (0..4).map(|column| to_clip[column][2] * eye[column]).sum();
        let largest: f32 = eye.into_iter().map(f32::abs).fold(f32::MIN_POSITIVE, f32::max);
        let eye: [f32; 4] = eye.map(|coordinate| coordinate / largest * depth_of_eye.signum() * self.nearer);
        let nudge: f32 = self.nearer * (NUDGE_PIXELS * depth_per_pixel(&to_clip, viewport[3])) as f32;

        let uniforms = Uniforms { to_clip, eye, outline_color, nudge, pad: [0.0; 3] };
        let (upload, _) = self.staging.upload(encoder, bytemuck::bytes_of(&uniforms), 0)?;
        encoder.copy_buffer_to_buffer(&upload, 0, &self.uniforms, 0, size_of::<Uniforms>() as u64);
        encoder.on_submitted_work_done(keep(|| self.uniforms.clone()));
        Ok(())
    }

    /// Sets the bind group. A shader that reads no style needs no `caps`.
    pub(crate) fn bind(
        &self,
        pass: &mut wgpu::RenderPass,
        group: u32,
        kept: &SceneBuffer,
        caps: Option<&LiveCaps>,
    ) -> Result<()> {
        let device: &wgpu::Device = &self.staging.device;
        if *device != kept.cut.device {
            return Err(Error::Options("the scene buffer is on another device; make a renderer on that one".into()));
        }
        let matrices: wgpu::BindingResource = kept.generations.newest().matrices.as_entire_binding();
        let styles: wgpu::BindingResource = caps.map_or(matrices.clone(), LiveCaps::style_binding);
        let resources = [self.uniforms.as_entire_binding(), matrices, styles];
        pass.set_bind_group(
            group,
            &guarded(device, || shader::bind_group(device, LABEL, &self.layout, resources))?,
            &[],
        );
        pass.on_submitted_work_done(keep(|| (self.uniforms.clone(), kept.owners(), caps.map(LiveCaps::owners))));
        Ok(())
    }
}

/// Joins a shader to what it is given, with those bindings in `group`. Errors in it keep their line numbers.
pub(crate) fn source_with(own: &str, group: usize) -> String {
    format!("{own}\n{}", wgsl!("caps/live/style", "view/shared").replace("@group(0)", &format!("@group({group})")))
}

/// The change of z in clip space that moves a point along its line of sight by the width of a pixel there. In a
/// perspective too it is the same at every depth.
fn depth_per_pixel(to_clip: &Matrix, height: f32) -> f64 {
    let row = |number: usize| to_clip.map(|column| f64::from(column[number]));
    let dot = |a: [f64; 4], b: [f64; 4]| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    let (y, z, w) = (row(1), row(2), row(3));
    let per_half_height: f64 = if dot(w, w) == 0.0 {
        (dot(z, z) / dot(y, y)).sqrt()
    } else {
        let z_at_eye: f64 = z[3] - w[3] * dot(z, w) / dot(w, w);
        z_at_eye.abs() * dot(w, w) / (dot(y, y) * dot(w, w) - dot(y, w).powi(2)).sqrt()
    };
    2.0 * per_half_height / f64::from(height.abs())
}
