//! Draws offscreen, with a z-buffer.

use super::bound_layer::BoundLayer;
use super::headless::Gpu;
use super::layer::Layer;
use super::picture::Picture;
use crate::error::{Error, Result, within};
use crate::gpu::caps::stencil::painter::CapPainter;
use crate::gpu::device::buffers::buffer;
use crate::gpu::device::error_scope::guarded;
use wgpu::{BufferUsages, TextureUsages};

const LABEL: &str = "wgpu_clip::harness::render";
const PIXEL_BYTES: u32 = 4;

impl Gpu {
    /// A painter for [`Layer::caps`].
    ///
    /// # Errors
    ///
    /// Fails if the device refuses a pipeline.
    pub fn cap_painter(&self) -> Result<CapPainter> {
        CapPainter::new(self.device(), Self::COLOR_FORMAT, Self::DEPTH_FORMAT, wgpu::CompareFunction::LessEqual, 1)
    }

    /// Draws layers in order, on transparent black.
    ///
    /// # Errors
    ///
    /// Fails if the picture has no pixels, or if the device rejects the drawing.
    pub fn render(&self, size: [u32; 2], layers: &[Layer]) -> Result<Picture> {
        let bound: Vec<BoundLayer> = layers.iter().map(|layer| BoundLayer::new(self, layer)).collect::<Result<_>>()?;
        self.render_with(size, |pass| {
            for layer in &bound {
                layer.draw(pass);
            }
        })
    }

    /// Runs your own drawing in a pass with [`Self::COLOR_FORMAT`] and [`Self::DEPTH_FORMAT`].
    ///
    /// # Errors
    ///
    /// Fails if the picture has no pixels, or if the device rejects the drawing.
    pub fn render_with(&self, [width, height]: [u32; 2], draw: impl FnOnce(&mut wgpu::RenderPass)) -> Result<Picture> {
        if width == 0 || height == 0 {
            return Err(Error::Input(format!("a picture of {width} x {height} has no pixels")));
        }
        let device: &wgpu::Device = self.device();
        let limit: u32 = device.limits().max_texture_dimension_2d;
        within("pixels across", width.max(height).into(), limit.into(), "draw a smaller picture")?;

        let size = wgpu::Extent3d { width, height, depth_or_array_layers: 1 };
        let color = guarded(device, || target(device, size, Self::COLOR_FORMAT, TextureUsages::COPY_SRC))?;
        let depth = guarded(device, || target(device, size, Self::DEPTH_FORMAT, TextureUsages::empty()))?;
        let line_bytes: u32 = (PIXEL_BYTES * width).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let usage = BufferUsages::COPY_DST | BufferUsages::COPY_SRC;
        let pixels = buffer(device, "wgpu_clip::harness::pixels", u64::from(line_bytes) * u64::from(height), usage)?;
        self.run(|encoder| {
            draw(&mut begin_pass(encoder, &color, &depth));
            let layout =
                wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(line_bytes), rows_per_image: None };
            let to = wgpu::TexelCopyBufferInfo { buffer: &pixels, layout };
            encoder.copy_texture_to_buffer(color.texture().as_image_copy(), to, size);
            Ok(())
        })?;
        let words: Vec<u32> = self.read_buffer(&pixels)?;
        Ok(Picture::from_fn([width, height], |x, y| words[(y * (line_bytes / PIXEL_BYTES) + x) as usize].to_le_bytes()))
    }
}

fn target(
    device: &wgpu::Device,
    size: wgpu::Extent3d,
    format: wgpu::TextureFormat,
    usage: TextureUsages,
) -> wgpu::TextureView {
    let descriptor = wgpu::TextureDescriptor {
        label: Some(LABEL),
        size,
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: usage | TextureUsages::RENDER_ATTACHMENT,
        view_formats: &[],
        #[cfg(any(feature = "wgpu-31", not(feature = "wgpu-30")))]
        texture_binding_view_dimension: None,
    };
    device.create_texture(&descriptor).create_view(&wgpu::TextureViewDescriptor::default())
}

fn begin_pass<'e>(
    encoder: &'e mut wgpu::CommandEncoder,
    color: &wgpu::TextureView,
    depth: &wgpu::TextureView,
) -> wgpu::RenderPass<'e> {
    let ops = wgpu::Operations::default();
    let attachment = wgpu::RenderPassColorAttachment { view: color, depth_slice: None, resolve_target: None, ops };
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        label: Some(LABEL),
        color_attachments: &[Some(attachment)],
        depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
            view: depth,
            depth_ops: Some(wgpu::Operations { load: wgpu::LoadOp::Clear(1.0), store: wgpu::StoreOp::Discard }),
            stencil_ops: Some(wgpu::Operations::default()),
        }),
        ..Default::default()
    })
}
