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
    /// Copies this many bytes from the start of one buffer to an offset in another.
    Bytes { from: Owned<wgpu::Buffer>, to: Owned<wgpu::Buffer>, at: u64, size: u64 },
    /// Copies the start of a buffer to these texels.
    Texels(Owned<wgpu::Buffer>, DataTexture, Range<u32>),
    /// Copies all of a texture to a larger one.
    Texture(Owned<wgpu::Texture>, Owned<wgpu::Texture>),
}

impl PendingCopy {
    pub(crate) fn encode(&self, encoder: &mut wgpu::CommandEncoder) {
        match self {
            Self::Bytes { from, to, at, size } => encoder.copy_buffer_to_buffer(from, 0, to, *at, *size),
            Self::Texels(from, to, places) => to.copy_to_array(encoder, from, places.clone()),
            Self::Texture(from, to) => {
                encoder.copy_texture_to_texture(from.as_image_copy(), to.as_image_copy(), from.size())
            }
        }
    }
}

impl Store for Owned<wgpu::Buffer> {
    fn create(device: &wgpu::Device, label: &str, size_bytes: u64) -> Result<Self> {
        let copied = BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
        buffer(device, label, size_bytes, BufferUsages::VERTEX | BufferUsages::INDEX | BufferUsages::STORAGE | copied)
    }

    fn max_bytes(device: &wgpu::Device) -> u64 {
        binding_limit(device)
    }

    fn capacity_bytes(&self) -> u64 {
        self.size()
    }

    fn fill(self, staging: Owned<wgpu::Buffer>, bytes: Range<u64>) -> PendingCopy {
        PendingCopy::Bytes { from: staging, to: self, at: bytes.start, size: bytes.end - bytes.start }
    }

    fn move_to(self, larger: Self) -> PendingCopy {
        PendingCopy::Bytes { size: self.size(), from: self, to: larger, at: 0 }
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
        PendingCopy::Texture(self.texture, larger.texture)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct GrowableArray<T> {
    pub(crate) store: T,
    stored_bytes: u64,
    /// The elements that wait for [`Self::commit`].
    added: Vec<u8>,
    label: &'static str,
    /// The words with which an error describes the array's bytes.
    what: &'static str,
}

impl<T: Store> GrowableArray<T> {
    pub(crate) fn new(device: &wgpu::Device, label: &'static str, what: &'static str) -> Result<Self> {
        Ok(Self { store: T::create(device, label, 0)?, stored_bytes: 0, added: Vec::new(), label, what })
    }

    pub(crate) fn used_bytes(&self) -> u64 {
        self.stored_bytes + self.added.len() as u64
    }

    /// The number of elements of this size. A number past `u32` wraps round, but `commit` refuses that much anyway.
    pub(crate) fn count(&self, element_bytes: usize) -> u32 {
        (self.used_bytes() / element_bytes as u64) as u32
    }

    /// Adds elements, and returns the index of the first.
    pub(crate) fn add<E: bytemuck::NoUninit>(&mut self, elements: impl IntoIterator<Item = E>) -> u32 {
        let first: u32 = self.count(size_of::<E>());
        elements.into_iter().for_each(|element| self.added.extend_from_slice(bytemuck::bytes_of(&element)));
        first
    }

    /// Sends what was added to the store, which holds it once `pending_copies` have run.
    pub(crate) fn commit(&mut self, device: &wgpu::Device, pending_copies: &mut Vec<PendingCopy>) -> Result<()> {
        let bytes: Range<u64> = self.stored_bytes..self.used_bytes();
        within(self.what, bytes.end, T::max_bytes(device), "spread the meshes over several scenes")?;
        if bytes.end > self.store.capacity_bytes() {
            let larger = T::create(device, self.label, bytes.end.max(2 * bytes.start).min(T::max_bytes(device)))?;
            let smaller: T = std::mem::replace(&mut self.store, larger.clone());
            pending_copies.extend((bytes.start > 0).then(|| smaller.move_to(larger)));
        }
        self.stored_bytes = bytes.end;
        if !bytes.is_empty() {
            let usage = BufferUsages::MAP_WRITE | BufferUsages::COPY_SRC;
            let staging = buffer(device, "wgpu_clip::scene::upload", bytes.end - bytes.start, usage)?;
            fill_mapped(&staging, &std::mem::take(&mut self.added))?;
            pending_copies.push(self.store.clone().fill(staging, bytes));
        }
        Ok(())
    }
}
