//! An array on the GPU that is only added to, through encoders that may never run.
//!
//! Each addition is a list of [`Shipment`]s. They can be recorded again and again, in order, until one such
//! recording is known to have run.

use crate::Result;
use crate::error::within;
use crate::gpu::device::{binding_limit, buffer, fill_mapped};
use crate::gpu::owned::Owned;
use crate::gpu::table::{ARRAY_WIDTH, TEXEL_BYTES, Table};
use std::ops::Range;
use wgpu::BufferUsages;

const LINE_BYTES: u64 = TEXEL_BYTES * ARRAY_WIDTH as u64;

/// Where a shelf keeps its bytes.
pub(super) trait Store: Clone {
    fn create(device: &wgpu::Device, label: &str, size_bytes: u64) -> Result<Self>;
    fn most_bytes(device: &wgpu::Device) -> u64;
    fn room_bytes(&self) -> u64;
    fn fill(self, staging: Owned<wgpu::Buffer>, bytes: Range<u64>) -> Shipment;
    fn move_to(self, larger: Self) -> Shipment;
}

/// One copy command.
#[derive(Clone, Debug)]
pub(super) enum Shipment {
    /// From the start of one buffer, to these bytes of another.
    Bytes(Owned<wgpu::Buffer>, Owned<wgpu::Buffer>, Range<u64>),
    /// From the start of a buffer, to these texels.
    Texels(Owned<wgpu::Buffer>, Table, Range<u32>),
    /// All of a table, to a larger one.
    Table(Table, Table),
}

impl Shipment {
    pub(super) fn encode(&self, encoder: &mut wgpu::CommandEncoder) {
        match self {
            Self::Bytes(from, to, bytes) => {
                encoder.copy_buffer_to_buffer(from, 0, to, bytes.start, bytes.end - bytes.start)
            }
            Self::Texels(from, to, places) => to.copy_to_array(encoder, from, places.clone()),
            Self::Table(from, to) => encoder.copy_texture_to_texture(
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

    fn most_bytes(device: &wgpu::Device) -> u64 {
        binding_limit(device)
    }

    fn room_bytes(&self) -> u64 {
        self.size()
    }

    fn fill(self, staging: Owned<wgpu::Buffer>, bytes: Range<u64>) -> Shipment {
        Shipment::Bytes(staging, self, bytes)
    }

    fn move_to(self, larger: Self) -> Shipment {
        let size: u64 = self.size();
        Shipment::Bytes(self, larger, 0..size)
    }
}

impl Store for Table {
    fn create(device: &wgpu::Device, label: &str, size_bytes: u64) -> Result<Self> {
        Self::of_vectors(device, label, ARRAY_WIDTH, size_bytes.div_ceil(LINE_BYTES) as u32)
    }

    /// The shaders have 24 bits for a vertex.
    fn most_bytes(device: &wgpu::Device) -> u64 {
        (LINE_BYTES * u64::from(device.limits().max_texture_dimension_2d)).min(TEXEL_BYTES << super::LOCAL_SHIFT)
    }

    fn room_bytes(&self) -> u64 {
        self.size_bytes()
    }

    fn fill(self, staging: Owned<wgpu::Buffer>, bytes: Range<u64>) -> Shipment {
        Shipment::Texels(staging, self, (bytes.start / TEXEL_BYTES) as u32..(bytes.end / TEXEL_BYTES) as u32)
    }

    fn move_to(self, larger: Self) -> Shipment {
        Shipment::Table(self, larger)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Shelf<T> {
    pub(super) store: T,
    pub(super) used_bytes: u64,
    label: &'static str,
    /// What an error calls its bytes.
    what: &'static str,
}

impl<T: Store> Shelf<T> {
    pub(super) fn new(device: &wgpu::Device, label: &'static str, what: &'static str) -> Result<Self> {
        Ok(Self { store: T::create(device, label, 0)?, used_bytes: 0, label, what })
    }

    /// How many elements of this size it holds.
    pub(super) fn count(&self, element_bytes: usize) -> u32 {
        (self.used_bytes / element_bytes as u64) as u32
    }

    /// This shelf with `elements` added, once `shipments` have run.
    pub(super) fn with<E: bytemuck::NoUninit>(
        &self,
        device: &wgpu::Device,
        elements: &[E],
        shipments: &mut Vec<Shipment>,
    ) -> Result<Self> {
        let bytes: &[u8] = bytemuck::cast_slice(elements);
        let mut next = Self { used_bytes: self.used_bytes + bytes.len() as u64, ..self.clone() };
        within(self.what, next.used_bytes, T::most_bytes(device), "spread the meshes over several scenes")?;
        if next.used_bytes > self.store.room_bytes() {
            let size_bytes: u64 = next.used_bytes.max(2 * self.used_bytes).min(T::most_bytes(device));
            next.store = T::create(device, self.label, size_bytes)?;
            if self.used_bytes > 0 {
                shipments.push(self.store.clone().move_to(next.store.clone()));
            }
        }
        if !bytes.is_empty() {
            let usage = BufferUsages::MAP_WRITE | BufferUsages::COPY_SRC;
            let staging = buffer(device, "wgpu_clip::scene::shipment", bytes.len() as u64, usage)?;
            fill_mapped(&staging, bytes)?;
            shipments.push(next.store.clone().fill(staging, self.used_bytes..next.used_bytes));
        }
        Ok(next)
    }
}
