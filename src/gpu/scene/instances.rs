//! The buffers that hold a scene's instances, and the draws of those that are whole.

use super::DRAW_WORDS;
use super::meshes::Shelves;
use super::seating::{Record, Row, Seating};
use crate::Result;
use crate::error::within;
use crate::gpu::device::{binding_limit, buffer};
use crate::gpu::encode::Upload;
use crate::gpu::generations::Generation;
use crate::gpu::owned::Owned;
use crate::matrix::Matrix;
use std::ops::Range;
use wgpu::BufferUsages;

pub(super) const DRAW_BYTES: u64 = 4 * DRAW_WORDS as u64;
pub(super) const SEAT_BYTES: u64 = 4;
const MATRIX_BYTES: u64 = size_of::<Matrix>() as u64;
const RECORD_BYTES: u64 = size_of::<Record>() as u64;
/// Changed instances that are no further apart than this are sent in one copy.
const WIDEST_GAP: u32 = 16;

#[derive(Clone, Debug)]
pub(in crate::gpu) struct InstanceBuffers {
    pub(in crate::gpu) matrices: Owned<wgpu::Buffer>,
    pub(in crate::gpu) records: Owned<wgpu::Buffer>,
    pub(in crate::gpu) seats: Owned<wgpu::Buffer>,
    /// The indirect arguments of each row.
    pub(in crate::gpu) draws: Owned<wgpu::Buffer>,
    /// The meshes that those draw.
    pub(super) vertices: Owned<wgpu::Buffer>,
    pub(super) indices: Owned<wgpu::Buffer>,
}

impl InstanceBuffers {
    /// With room to grow.
    pub(super) fn new(device: &wgpu::Device, seating: &Seating, shelves: &Shelves) -> Result<Self> {
        let usage = BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
        let create = |label: &str, count: usize, each_bytes: u64, more: BufferUsages| {
            let limit: u64 = binding_limit(device) / each_bytes;
            within("instances", count as u64, limit, "spread them over several scenes")?;
            buffer(device, label, each_bytes * (count as u64).max(4).next_power_of_two().min(limit), usage | more)
        };
        let instance_count: usize = seating.records.len();
        Ok(Self {
            matrices: create("wgpu_clip::scene::matrices", instance_count, MATRIX_BYTES, usage)?,
            records: create("wgpu_clip::scene::instances", instance_count, RECORD_BYTES, usage)?,
            seats: create("wgpu_clip::scene::seats", seating.seat_count() as usize, SEAT_BYTES, BufferUsages::VERTEX)?,
            draws: create("wgpu_clip::scene::draws", seating.rows.len(), DRAW_BYTES, BufferUsages::INDIRECT)?,
            vertices: shelves.vertices.store.clone(),
            indices: shelves.indices.store.clone(),
        })
    }

    pub(super) fn hold(&self, seating: &Seating, shelves: &Shelves) -> bool {
        self.matrices.size() >= MATRIX_BYTES * seating.records.len() as u64
            && self.seats.size() >= SEAT_BYTES * u64::from(seating.seat_count())
            && self.draws.size() >= DRAW_BYTES * seating.rows.len() as u64
            && *self.vertices == *shelves.vertices.store
            && *self.indices == *shelves.indices.store
    }

    /// Whether it is large enough for this row to have been drawn from it.
    pub(super) fn has_row(&self, number: usize, row: &Row) -> bool {
        self.draws.size() >= DRAW_BYTES * (number as u64 + 1)
            && self.seats.size() >= SEAT_BYTES * u64::from(row.first_seat + row.seat_count)
    }

    pub(super) fn own(&self) -> [&Owned<wgpu::Buffer>; 4] {
        [&self.matrices, &self.records, &self.seats, &self.draws]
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

/// The instances that a recording sends.
pub(super) struct Changes {
    runs: Vec<Range<u32>>,
    /// For each run, its matrices and then its records.
    pub(super) bytes: Vec<u8>,
}

impl Changes {
    pub(super) fn new(seating: &Seating) -> Self {
        let mut runs: Vec<Range<u32>> = Vec::new();
        for &number in seating.unsent.keys() {
            match runs.last_mut() {
                Some(run) if number <= run.end + WIDEST_GAP => run.end = number + 1,
                _ => runs.push(number..number + 1),
            }
        }
        let mut bytes: Vec<u8> = Vec::new();
        for run in &runs {
            let places: Range<usize> = run.start as usize..run.end as usize;
            bytes.extend_from_slice(bytemuck::cast_slice(&seating.matrices[places.clone()]));
            bytes.extend_from_slice(bytemuck::cast_slice(&seating.records[places]));
        }
        Self { runs, bytes }
    }

    /// `upload` has [`Self::bytes`] as its extra ones.
    pub(super) fn encode(&self, encoder: &mut wgpu::CommandEncoder, upload: &Upload, buffers: &InstanceBuffers) {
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
