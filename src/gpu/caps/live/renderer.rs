//! Draws live caps in one of the app's passes.

use super::caps::LiveCaps;
use super::index::Section;
use super::pass::CapPass;
use super::sources::draw_source;
use crate::error::{Error, Result};
use crate::gpu::device::buffers::buffer;
use crate::gpu::device::error_scope::{ErrorScope, guarded};
use crate::gpu::device::owned::{Owned, keep};
use crate::gpu::device::render_pipeline::{RenderSetup, depth_test};
use crate::gpu::device::shader;
use crate::gpu::sync::staging::Staging;
use crate::math::matrix::{self, Matrix};
use bytemuck::{Pod, Zeroable};
use wgpu::ShaderStages;

const LABEL: &str = "wgpu_clip::cap_renderer";

/// The uniforms of one camera. This is `WgpuClipCamera` in `draw.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Camera {
    pub(crate) to_clip: Matrix,
    pub(crate) plane_to_clip: Matrix,
    pub(crate) from_pixel: [f32; 4],
    pub(crate) far_depth: f32,
    pub(crate) is_depth_unclipped: u32,
    pad: [f32; 2],
}

impl Camera {
    pub(crate) fn new(to_clip: Matrix, viewport: [f32; 4]) -> Result<Self> {
        let [x, y, width, height] = viewport;
        let from_pixel: [f32; 4] = [2.0 / width, -2.0 / height, -1.0 - 2.0 * x / width, 1.0 + 2.0 * y / height];
        if !from_pixel.iter().chain(&viewport).all(|number| number.is_finite()) {
            return Err(Error::Input(format!(
                "the viewport is {viewport:?}; use finite numbers and a size that is not 0"
            )));
        }
        let Some(plane_to_clip) = matrix::for_planes(&to_clip) else {
            return Err(Error::Input(
                "the camera's matrix has no inverse; check its numbers, and its range of depth".into(),
            ));
        };
        Ok(Self { to_clip, plane_to_clip, from_pixel, ..Self::zeroed() })
    }
}

/// Draws [`LiveCaps`] from one camera, with one indirect draw however many parts there are. That type has an example.
///
/// Caps write their depth. Where the caps of several parts overlap they have the same depth, bit for bit, so they do
/// not flicker: with `Less` the lowest instance shows, and with `LessEqual` the highest.
#[derive(Debug)]
pub struct CapRenderer {
    staging: Staging,
    pipeline: wgpu::RenderPipeline,
    layout: wgpu::BindGroupLayout,
    error_scope: ErrorScope,
    group: u32,
    camera: Owned<wgpu::Buffer>,
    far_depth: f32,
    is_depth_unclipped: bool,
}

impl CapRenderer {
    /// Creates a renderer and compiles its pipeline. It draws nothing until it has a camera.
    ///
    /// # Errors
    ///
    /// Fails if the pass has no depth, or if the device refuses its formats or its shader.
    pub fn new(device: &wgpu::Device, pass: &CapPass) -> Result<Self> {
        pass.check()?;
        let source: String = draw_source(pass.layouts.len(), pass.sample_count > 1, pass.fragment);
        let mut complaints: Option<String> = None;
        let made = ErrorScope::watch(device, || {
            let module: wgpu::ShaderModule = shader::module(device, LABEL, &source);
            complaints = shader::complaint_about(&module, "the caps' fragment shader");
            let layout: wgpu::BindGroupLayout = bind_group_layout(device);
            let pipeline: wgpu::RenderPipeline = compile(device, pass, &module, &layout);
            (layout, pipeline)
        });
        let ((layout, pipeline), error_scope) = made.map_err(|error| complaints.map_or(error, Error::Options))?;
        let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
        Ok(Self {
            staging: Staging::new(device)?,
            pipeline,
            layout,
            error_scope,
            group: pass.layouts.len() as u32,
            camera: buffer(device, "wgpu_clip::cap_renderer::camera", size_of::<Camera>() as u64, usage)?,
            far_depth: if pass.is_depth_reversed() { 0.0 } else { 1.0 },
            is_depth_unclipped: pass.is_depth_unclipped,
        })
    }

