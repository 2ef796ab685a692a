//! An offscreen pass like an engine's: it has no stencil buffer.

use super::{Outcome, SIZE, plain};
use wgpu::TextureUsages;
use wgpu_clip::harness::{Gpu, Picture};

pub const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;

pub fn render(gpu: &Gpu, draw: impl FnOnce(&mut wgpu::RenderPass) -> wgpu_clip::Result<()>) -> Outcome<Picture> {
    let size = wgpu::Extent3d { width: SIZE[0], height: SIZE[1], depth_or_array_layers: 1 };
    let color: wgpu::Texture = plain::texture(gpu.device(), size, Gpu::COLOR_FORMAT, TextureUsages::COPY_SRC);
    let depth: wgpu::Texture = plain::texture(gpu.device(), size, DEPTH_FORMAT, TextureUsages::empty());
    let buffer: wgpu::Buffer = gpu.buffer(&vec![0_u32; (SIZE[0] * SIZE[1]) as usize])?;
    gpu.run(|encoder| {
        draw(&mut plain::begin_pass(encoder, &color, &depth))?;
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
