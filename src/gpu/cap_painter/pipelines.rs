//! The three draws that make one plane's cap.

use super::LABEL;
use crate::gpu::shader;
use crate::gpu::wgsl::CAPS_WGSL;
use wgpu::{CompareFunction, ShaderStages, StencilOperation};

/// The render pass that the draws are in.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub(super) color_format: wgpu::TextureFormat,
    pub(super) depth_stencil_format: wgpu::TextureFormat,
    pub(super) depth_compare: CompareFunction,
    pub(super) sample_count: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Draw {
    /// Counts the windings in the stencil buffer.
    Count,
    /// Paints where they are not zero, and resets them there.
    Fill,
    /// Resets them where the fill discarded its fragments.
    Reset,
}

#[derive(Debug)]
pub(super) struct Pipelines {
    pub(super) layout: wgpu::BindGroupLayout,
    pub(super) count: wgpu::RenderPipeline,
    pub(super) fill: wgpu::RenderPipeline,
    pub(super) reset: wgpu::RenderPipeline,
}

impl Pipelines {
    pub(super) fn new(device: &wgpu::Device, target: Target) -> Self {
        let module: wgpu::ShaderModule = shader::module(device, LABEL, CAPS_WGSL);
        let layout: wgpu::BindGroupLayout = bind_group_layout(device);
        let pipeline_layout: wgpu::PipelineLayout = shader::pipeline_layout(device, LABEL, &[&layout]);
        let [count, fill, reset] =
            [Draw::Count, Draw::Fill, Draw::Reset].map(|draw| compile(device, &module, &pipeline_layout, target, draw));
        Self { layout, count, fill, reset }
    }
}

/// One plane's `Cap`, at an offset, and the chords.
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
        format: target.depth_stencil_format,
        depth_write_enabled: Some(fills),
        depth_compare: Some(if fills { target.depth_compare } else { CompareFunction::Always }),
        stencil: wgpu::StencilState { front, back, read_mask: 255, write_mask: 255 },
        bias: wgpu::DepthBiasState::default(),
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
    let compilation_options = wgpu::PipelineCompilationOptions::default;
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some(LABEL),
        layout: Some(layout),
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: compilation_options(),
            buffers: &[],
        },
        primitive: wgpu::PrimitiveState::default(),
        depth_stencil: Some(depth_stencil(target, draw)),
        multisample: wgpu::MultisampleState { count: target.sample_count, ..Default::default() },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: Some(if fills { "cover" } else { "count" }),
            compilation_options: compilation_options(),
            targets: &[Some(wgpu::ColorTargetState { format: target.color_format, blend: None, write_mask })],
        }),
        multiview_mask: None,
        cache: None,
    })
}
