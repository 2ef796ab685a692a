//! Data textures: integer textures that shaders read as arrays.

use super::error_scope::guarded;
use super::owned::Owned;
use crate::error::{Result, within};
use std::ops::Range;
use wgpu::TextureUsages;

/// The width of a texture that is used as an array: see `texel_of` in the shaders.
pub(crate) const ARRAY_WIDTH: u32 = 2048;
pub(crate) const TEXEL_BYTES: u64 = 16;

/// A texture of integers, which shaders read with `textureLoad`.
#[derive(Clone, Debug)]
pub(crate) struct DataTexture {
    pub(crate) texture: Owned<wgpu::Texture>,
    pub(crate) view: wgpu::TextureView,
}

impl DataTexture {
    /// Creates a texture with four words in each texel, which copies fill.
    pub(crate) fn of_vectors(device: &wgpu::Device, label: &str, width: u32, height: u32) -> Result<Self> {
        Self::new(device, label, [width, height], TextureUsages::COPY_DST | TextureUsages::COPY_SRC)
    }

    /// Creates a texture with four words in each texel, which a shader fills.
    pub(crate) fn of_written_vectors(device: &wgpu::Device, label: &str, width: u32, height: u32) -> Result<Self> {
        Self::new(device, label, [width, height], TextureUsages::STORAGE_BINDING)
    }

    fn new(device: &wgpu::Device, label: &str, [width, height]: [u32; 2], usage: TextureUsages) -> Result<Self> {
        let limit = device.limits().max_texture_dimension_2d;
        within("lines in one texture", height.into(), limit.into(), "use smaller batches, or fewer volumes")?;
        let descriptor = wgpu::TextureDescriptor {
            label: Some(label),
            size: wgpu::Extent3d { width, height: height.max(1), depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: wgpu::TextureFormat::Rgba32Uint,
            usage: usage | TextureUsages::TEXTURE_BINDING,
            view_formats: &[],
            #[cfg(any(feature = "wgpu-31", not(feature = "wgpu-30")))]
            texture_binding_view_dimension: None,
        };
        let texture = Owned::new(device, || device.create_texture(&descriptor), wgpu::Texture::destroy)?;
        let whole = wgpu::TextureViewDescriptor { label: Some(label), ..Default::default() };
        Ok(Self { view: guarded(device, || texture.create_view(&whole))?, texture })
    }

    /// Creates a texture that holds an array of vectors.
    pub(crate) fn filled(
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        label: &str,
        mut texels: Vec<[u32; 4]>,
    ) -> Result<Self> {
        let width = (texels.len() as u32).clamp(1, ARRAY_WIDTH);
        let data = Self::of_vectors(device, label, width, (texels.len() as u32).div_ceil(width))?;
        texels.resize((width * data.texture.height()) as usize, [0; 4]);
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some(TEXEL_BYTES as u32 * width),
            rows_per_image: None,
        };
        let target = data.texture.as_image_copy();
        let size = data.texture.size();
        guarded(device, || queue.write_texture(target, bytemuck::cast_slice(&texels), layout, size))?;
        Ok(data)
    }

    /// Copies whole lines, or the start of one, from a buffer to the texel `[x, y]`.
    pub(crate) fn copy_from(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        (buffer, offset): (&wgpu::Buffer, u64),
        [x, y]: [u32; 2],
        [width, height]: [u32; 2],
    ) {
        if width > 0 && height > 0 {
            let bytes_per_row = Some((TEXEL_BYTES as u32 * width).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT));
            let layout = wgpu::TexelCopyBufferLayout { offset, bytes_per_row, rows_per_image: None };
            encoder.copy_buffer_to_texture(
                wgpu::TexelCopyBufferInfo { buffer, layout },
                wgpu::TexelCopyTextureInfo { origin: wgpu::Origin3d { x, y, z: 0 }, ..self.texture.as_image_copy() },
                wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            );
        }
    }

    /// Copies the start of a buffer to a range of texels, in a texture that is [`ARRAY_WIDTH`] wide.
    pub(crate) fn copy_to_array(&self, encoder: &mut wgpu::CommandEncoder, buffer: &wgpu::Buffer, places: Range<u32>) {
        let mut next: u32 = places.start;
        while next < places.end {
            let [x, y] = [next % ARRAY_WIDTH, next / ARRAY_WIDTH];
            let width: u32 = (places.end - next).min(ARRAY_WIDTH - x);
            let height: u32 = if width == ARRAY_WIDTH { (places.end - next) / ARRAY_WIDTH } else { 1 };
            self.copy_from(encoder, (buffer, TEXEL_BYTES * u64::from(next - places.start)), [x, y], [width, height]);
            next += width * height;
        }
    }

    pub(crate) fn holds(&self, width: u32, height: u32) -> bool {
        self.texture.width() >= width && self.texture.height() >= height
    }

    pub(crate) fn size_bytes(&self) -> u64 {
        TEXEL_BYTES * u64::from(self.texture.width()) * u64::from(self.texture.height())
    }
}
