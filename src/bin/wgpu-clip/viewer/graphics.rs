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
        layout: &wgpu::BindGroupLayout,
        resources: [wgpu::BindingResource; N],
    ) -> wgpu::BindGroup {
        let entries: Vec<wgpu::BindGroupEntry> =
            (0..).zip(resources).map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }).collect();
        self.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
    }

    /// The layout of a bind group that has one storage buffer, for a vertex shader to read.
    pub fn layout_of_one_array(&self) -> wgpu::BindGroupLayout {
        let ty = wgpu::BufferBindingType::Storage { read_only: true };
        let ty = wgpu::BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None };
        let entry = wgpu::BindGroupLayoutEntry { binding: 0, visibility: wgpu::ShaderStages::VERTEX, ty, count: None };
        self.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &[entry] })
    }

    /// A pipeline for triangles that blends, and ignores depth.
    pub fn overlay_pipeline(&self, source: &str, vertices: wgpu::VertexBufferLayout) -> wgpu::RenderPipeline {
        let source = wgpu::ShaderSource::Wgsl(source.into());
        let module = self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
        let blend: Option<wgpu::BlendState> = Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING);
        let setup = RenderSetup {
            buffers: &[Some(vertices)],
            depth_stencil: Some(depth_test(DEPTH_FORMAT, None)),
            targets: &[Some(wgpu::ColorTargetState { blend, ..self.format.into() })],
            ..RenderSetup::new("overlay", &module)
        };
        setup.create(&self.device)
    }
}
