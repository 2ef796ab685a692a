//! What the examples share that needs no harness, and so works in a browser too.

#[path = "../../src/gpu/device/render_pipeline.rs"]
pub mod render_pipeline;

use glam::camera::rh::{proj::directx, view};
use glam::{Mat4, Vec3};
use render_pipeline::{RenderSetup, depth_test};
use wgpu_clip::{Format, Interpolation, VertexLayout};

/// A position and a normal.
pub type Vertex = [[f32; 3]; 2];

pub fn layout() -> VertexLayout {
    VertexLayout::xyz(24, 0).with_attribute(12, Format::Float32x3, Interpolation::Perspective)
}

pub fn camera(eye: Vec3, target: Vec3, aspect: f32) -> Mat4 {
    directx::perspective(0.7, aspect, 0.5, 50.0) * view::look_at_mat4(eye, target, Vec3::Y)
}

/// WGSL that declares a matrix, for the examples whose camera stands still.
pub fn constant(name: &str, matrix: Mat4) -> String {
    format!("const {name} = mat4x4f({});\n", matrix.to_cols_array().map(|c| format!("{c:?}")).join(", "))
}

/// A pipeline with a z-buffer and alpha blending, from WGSL that has one entry point for each stage.
pub fn pipeline_with_depth(
    device: &wgpu::Device,
    source: &str,
    buffers: &[wgpu::VertexBufferLayout],
    topology: wgpu::PrimitiveTopology,
    [format, depth_format]: [wgpu::TextureFormat; 2],
) -> wgpu::RenderPipeline {
    let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: None,
        source: wgpu::ShaderSource::Wgsl(source.into()),
    });
    let target = wgpu::ColorTargetState { blend: Some(wgpu::BlendState::ALPHA_BLENDING), ..format.into() };
    let setup = RenderSetup {
        buffers: &buffers.iter().cloned().map(Some).collect::<Vec<_>>(),
        topology,
        depth_stencil: Some(depth_test(depth_format, Some(wgpu::CompareFunction::LessEqual))),
        targets: &[Some(target)],
        ..RenderSetup::new("example", &module)
    };
    setup.create(device)
}

/// A target for a pass.
pub fn texture(
    device: &wgpu::Device,
    size: wgpu::Extent3d,
    format: wgpu::TextureFormat,
    usage: wgpu::TextureUsages,
) -> wgpu::Texture {
    device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size,
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: usage | wgpu::TextureUsages::RENDER_ATTACHMENT,
        view_formats: &[],
        texture_binding_view_dimension: None,
    })
}

/// Begins a pass whose targets start clear, at a depth of 1.
pub fn begin_pass<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    color: &wgpu::Texture,
    depth: &wgpu::Texture,
) -> wgpu::RenderPass<'a> {
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(wgpu::RenderPassColorAttachment {
            view: &color.create_view(&Default::default()),
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations::default(),
        })],
        depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
            view: &depth.create_view(&Default::default()),
            depth_ops: Some(wgpu::Operations { load: wgpu::LoadOp::Clear(1.0), store: wgpu::StoreOp::Discard }),
            stencil_ops: None,
        }),
        ..Default::default()
    })
}
