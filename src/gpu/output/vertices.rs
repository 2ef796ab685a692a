//! The output's vertex buffer. New vertices come first, and a copy of each batch's own vertices follows them.

use super::allocator::{Allocation, Mode, RangeAllocator};
use super::buffers::{Capacities, OUTPUT, check_size};
use super::upload_cache::UploadCache;
use crate::error::{Result, within};
use crate::gpu::device::buffers::{buffer, buffer_starting_with};
use crate::gpu::device::owned::Owned;
use crate::gpu::device::span::Span;
use crate::gpu::pipeline::params::MIGRATE_GROUPS;
use crate::gpu::sync::fence::Fence;
use crate::gpu::sync::generations::{Generation, Generations};
use std::num::NonZeroU64;
use wgpu::BufferUsages;

/// The offset of the copy of the ranges in [`VertexBuffer::arguments`].
pub(crate) const DRAWS_AT: u64 = 16;

#[derive(Clone, Debug)]
pub(crate) struct VertexBuffer {
    pub(crate) vertices: Owned<wgpu::Buffer>,
    /// The indirect arguments of the dispatch that migrates these vertices to a later buffer, and then of the draws
    /// that use them. The draws are the ranges as the last recording into this buffer left them.
    pub(crate) arguments: Owned<wgpu::Buffer>,
}

impl VertexBuffer {
    fn new(device: &wgpu::Device, size_bytes: u64, range_bytes: u64) -> Result<Self> {
        let usage = OUTPUT | BufferUsages::VERTEX | BufferUsages::COPY_DST;
        let vertices = buffer(device, "wgpu_clip::vertices", size_bytes, usage)?;
        let usage = BufferUsages::INDIRECT | BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
        let migration: [u32; 4] = [MIGRATE_GROUPS, 1, 1, 0];
        let arguments =
            buffer_starting_with(device, "wgpu_clip::arguments", &migration, DRAWS_AT + range_bytes, usage)?;
        Ok(Self { vertices, arguments })
    }

    /// Whether a read-back of a generation's `arguments` shows that it is retired.
    pub(crate) fn is_retired(arguments: &[u32]) -> bool {
        arguments[0] == 0
    }
}

impl Generation for VertexBuffer {
    fn arguments(&self) -> &wgpu::Buffer {
        &self.arguments
    }

    fn check(&self) -> Result<()> {
        self.vertices.check().and(self.arguments.check())
    }
}

#[derive(Debug)]
pub(crate) struct VertexStore {
    pub(crate) generations: Generations<VertexBuffer>,
    stride_bytes: u64,
    range_bytes: u64,
    /// The capacity for new vertices, in all ranges together.
    new_count: u32,
    allocator: RangeAllocator,
    upload_cache: UploadCache,
}

/// The space that one recording's vertices take.
pub(crate) struct Reservation {
    mode: Mode,
    pub(crate) allocation: Allocation,
    /// The index of the first copied vertex.
    pub(crate) first_copy: u32,
    /// The buffer to write.
    pub(crate) target: VertexBuffer,
    is_larger: bool,
    /// The generations that may hold the output that this recording adds to, in the order in which to migrate them. The
    /// first generation that is not retired comes last, and so wins.
    pub(crate) to_migrate: Vec<VertexBuffer>,
}

impl VertexStore {
    pub(crate) fn new(device: &wgpu::Device, capacities: Capacities, stride_bytes: u32) -> Result<Self> {
        let new_count = u64::from(capacities.vertices) * u64::from(capacities.range_count);
        let size_bytes = new_count * u64::from(stride_bytes);
        check_size(device, size_bytes)?;
        Ok(Self {
            generations: Generations::new(VertexBuffer::new(device, size_bytes, capacities.range_bytes())?),
            stride_bytes: stride_bytes.into(),
            range_bytes: capacities.range_bytes(),
            new_count: new_count as u32,
            allocator: RangeAllocator::default(),
            upload_cache: UploadCache::default(),
        })
    }

    fn bytes(&self, vertex_count: impl Into<u64>) -> u64 {
        vertex_count.into() * self.stride_bytes
    }