    /// Records the camera of later draws, before their pass begins. Nothing has to be clipped again.
    ///
    /// `to_clip` takes the volume's space to clip space, as four columns. `viewport` is the pass's, as
    /// `[x, y, width, height]` in pixels: for the whole target, `[0.0, 0.0, width, height]`.
    ///
    /// # Errors
    ///
    /// Fails if the matrix has no inverse, or the viewport no size.
    pub fn set_camera(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        to_clip: [[f32; 4]; 4],
        viewport: [f32; 4],
    ) -> Result<()> {
        self.error_scope.check().and(self.camera.check())?;
        let camera = Camera {
            far_depth: self.far_depth,
            is_depth_unclipped: self.is_depth_unclipped.into(),
            ..Camera::new(to_clip, viewport)?
        };
        let (upload, _) = self.staging.upload(encoder, bytemuck::bytes_of(&camera), 0)?;
        encoder.copy_buffer_to_buffer(&upload, 0, &self.camera, 0, size_of::<Camera>() as u64);
        encoder.on_submitted_work_done(keep(|| self.camera.clone()));
        Ok(())
    }

    /// Draws the caps. This sets the pass's pipeline, the vertex buffer in slot 0, and one bind group.
    ///
    /// # Errors
    ///
    /// Fails if the caps are on another device, or if the device has refused the pipeline.
    pub fn draw(&self, pass: &mut wgpu::RenderPass, caps: &LiveCaps) -> Result<()> {
        let device: &wgpu::Device = &self.staging.device;
        if *device != caps.staging.device {
            return Err(Error::Options("the caps are on another device; make a renderer on that one".into()));
        }
        self.error_scope.check().and(caps.styles.check())?;
        for index in caps.generations.possible() {
            let whole =
                [&index.planes, &self.camera, &index.bins, &index.segments].map(|each| each.as_entire_binding());
            let resources = whole.into_iter().chain([caps.style_binding()]);
            let group: wgpu::BindGroup =
                guarded(device, || shader::bind_group(device, LABEL, &self.layout, resources))?;
            pass.set_pipeline(&self.pipeline);
            pass.set_bind_group(self.group, &group, &[]);
            pass.set_vertex_buffer(0, index.sections.slice(..));
            pass.draw_indirect(&index.draw, 0);
        }
        pass.on_submitted_work_done(keep(|| (caps.owners(), self.camera.clone())));
        Ok(())
    }
}

/// The layout of `draw.wgsl`. The vertex shader has no storage buffer, because WebGPU's compatibility mode allows none.
fn bind_group_layout(device: &wgpu::Device) -> wgpu::BindGroupLayout {
    let uniform =
        |binding: u32| shader::buffer_entry(binding, ShaderStages::VERTEX_FRAGMENT, wgpu::BufferBindingType::Uniform);
    let storage = |binding: u32| shader::buffer_entry(binding, ShaderStages::FRAGMENT, shader::READ_ONLY);
    shader::group_layout(device, LABEL, &[uniform(0), uniform(1), storage(2), storage(3), storage(4)])
}

fn compile(
    device: &wgpu::Device,
    pass: &CapPass,
    module: &wgpu::ShaderModule,
    own_layout: &wgpu::BindGroupLayout,
) -> wgpu::RenderPipeline {
    let layout: wgpu::PipelineLayout = shader::pipeline_layout(device, LABEL, &[pass.layouts, &[own_layout]].concat());
    let (entry_point, targets) = match pass.fragment {
        Some(_) => (None, pass.targets.clone()),
        None => (Some(if pass.targets.is_empty() { "depth_only" } else { "paint" }), pass.targets_for_one_color()),
    };
    let sections = wgpu::VertexBufferLayout {
        array_stride: size_of::<Section>() as u64,
        step_mode: wgpu::VertexStepMode::Instance,
        attributes: &wgpu::vertex_attr_array![0 => Float32x4, 1 => Uint32x4, 2 => Sint32x4, 3 => Uint32],
    };
    let setup = RenderSetup {
        vertex_entry: Some("wgpu_clip_cap_vertex"),
        fragment_entry: entry_point,
        layout: Some(&layout),
        buffers: &[Some(sections)],
        topology: wgpu::PrimitiveTopology::TriangleStrip,
        depth_stencil: Some(depth_test(pass.depth_format, Some(pass.depth_compare))),
        sample_count: pass.sample_count,
        targets: &targets,
        ..RenderSetup::new(LABEL, module)
    };
    setup.create(device)
}
