//! The pipelines of the three draws that make one plane's cap.

use crate::gpu::device::render_pipeline::{RenderSetup, depth_test};
use crate::gpu::device::shader;
use crate::gpu::pipeline::sources::CAPS_WGSL;
use wgpu::{CompareFunction, ShaderStages, StencilOperation};

pub(crate) const LABEL: &str = "wgpu_clip::caps";

/// The render pass that the draws are in.
#[derive(Clone, Copy)]
pub(crate) struct Target {
    pub(crate) color_format: wgpu::TextureFormat,
    pub(crate) depth_stencil_format: wgpu::TextureFormat,
    pub(crate) depth_compare: CompareFunction,
    pub(crate) sample_count: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Draw {
    /// Counts the windings in the stencil buffer.
    Count,
    /// Paints where the winding number is not zero, and resets it there.
    Fill,
    /// Resets the winding number where the fill discarded its fragments.
    Reset,
}

#[derive(Debug)]
pub(crate) struct Pipelines {
    pub(crate) layout: wgpu::BindGroupLayout,
    pub(crate) count: wgpu::RenderPipeline,
    pub(crate) fill: wgpu::RenderPipeline,
    pub(crate) reset: wgpu::RenderPipeline,
}

impl Pipelines {
    pub(crate) fn new(device: &wgpu::Device, target: Target) -> Self {
        let module: wgpu::ShaderModule = shader::module(device, LABEL, CAPS_WGSL);
        let layout: wgpu::BindGroupLayout = bind_group_layout(device);
        let pipeline_layout: wgpu::PipelineLayout = shader::pipeline_layout(device, LABEL, &[&layout]);
        let [count, fill, reset] =
            [Draw::Count, Draw::Fill, Draw::Reset].map(|draw| compile(device, &module, &pipeline_layout, target, draw));
        Self { layout, count, fill, reset }
    }
}

/// The layout that binds one plane's `Cap`, at a dynamic offset, and the chords.
fn bind_group_layout(device: &wgpu::Device) -> wgpu::BindGroupLayout {
    let ty = wgpu::BindingType::Buffer {
        ty: wgpu::BufferBindingType::Uniform,
        has_dynamic_offset: true,
        min_binding_size: None,
    };
    let cap = wgpu::BindGroupLayoutEntry { binding: 0, visibility: ShaderStages::VERTEX_FRAGMENT, ty, count: None };
    shader::group_layout(device, LABEL, &[cap, shader::buffer_entry(1, ShaderStages::VERTEX, shader::READ_ONLY)])
}

fn depth_stencil(target: Target, draw: Draw) -> wgpu::DepthStencilState {
    let fills: bool = draw == Draw::Fill;
    let compare = if fills { CompareFunction::NotEqual } else { CompareFunction::Always };
    let face = |op: StencilOperation| wgpu::StencilFaceState { compare, fail_op: op, depth_fail_op: op, pass_op: op };
    let [front, back] = match draw {
        Draw::Count => [StencilOperation::IncrementWrap, StencilOperation::DecrementWrap].map(face),
        Draw::Fill | Draw::Reset => [face(StencilOperation::Zero); 2],
    };
    wgpu::DepthStencilState {
        stencil: wgpu::StencilState { front, back, read_mask: 255, write_mask: 255 },
        ..depth_test(target.depth_stencil_format, fills.then_some(target.depth_compare))
    }
}

fn compile(
    device: &wgpu::Device,
    module: &wgpu::ShaderModule,
    layout: &wgpu::PipelineLayout,
    target: Target,
    draw: Draw,
) -> wgpu::RenderPipeline {
    let fills: bool = draw == Draw::Fill;
    let write_mask = if fills { wgpu::ColorWrites::ALL } else { wgpu::ColorWrites::empty() };
    let setup = RenderSetup {
        fragment_entry: Some(if fills { "cover" } else { "count" }),
        layout: Some(layout),
        depth_stencil: Some(depth_stencil(target, draw)),
        sample_count: target.sample_count,
        targets: &[Some(wgpu::ColorTargetState { format: target.color_format, blend: None, write_mask })],
        ..RenderSetup::new(LABEL, module)
    };
    setup.create(device)
}
