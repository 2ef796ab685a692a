//! The window's device, and short ways to make things on it.

#[path = "../../../gpu/device/render_pipeline.rs"]
mod render_pipeline;

use render_pipeline::{RenderSetup, depth_test};
use wgpu_clip::wgpu;

pub const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;

#[derive(Clone)]
pub struct Graphics {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    /// The format of the window. It is not sRGB, so colours are written as they are.
    pub format: wgpu::TextureFormat,
}

/// What sets one of the window's pipelines apart from the others.
pub struct PipelineDescriptor<'a> {
    pub source: &'a str,
    /// The stem of the entry points, whose names end in `_vertex` and `_fragment`.
    pub name: &'a str,
    pub buffers: &'a [Option<wgpu::VertexBufferLayout<'a>>],
    pub topology: wgpu::PrimitiveTopology,
    /// Whether the pipeline blends, and ignores depth.
    pub is_overlay: bool,
}

impl Graphics {
    pub fn texture(
        &self,
        [width, height]: [u32; 2],
        format: wgpu::TextureFormat,
        usage: wgpu::TextureUsages,
    ) -> wgpu::Texture {
        self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage,
            view_formats: &[],
            texture_binding_view_dimension: None,
        })
    }

    pub fn buffer<T: bytemuck::NoUninit>(&self, contents: &[T], usage: wgpu::BufferUsages) -> wgpu::Buffer {
        let descriptor =
            wgpu::util::BufferInitDescriptor { label: None, contents: bytemuck::cast_slice(contents), usage };
        wgpu::util::DeviceExt::create_buffer_init(&self.device, &descriptor)
    }

    /// Makes a bind group whose bindings are numbered from 0.
    pub fn bind<const N: usize>(
        &self,
        pipeline: &wgpu::RenderPipeline,
        resources: [wgpu::BindingResource; N],
    ) -> wgpu::BindGroup {
        let entries: Vec<wgpu::BindGroupEntry> =
            (0..).zip(resources).map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }).collect();
        self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &pipeline.get_bind_group_layout(0),
            entries: &entries,
        })
    }

    pub fn pipeline(
        &self,
        PipelineDescriptor { source, name, buffers, topology, is_overlay }: PipelineDescriptor,
    ) -> wgpu::RenderPipeline {
        let source = wgpu::ShaderSource::Wgsl(source.into());
        let module = self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(name), source });
        let blend: Option<wgpu::BlendState> = is_overlay.then_some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING);
        let setup = RenderSetup {
            vertex_entry: Some(&format!("{name}_vertex")),
            fragment_entry: Some(&format!("{name}_fragment")),
            buffers,
            topology,
            depth_stencil: Some(depth_test(DEPTH_FORMAT, (!is_overlay).then_some(wgpu::CompareFunction::LessEqual))),
            targets: &[Some(wgpu::ColorTargetState { blend, ..self.format.into() })],
            ..RenderSetup::new(name, &module)
        };
        setup.create(&self.device)
    }
}
