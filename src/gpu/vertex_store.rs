//! The output's vertices: the room for new ones, and after it a copy of each batch's own.

use super::device::{buffer, buffer_starting_with};
use super::generations::{Generation, Generations};
use super::ledger::{Choice, Ledger};
use super::output_buffers::{OUTPUT, Rooms, check_size};
use super::owned::Owned;
use super::params::CARRY_GROUPS;
use super::plan::Mode;
use super::receipt::Receipt;
use super::residents::Residents;
use super::span::Span;
use crate::Result;
use crate::error::within;
use std::num::NonZeroU64;
use wgpu::BufferUsages;

/// Where the copy of the ranges begins in [`VertexBuffer::arguments`].
pub(super) const DRAWS_AT: u64 = 16;

#[derive(Clone, Debug)]
pub(super) struct VertexBuffer {
    pub(super) vertices: Owned<wgpu::Buffer>,
    /// Indirect arguments: of the dispatch that carries these vertices to a later buffer, and then of the draws
    /// that use them, as the last recording into this buffer left the ranges.
    pub(super) arguments: Owned<wgpu::Buffer>,
}

impl VertexBuffer {
    fn new(device: &wgpu::Device, size_bytes: u64, range_bytes: u64) -> Result<Self> {
        let usage = OUTPUT | BufferUsages::VERTEX | BufferUsages::COPY_DST;
        let vertices = buffer(device, "wgpu_clip::vertices", size_bytes, usage)?;
        let usage = BufferUsages::INDIRECT | BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
        let carry: [u32; 4] = [CARRY_GROUPS, 1, 1, 0];
        let arguments = buffer_starting_with(device, "wgpu_clip::arguments", &carry, DRAWS_AT + range_bytes, usage)?;
        Ok(Self { vertices, arguments })
    }

    /// Whether a read-back of `arguments` shows that it is retired.
    pub(super) fn is_retired(arguments: &[u32]) -> bool {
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
pub(super) struct VertexStore {
    pub(super) generations: Generations<VertexBuffer>,
    stride_bytes: u64,
    range_bytes: u64,
    /// The room for new vertices, in all ranges.
    new_count: u32,
    ledger: Ledger,
    residents: Residents,
}

/// Where one recording's vertices go.
pub(super) struct Reservation {
    mode: Mode,
    pub(super) choice: Choice,
    /// The first copied vertex, as indices count.
    pub(super) first_copy: u32,
    /// The buffer to write.
    pub(super) target: VertexBuffer,
    is_larger: bool,
    /// The buffers that may hold the output that this adds to, in the order in which to carry them over.
    /// The first that is not retired comes last, and so wins.
    pub(super) to_carry: Vec<VertexBuffer>,
}

impl VertexStore {
    pub(super) fn new(device: &wgpu::Device, rooms: Rooms, stride_bytes: u32) -> Result<Self> {
        let new_count = u64::from(rooms.vertices) * u64::from(rooms.range_count);
        let size_bytes = new_count * u64::from(stride_bytes);
        check_size(device, size_bytes)?;
        Ok(Self {
            generations: Generations::new(VertexBuffer::new(device, size_bytes, rooms.range_bytes())?),
            stride_bytes: stride_bytes.into(),
            range_bytes: rooms.range_bytes(),
            new_count: new_count as u32,
            ledger: Ledger::default(),
            residents: Residents::default(),
        })
    }

    fn bytes(&self, vertex_count: impl Into<u64>) -> u64 {
        vertex_count.into() * self.stride_bytes
    }

    /// The room for new vertices in `buffer`. With the copies after it, the whole may be too large to bind.
    pub(super) fn binding_of_new<'a>(&self, buffer: &'a wgpu::Buffer) -> wgpu::BindingResource<'a> {
        let size = NonZeroU64::new(self.bytes(self.new_count).max(16));
        wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer, offset: 0, size })
    }

    /// Finds room for `count` copied vertices. The output stays as it is until [`Self::begin`].
    pub(super) fn reserve(
        &mut self,
        device: &wgpu::Device,
        encoder: &wgpu::CommandEncoder,
        mode: Mode,
        count: u32,
    ) -> Result<Reservation> {
        // Once in a frame is enough, however many batches it has.
        if !self.ledger.ends_in(encoder) {
            self.settle(device)?;
        }
        let limit: u64 = device.limits().max_buffer_size.min(self.bytes(u32::MAX - 1)) & !3;
        let most_copies = ((limit / self.stride_bytes) as u32).saturating_sub(self.new_count);
        let choice: Choice = self.ledger.choose(encoder, mode, count, most_copies);
        let needed: u64 = self.bytes(self.new_count) + self.bytes(choice.place.start) + self.bytes(count);
        let remedy = "each batch's vertices are copied, so count only those that it uses in `Batch::new`, \
                      give `Capacity::with_vertices` less, or use several append buffers";
        within("bytes of new and copied vertices", needed, limit, remedy)?;

        let mut target: VertexBuffer = self.generations.last().clone();
        let is_larger: bool = needed > target.vertices.size();
        if is_larger {
            // Batch after batch would otherwise copy all earlier ones again.
            let spare: u64 = self.bytes(choice.place.start);
            target = VertexBuffer::new(device, (needed + spare).min(limit), self.range_bytes)?;
        }
        let earlier = self.generations.all().rev().skip(1).cloned();
        let to_carry: Vec<VertexBuffer> = if mode == Mode::Append { earlier.collect() } else { Vec::new() };
        Ok(Reservation { mode, first_copy: self.new_count + choice.place.start, choice, target, is_larger, to_carry })
    }

    fn settle(&mut self, device: &wgpu::Device) -> Result<()> {
        self.ledger.settle();
        self.generations.settle()?;
        if let Err(refusal) = self.generations.check_only() {
            self.generations =
                Generations::new(VertexBuffer::new(device, self.bytes(self.new_count), self.range_bytes)?);
            return Err(refusal);
        }
        Ok(())
    }

    /// Makes the reserved buffer the last. If it is new, it starts as a copy of the one before.
    pub(super) fn begin(&mut self, encoder: &mut wgpu::CommandEncoder, reservation: &Reservation) {
        if !reservation.is_larger {
            return;
        }
        self.residents = Residents::default();
        if self.ledger.is_blank() {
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
    pub(super) fn copy_batch(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        reservation: &Reservation,
        source: &Span,
        is_constant: bool,
        receipt: &Receipt,
    ) {
        self.ledger.add(&reservation.choice, receipt);
        let place = &reservation.choice.place;
        if place.is_empty() || self.residents.holds(&source.buffer, place) {
            return;
        }
        let target = &reservation.target.vertices;
        let to = self.bytes(reservation.first_copy);
        encoder.copy_buffer_to_buffer(&source.buffer, source.start, target, to, source.size_bytes());
        self.residents.overwrite(place, is_constant.then_some(&source.buffer), receipt);
    }

    /// Records what follows the stages.
    pub(super) fn end(&mut self, encoder: &mut wgpu::CommandEncoder, ranges: &wgpu::Buffer, receipt: &Receipt) {
        encoder.copy_buffer_to_buffer(ranges, 0, &self.generations.last().arguments, DRAWS_AT, ranges.size());
        self.generations.retire_earlier(encoder, receipt);
    }
}
