//! Draws live caps in one of the app's passes.

use super::caps::LiveCaps;
use super::index::Section;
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
use std::num::NonZeroU64;
use std::pin::pin;
use std::task::{Context, Poll, Waker};
use wgpu::{CompareFunction, ShaderStages};

const LABEL: &str = "wgpu_clip::cap_renderer";

/// The render pass that a [`CapRenderer`] is for.
#[derive(Clone, Debug)]
pub struct CapPass<'a> {
    depth_format: wgpu::TextureFormat,
    depth_compare: CompareFunction,
    targets: Vec<Option<wgpu::ColorTargetState>>,
    sample_count: u32,
    fragment: Option<&'a str>,
    layouts: &'a [&'a wgpu::BindGroupLayout],
}

impl<'a> CapPass<'a> {
    /// A pass with any depth format and no colour, as for a shadow map. `depth_compare` is the test that the rest of
    /// the scene uses: `Greater` and `GreaterEqual` mean that depth is reversed.
    pub fn new(depth_format: wgpu::TextureFormat, depth_compare: CompareFunction) -> Self {
        Self { depth_format, depth_compare, targets: Vec::new(), sample_count: 1, fragment: None, layouts: &[] }
    }

    /// Adds a colour target, or just its format. Without a shader of your own, the styles go to the first.
    #[must_use]
    pub fn with_target(mut self, target: impl Into<wgpu::ColorTargetState>) -> Self {
        self.targets.push(Some(target.into()));
        self
    }

    /// Sets the number of samples. Each is tested by itself, so a cap's edges are as smooth as the surface's.
    #[must_use]
    pub fn with_sample_count(self, sample_count: u32) -> Self {
        Self { sample_count, ..self }
    }

    /// Shades with your WGSL, which has one `@fragment` function. Its bind groups have these layouts, and are yours
    /// to set. The renderer takes the group after them.
    ///
    #[doc = include_str!("../../../../docs/cap-shaders.md")]
    #[must_use]
    pub fn with_fragment_shader(self, wgsl: &'a str, layouts: &'a [&'a wgpu::BindGroupLayout]) -> Self {
        Self { fragment: Some(wgsl), layouts, ..self }
    }
}

/// The uniforms of one camera. This is `WgpuClipCamera` in `draw.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Camera {
    pub(crate) to_clip: Matrix,
    pub(crate) plane_to_clip: Matrix,
    pub(crate) from_pixel: [f32; 4],
    pub(crate) far_depth: f32,
    pad: [f32; 3],
}

/// Draws [`LiveCaps`] from one camera, with one indirect draw however many parts there are.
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
}

impl CapRenderer {
    /// Creates a renderer and compiles its pipeline. It draws nothing until it has a camera.
    pub fn new(device: &wgpu::Device, pass: &CapPass) -> Result<Self> {
        if !pass.depth_format.has_depth_aspect() {
            return Err(Error::Options(format!("{:?} has no depth; give the pass's depth format", pass.depth_format)));
        }
        let source: String = draw_source(pass.layouts.len(), pass.sample_count > 1, pass.fragment);
        let mut complaints: Option<String> = None;
        let made = ErrorScope::watch(device, || {
            let module: wgpu::ShaderModule = shader::module(device, LABEL, &source);
            complaints = complaints_about(&module);
            let layout: wgpu::BindGroupLayout = bind_group_layout(device);
            let pipeline: wgpu::RenderPipeline = compile(device, pass, &module, &layout);
            (layout, pipeline)
        });
        let ((layout, pipeline), error_scope) = made.map_err(|error| complaints.map_or(error, Error::Options))?;
        let is_reversed = matches!(pass.depth_compare, CompareFunction::Greater | CompareFunction::GreaterEqual);
        let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
        Ok(Self {
            staging: Staging::new(device)?,
            pipeline,
            layout,
            error_scope,
            group: pass.layouts.len() as u32,
            camera: buffer(device, "wgpu_clip::cap_renderer::camera", size_of::<Camera>() as u64, usage)?,
            far_depth: if is_reversed { 0.0 } else { 1.0 },
        })
    }

    /// Records the camera of later draws, before their pass begins. Nothing has to be clipped again.
    ///
    /// `to_clip` takes the volume's space to clip space, as four columns. `viewport` is the pass's, as
    /// `[x, y, width, height]` in pixels: for the whole target, `[0.0, 0.0, width, height]`.
    pub fn set_camera(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        to_clip: [[f32; 4]; 4],
        viewport: [f32; 4],
    ) -> Result<()> {
        self.error_scope.check().and(self.camera.check())?;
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
        let camera = Camera { to_clip, plane_to_clip, from_pixel, far_depth: self.far_depth, ..Camera::zeroed() };
        let (upload, _) = self.staging.upload(encoder, bytemuck::bytes_of(&camera), 0)?;
        encoder.copy_buffer_to_buffer(&upload, 0, &self.camera, 0, size_of::<Camera>() as u64);
        encoder.on_submitted_work_done(keep(|| self.camera.clone()));
        Ok(())
    }

    /// Draws the caps. This sets the pass's pipeline, the vertex buffer in slot 0, and one bind group.
    pub fn draw(&self, pass: &mut wgpu::RenderPass, caps: &LiveCaps) -> Result<()> {
        let device: &wgpu::Device = &self.staging.device;
        if *device != caps.staging.device {
            return Err(Error::Options("the caps are on another device; make a renderer on that one".into()));
        }
        self.error_scope.check().and(caps.styles.check())?;
        let styles = wgpu::BufferBinding { buffer: &caps.styles, offset: 0, size: NonZeroU64::new(caps.style_bytes) };
        for index in caps.generations.possible() {
            let whole =
                [&index.planes, &self.camera, &index.bins, &index.segments].map(|each| each.as_entire_binding());
            let resources = whole.into_iter().chain([wgpu::BindingResource::Buffer(styles.clone())]);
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

/// The first error that the shader compiler has reported by now. wgpu's own error leaves its text out.
fn complaints_about(module: &wgpu::ShaderModule) -> Option<String> {
    let Poll::Ready(info) = pin!(module.get_compilation_info()).poll(&mut Context::from_waker(Waker::noop())) else {
        return None;
    };
    let error = info.messages.into_iter().find(|each| each.message_type == wgpu::CompilationMessageType::Error)?;
    Some(format!("the caps' fragment shader does not compile: {}", error.message.trim()))
}

fn compile(
    device: &wgpu::Device,
    pass: &CapPass,
    module: &wgpu::ShaderModule,
    own_layout: &wgpu::BindGroupLayout,
) -> wgpu::RenderPipeline {
    let layout: wgpu::PipelineLayout = shader::pipeline_layout(device, LABEL, &[pass.layouts, &[own_layout]].concat());
    let mut targets: Vec<Option<wgpu::ColorTargetState>> = pass.targets.clone();
    let mut entry_point: Option<&str> = None;
    if pass.fragment.is_none() {
        entry_point = Some(if targets.is_empty() { "depth_only" } else { "paint" });
        for unpainted in targets.iter_mut().skip(1).flatten() {
            unpainted.write_mask = wgpu::ColorWrites::empty();
        }
    }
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