    /// Binds the part of `buffer` that holds new vertices. With the copies after it, the whole may be too large to
    /// bind.
    pub(crate) fn binding_of_new<'a>(&self, buffer: &'a wgpu::Buffer) -> wgpu::BindingResource<'a> {
        let size = NonZeroU64::new(self.bytes(self.new_count).max(16));
        wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer, offset: 0, size })
    }

    /// Reserves space for `count` copied vertices. The output stays as it is until [`Self::begin`].
    pub(crate) fn reserve(
        &mut self,
        device: &wgpu::Device,
        encoder: &wgpu::CommandEncoder,
        mode: Mode,
        count: u32,
    ) -> Result<Reservation> {
        // Reclaiming once in a frame is enough, however many batches the frame has.
        if !self.allocator.ends_in(encoder) {
            self.reclaim(device)?;
        }
        let limit: u64 = device.limits().max_buffer_size.min(self.bytes(u32::MAX - 1)) & !3;
        let max_copies = ((limit / self.stride_bytes) as u32).saturating_sub(self.new_count);
        let allocation: Allocation = self.allocator.allocate(encoder, mode, count, max_copies);
        let needed: u64 = self.bytes(self.new_count) + self.bytes(allocation.place.start) + self.bytes(count);
        let remedy = "each batch's vertices are copied, so count only those that it uses in `Batch::new`, \
                      give `Capacity::with_vertices` less, or use several append buffers";
        within("bytes of new and copied vertices", needed, limit, remedy)?;

        let mut target: VertexBuffer = self.generations.last().clone();
        let is_larger: bool = needed > target.vertices.size();
        if is_larger {
            // Without spare capacity, each appended batch would copy all earlier ones again.
            let spare: u64 = self.bytes(allocation.place.start);
            target = VertexBuffer::new(device, (needed + spare).min(limit), self.range_bytes)?;
        }
        let earlier = self.generations.all().rev().skip(1).cloned();
        let to_migrate: Vec<VertexBuffer> = if mode == Mode::Append { earlier.collect() } else { Vec::new() };
        let first_copy: u32 = self.new_count + allocation.place.start;
        Ok(Reservation { mode, first_copy, allocation, target, is_larger, to_migrate })
    }

    fn reclaim(&mut self, device: &wgpu::Device) -> Result<()> {
        self.allocator.reclaim();
        self.generations.reclaim()?;
        if let Err(refusal) = self.generations.check_only() {
            self.generations =
                Generations::new(VertexBuffer::new(device, self.bytes(self.new_count), self.range_bytes)?);
            return Err(refusal);
        }
        Ok(())
    }

    /// Makes the reserved buffer the last generation. A new buffer starts as a copy of the one before.
    pub(crate) fn begin(&mut self, encoder: &mut wgpu::CommandEncoder, reservation: &Reservation) {
        if !reservation.is_larger {
            return;
        }
        self.upload_cache = UploadCache::default();
        if self.allocator.is_blank() {
            self.generations = Generations::new(reservation.target.clone());
            return;
        }
        if reservation.mode == Mode::Append {
            let before: &wgpu::Buffer = &self.generations.last().vertices;
            encoder.copy_buffer_to_buffer(before, 0, &reservation.target.vertices, 0, before.size());
        }
        self.generations.push(reservation.target.clone());
    }

    /// Records the copy of a batch's vertices. `is_constant` says that its buffer never changes.
    pub(crate) fn copy_batch(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        reservation: &Reservation,
        source: &Span,
        is_constant: bool,
        fence: &Fence,
    ) {
        self.allocator.add(&reservation.allocation, fence);
        let place = &reservation.allocation.place;
        if place.is_empty() || self.upload_cache.holds(&source.buffer, place) {
            return;
        }
        let target = &reservation.target.vertices;
        let to = self.bytes(reservation.first_copy);
        encoder.copy_buffer_to_buffer(&source.buffer, source.start, target, to, source.size_bytes());
        self.upload_cache.overwrite(place, is_constant.then_some(&source.buffer), fence);
    }

    /// Records the commands that follow the stages: the copy of the draw arguments, and the retirement of earlier
    /// generations.
    pub(crate) fn end(&mut self, encoder: &mut wgpu::CommandEncoder, ranges: &wgpu::Buffer, fence: &Fence) {
        encoder.copy_buffer_to_buffer(ranges, 0, &self.generations.last().arguments, DRAWS_AT, ranges.size());
        self.generations.retire_earlier(encoder, fence);
    }
}
