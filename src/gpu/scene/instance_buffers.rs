//! The buffers that hold a scene's instances, and the instanced draws of the whole ones.

use super::instance_table::{Bucket, InstanceTable};
use super::meshes::MeshArrays;
use crate::error::{Result, within};
use crate::gpu::device::buffers::{binding_limit, buffer};
use crate::gpu::device::owned::Owned;
use crate::gpu::input::scene::InstanceBuffers;
use crate::gpu::pipeline::params::DRAW_WORDS;
use crate::gpu::pipeline::structs::InstanceRecord;
use crate::gpu::record::encode::Upload;
use crate::gpu::sync::generations::Generation;
use crate::math::matrix::Matrix;
use std::ops::Range;
use wgpu::BufferUsages;

pub(crate) const DRAW_BYTES: u64 = 4 * DRAW_WORDS as u64;
pub(crate) const DRAW_SLOT_BYTES: u64 = 4;
const MATRIX_BYTES: u64 = size_of::<Matrix>() as u64;
const RECORD_BYTES: u64 = size_of::<InstanceRecord>() as u64;
/// Changed instances that are no further apart than this are sent in one copy.
const WIDEST_GAP: u32 = 16;

impl InstanceBuffers {
    /// Creates buffers that hold the instances, with capacity to spare.
    pub(crate) fn new(device: &wgpu::Device, instance_table: &InstanceTable, arrays: &MeshArrays) -> Result<Self> {
        let usage = BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
        let create = |label: &str, count: usize, each_bytes: u64, more: BufferUsages| {
            let limit: u64 = binding_limit(device) / each_bytes;
            within("instances", count as u64, limit, "spread them over several scenes")?;
            buffer(device, label, each_bytes * (count as u64).max(4).next_power_of_two().min(limit), usage | more)
        };
        let (instance_count, slot_count) = (instance_table.records.len(), instance_table.draw_slot_count() as usize);
        Ok(Self {
            matrices: create("wgpu_clip::scene::matrices", instance_count, MATRIX_BYTES, usage)?,
            records: create("wgpu_clip::scene::instances", instance_count, RECORD_BYTES, usage)?,
            draw_slots: create("wgpu_clip::scene::draw_slots", slot_count, DRAW_SLOT_BYTES, BufferUsages::VERTEX)?,
            draws: create("wgpu_clip::scene::draws", instance_table.buckets.len(), DRAW_BYTES, BufferUsages::INDIRECT)?,
            vertices: arrays.vertices.store.clone(),
            indices: arrays.indices.store.clone(),
        })
    }

    pub(crate) fn hold(&self, instance_table: &InstanceTable, arrays: &MeshArrays) -> bool {
        self.matrices.size() >= MATRIX_BYTES * instance_table.records.len() as u64
            && self.draw_slots.size() >= DRAW_SLOT_BYTES * u64::from(instance_table.draw_slot_count())
            && self.draws.size() >= DRAW_BYTES * instance_table.buckets.len() as u64
            && *self.vertices == *arrays.vertices.store
            && *self.indices == *arrays.indices.store
    }

    /// Whether these buffers are large enough for a bucket to have been drawn from them.
    pub(crate) fn has_bucket(&self, number: usize, bucket: &Bucket) -> bool {
        self.draws.size() >= DRAW_BYTES * (number as u64 + 1)
            && self.draw_slots.size() >= DRAW_SLOT_BYTES * u64::from(bucket.first_draw_slot + bucket.draw_slot_count)
    }

    pub(crate) fn own(&self) -> [&Owned<wgpu::Buffer>; 4] {
        [&self.matrices, &self.records, &self.draw_slots, &self.draws]
    }
}

impl Generation for InstanceBuffers {
    fn arguments(&self) -> &wgpu::Buffer {
        &self.draws
    }

    fn check(&self) -> Result<()> {
        self.own().into_iter().try_for_each(Owned::check)
    }
}

/// The changed instances that a recording uploads.
pub(crate) struct Changes {
    runs: Vec<Range<u32>>,
    /// The matrices and then the records of each run of instances.
    pub(crate) bytes: Vec<u8>,
}

impl Changes {
    pub(crate) fn new(instance_table: &InstanceTable) -> Self {
        let mut runs: Vec<Range<u32>> = Vec::new();
        for &number in instance_table.unsent.keys() {
            match runs.last_mut() {
                Some(run) if number <= run.end + WIDEST_GAP => run.end = number + 1,
                _ => runs.push(number..number + 1),
            }
        }
        let mut bytes: Vec<u8> = Vec::new();
        for run in &runs {
            let places: Range<usize> = run.start as usize..run.end as usize;
            bytes.extend_from_slice(bytemuck::cast_slice(&instance_table.matrices[places.clone()]));
            bytes.extend_from_slice(bytemuck::cast_slice(&instance_table.records[places]));
        }
        Self { runs, bytes }
    }

    /// Records the copies. `upload` must have [`Self::bytes`] as its extra bytes.
    pub(crate) fn encode(&self, encoder: &mut wgpu::CommandEncoder, upload: &Upload, buffers: &InstanceBuffers) {
        let mut from: u64 = upload.extra_at;
        for run in &self.runs {
            for (target, each_bytes) in [(&buffers.matrices, MATRIX_BYTES), (&buffers.records, RECORD_BYTES)] {
                let size: u64 = each_bytes * run.len() as u64;
                encoder.copy_buffer_to_buffer(&upload.staging, from, target, each_bytes * u64::from(run.start), size);
                from += size;
            }
        }
    }
}
