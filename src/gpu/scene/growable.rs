//! A growable array on the GPU, which is appended to through encoders that may never run.
//!
//! Each addition is a list of [`PendingCopy`] commands. They can be recorded again and again, in order, until one such
//! recording is known to have run.

use crate::error::{Result, within};
use crate::gpu::device::buffers::{binding_limit, buffer, fill_mapped};
use crate::gpu::device::data_texture::{ARRAY_WIDTH, DataTexture, TEXEL_BYTES};
use crate::gpu::device::owned::Owned;
use crate::gpu::pipeline::params::LOCAL_SHIFT;
use std::ops::Range;
use wgpu::BufferUsages;

const LINE_BYTES: u64 = TEXEL_BYTES * ARRAY_WIDTH as u64;

/// The buffer or texture in which a growable array keeps its bytes.
pub(crate) trait Store: Clone {
    fn create(device: &wgpu::Device, label: &str, size_bytes: u64) -> Result<Self>;
    fn max_bytes(device: &wgpu::Device) -> u64;
    fn capacity_bytes(&self) -> u64;
    fn fill(self, staging: Owned<wgpu::Buffer>, bytes: Range<u64>) -> PendingCopy;
    fn move_to(self, larger: Self) -> PendingCopy;
}

/// One copy command that may not have run yet.
#[derive(Clone, Debug)]
pub(crate) enum PendingCopy {
    /// Copies the start of one buffer to these bytes of another.
    Bytes(Owned<wgpu::Buffer>, Owned<wgpu::Buffer>, Range<u64>),
    /// Copies the start of a buffer to these texels.
    Texels(Owned<wgpu::Buffer>, DataTexture, Range<u32>),
    /// Copies all of a texture to a larger one.
    DataTexture(DataTexture, DataTexture),
}

impl PendingCopy {
    pub(crate) fn encode(&self, encoder: &mut wgpu::CommandEncoder) {
        match self {
            Self::Bytes(from, to, bytes) => {
                encoder.copy_buffer_to_buffer(from, 0, to, bytes.start, bytes.end - bytes.start)
            }
            Self::Texels(from, to, places) => to.copy_to_array(encoder, from, places.clone()),
            Self::DataTexture(from, to) => encoder.copy_texture_to_texture(
                from.texture.as_image_copy(),
                to.texture.as_image_copy(),
                from.texture.size(),
            ),
        }
    }
}

impl Store for Owned<wgpu::Buffer> {
    fn create(device: &wgpu::Device, label: &str, size_bytes: u64) -> Result<Self> {
        let drawn = BufferUsages::VERTEX | BufferUsages::INDEX;
        buffer(
            device,
            label,
            size_bytes,
            drawn | BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::COPY_DST,
        )
    }

    fn max_bytes(device: &wgpu::Device) -> u64 {
        binding_limit(device)
    }

    fn capacity_bytes(&self) -> u64 {
        self.size()
    }

    fn fill(self, staging: Owned<wgpu::Buffer>, bytes: Range<u64>) -> PendingCopy {
        PendingCopy::Bytes(staging, self, bytes)
    }

    fn move_to(self, larger: Self) -> PendingCopy {
        let size: u64 = self.size();
        PendingCopy::Bytes(self, larger, 0..size)
    }
}

impl Store for DataTexture {
    fn create(device: &wgpu::Device, label: &str, size_bytes: u64) -> Result<Self> {
        Self::of_vectors(device, label, ARRAY_WIDTH, size_bytes.div_ceil(LINE_BYTES) as u32)
    }

    /// The shaders have 24 bits for the index of a vertex, which limits a texture too.
    fn max_bytes(device: &wgpu::Device) -> u64 {
        (LINE_BYTES * u64::from(device.limits().max_texture_dimension_2d)).min(TEXEL_BYTES << LOCAL_SHIFT)
    }

    fn capacity_bytes(&self) -> u64 {
        self.size_bytes()
    }

    fn fill(self, staging: Owned<wgpu::Buffer>, bytes: Range<u64>) -> PendingCopy {
        PendingCopy::Texels(staging, self, (bytes.start / TEXEL_BYTES) as u32..(bytes.end / TEXEL_BYTES) as u32)
    }

    fn move_to(self, larger: Self) -> PendingCopy {
        PendingCopy::DataTexture(self, larger)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct GrowableArray<T> {
    pub(crate) store: T,
    pub(crate) used_bytes: u64,
    label: &'static str,
    /// The words with which an error describes the array's bytes.
    what: &'static str,
}

impl<T: Store> GrowableArray<T> {
    pub(crate) fn new(device: &wgpu::Device, label: &'static str, what: &'static str) -> Result<Self> {
        Ok(Self { store: T::create(device, label, 0)?, used_bytes: 0, label, what })
    }

    /// The number of elements of this size that the array holds.
    pub(crate) fn count(&self, element_bytes: usize) -> u32 {
        (self.used_bytes / element_bytes as u64) as u32
    }

    /// Returns this array with `elements` added. It holds them once `pending_copies` have run.
    pub(crate) fn with<E: bytemuck::NoUninit>(
        &self,
        device: &wgpu::Device,
        elements: &[E],
        pending_copies: &mut Vec<PendingCopy>,
    ) -> Result<Self> {
        let bytes: &[u8] = bytemuck::cast_slice(elements);
        let mut next = Self { used_bytes: self.used_bytes + bytes.len() as u64, ..self.clone() };
        within(self.what, next.used_bytes, T::max_bytes(device), "spread the meshes over several scenes")?;
        if next.used_bytes > self.store.capacity_bytes() {
            let size_bytes: u64 = next.used_bytes.max(2 * self.used_bytes).min(T::max_bytes(device));
            next.store = T::create(device, self.label, size_bytes)?;
            if self.used_bytes > 0 {
                pending_copies.push(self.store.clone().move_to(next.store.clone()));
            }
        }
        if !bytes.is_empty() {
            let usage = BufferUsages::MAP_WRITE | BufferUsages::COPY_SRC;
            let staging = buffer(device, "wgpu_clip::scene::upload", bytes.len() as u64, usage)?;
            fill_mapped(&staging, bytes)?;
            pending_copies.push(next.store.clone().fill(staging, self.used_bytes..next.used_bytes));
        }
        Ok(next)
    }
}
