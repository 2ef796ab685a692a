//! An offscreen pass like an engine's: it has no stencil buffer.

use super::{Outcome, SIZE};
use wgpu::TextureUsages;
use wgpu_clip::harness::{Gpu, Picture};

pub const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;

fn texture(gpu: &Gpu, format: wgpu::TextureFormat, usage: TextureUsages) -> wgpu::Texture {
    gpu.device().create_texture(&wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width: SIZE[0], height: SIZE[1], depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: usage | TextureUsages::RENDER_ATTACHMENT,
        view_formats: &[],
        texture_binding_view_dimension: None,
    })
}

pub fn render(gpu: &Gpu, draw: impl FnOnce(&mut wgpu::RenderPass) -> wgpu_clip::Result<()>) -> Outcome<Picture> {
    let color: wgpu::Texture = texture(gpu, Gpu::COLOR_FORMAT, TextureUsages::COPY_SRC);
    let depth: wgpu::Texture = texture(gpu, DEPTH_FORMAT, TextureUsages::empty());
    let buffer: wgpu::Buffer = gpu.buffer(&vec![0_u32; (SIZE[0] * SIZE[1]) as usize])?;
    gpu.run(|encoder| {
        draw(&mut encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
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
        }))?;
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(4 * SIZE[0]), ..Default::default() };
        encoder.copy_texture_to_buffer(
            color.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer: &buffer, layout },
            color.size(),
        );
        Ok(())
    })?;
    let pixels: Vec<u32> = gpu.read_buffer(&buffer)?;
    Ok(Picture::from_fn(SIZE, |x, y| pixels[(y * SIZE[0] + x) as usize].to_le_bytes()))
}
