//! Creates resources so that a failure is an error value, not a call to the device's error handler.

use crate::error::within;
use crate::{Error, Result};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::task::{Context, Poll, Waker};
use wgpu::{BufferUsages, TextureUsages};

/// The width of a texture that is used as an array: see `texel_of` in the shaders.
pub(super) const ARRAY_WIDTH: u32 = 2048;

/// Runs `create` inside error scopes. Native devices answer at once. One that answers later is
/// not waited for, and its failure shows when a result is read.
pub(crate) fn guarded<T>(device: &wgpu::Device, create: impl FnOnce() -> T) -> Result<T> {
    use wgpu::ErrorFilter::{Internal, OutOfMemory, Validation};
    let scopes = [Validation, Internal, OutOfMemory].map(|filter| device.push_error_scope(filter));
    let value = create();
    let mut result = Ok(value);
    for scope in scopes.into_iter().rev() {
        if let Poll::Ready(Some(error)) = std::pin::pin!(scope.pop()).poll(&mut Context::from_waker(Waker::noop())) {
            result = result.and(Err(Error::Device(error.to_string().trim_end().to_owned())));
        }
    }
    result
}

/// No lock in this crate guards an invariant that a panic elsewhere could break.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The most bytes that a shader can see of one buffer.
pub(super) fn binding_limit(device: &wgpu::Device) -> u64 {
    let limits = device.limits();
    limits.max_storage_buffer_binding_size.min(limits.max_buffer_size) & !3
}

/// A buffer that is never too small to bind.
pub(crate) fn buffer(device: &wgpu::Device, label: &str, size: u64, usage: BufferUsages) -> Result<wgpu::Buffer> {
    within("bytes in one buffer", size, device.limits().max_buffer_size, "use smaller batches")?;
    let mapped_at_creation = usage.contains(BufferUsages::MAP_WRITE);
    let descriptor = wgpu::BufferDescriptor { label: Some(label), size: size.max(128), usage, mapped_at_creation };
    guarded(device, || device.create_buffer(&descriptor))
}

pub(crate) fn filled_buffer(
    device: &wgpu::Device,
    queue: &wgpu::Queue,
    label: &str,
    words: &[u32],
    usage: BufferUsages,
) -> Result<wgpu::Buffer> {
    let buffer = buffer(device, label, size_of_val(words) as u64, usage | BufferUsages::COPY_DST)?;
    guarded(device, || queue.write_buffer(&buffer, 0, bytemuck::cast_slice(words)))?;
    Ok(buffer)
}

/// A texture of integers, which shaders read with `textureLoad`.
#[derive(Clone, Debug)]
pub(super) struct Table {
    pub(super) texture: wgpu::Texture,
    pub(super) view: wgpu::TextureView,
}

impl Table {
    /// Four words in each texel, filled by copies.
    pub(super) fn of_vectors(device: &wgpu::Device, label: &str, width: u32, height: u32) -> Result<Self> {
        Self::new(device, label, [width, height], wgpu::TextureFormat::Rgba32Uint, TextureUsages::COPY_DST)
    }

    /// One word in each texel, filled by a shader.
    pub(super) fn of_words(device: &wgpu::Device, label: &str, width: u32, height: u32) -> Result<Self> {
        Self::new(device, label, [width, height], wgpu::TextureFormat::R32Uint, TextureUsages::STORAGE_BINDING)
    }

    fn new(
        device: &wgpu::Device,
        label: &str,
        [width, height]: [u32; 2],
        format: wgpu::TextureFormat,
        usage: TextureUsages,
    ) -> Result<Self> {
        let limit = device.limits().max_texture_dimension_2d;
        within("lines in one texture", height.into(), limit.into(), "use smaller batches, or fewer volumes")?;
        guarded(device, || {
            let texture = device.create_texture(&wgpu::TextureDescriptor {
                label: Some(label),
                size: wgpu::Extent3d { width, height: height.max(1), depth_or_array_layers: 1 },
                mip_level_count: 1,
                sample_count: 1,
                dimension: wgpu::TextureDimension::D2,
                format,
                usage: usage | TextureUsages::TEXTURE_BINDING,
                view_formats: &[],
                #[cfg(feature = "wgpu-31")]
                texture_binding_view_dimension: None,
            });
            let view = texture.create_view(&wgpu::TextureViewDescriptor { label: Some(label), ..Default::default() });
            Self { texture, view }
        })
    }

    /// An array of vectors.
    pub(super) fn filled(
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        label: &str,
        mut texels: Vec<[u32; 4]>,
    ) -> Result<Self> {
        let width = (texels.len() as u32).clamp(1, ARRAY_WIDTH);
        let table = Self::of_vectors(device, label, width, (texels.len() as u32).div_ceil(width))?;
        texels.resize((width * table.texture.height()) as usize, [0; 4]);
        let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(16 * width), rows_per_image: None };
        let (target, size) = (table.texture.as_image_copy(), table.texture.size());
        guarded(device, || queue.write_texture(target, bytemuck::cast_slice(&texels), layout, size))?;
        Ok(table)
    }

    /// Copies whole lines, or the start of one, from a buffer to the texel `[x, y]`.
    pub(super) fn copy_from(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        (buffer, offset): (&wgpu::Buffer, u64),
        [x, y]: [u32; 2],
        [width, height]: [u32; 2],
    ) {
        if width > 0 && height > 0 {
            let bytes_per_row = Some((16 * width).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT));
            let layout = wgpu::TexelCopyBufferLayout { offset, bytes_per_row, rows_per_image: None };
            encoder.copy_buffer_to_texture(
                wgpu::TexelCopyBufferInfo { buffer, layout },
                wgpu::TexelCopyTextureInfo { origin: wgpu::Origin3d { x, y, z: 0 }, ..self.texture.as_image_copy() },
                wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            );
        }
    }

    pub(super) fn holds(&self, width: u32, height: u32) -> bool {
        self.texture.width() >= width && self.texture.height() >= height
    }

    pub(super) fn size_bytes(&self) -> u64 {
        let texel = self.texture.format().block_copy_size(None).unwrap_or(0);
        u64::from(texel) * u64::from(self.texture.width()) * u64::from(self.texture.height())
    }
}
