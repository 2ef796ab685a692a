//! The output's vertices: the room for new ones, and after it a copy of each batch's own.

use super::batch::Span;
use super::generations::{Generation, Generations};
use super::ledger::{Choice, Ledger};
use super::output_buffers::{Rooms, check_size};
use super::plan::Mode;
use super::receipt::Receipt;
use super::residents::Residents;
use crate::Result;
use crate::error::within;
use std::num::NonZeroU64;

#[derive(Debug)]
pub(super) struct VertexStore {
    pub(super) generations: Generations,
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
    pub(super) target: Generation,
    is_larger: bool,
    /// The buffers that may hold the output that this adds to, in the order in which to carry them over.
    /// The first that is not retired comes last, and so wins.
    pub(super) to_carry: Vec<Generation>,
}

impl VertexStore {
    pub(super) fn new(device: &wgpu::Device, rooms: Rooms, stride_bytes: u32) -> Result<Self> {
        let new_count = u64::from(rooms.vertices) * u64::from(rooms.range_count);
        let size_bytes = new_count * u64::from(stride_bytes);
        check_size(device, size_bytes)?;
        Ok(Self {
            generations: Generations::new(Generation::new(device, size_bytes, rooms.range_bytes())?),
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
        let size = NonZeroU64::new(self.bytes(self.new_count).max(4));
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
        let remedy = "give `Capacity::with_vertices` less, or spread the batches over several append buffers";
        within("bytes of new and copied vertices", needed, limit, remedy)?;

        let mut earlier: Vec<Generation> = self.generations.all().to_vec();
        let mut target: Generation = earlier.remove(earlier.len() - 1);
        let is_larger: bool = needed > target.vertices.size();
        if is_larger {
            // Batch after batch would otherwise copy all earlier ones again.
            let spare: u64 = self.bytes(choice.place.start);
            target = Generation::new(device, (needed + spare).min(limit), self.range_bytes)?;
        }
        let to_carry = if mode == Mode::Append { earlier.into_iter().rev().collect() } else { Vec::new() };
        Ok(Reservation { mode, first_copy: self.new_count + choice.place.start, choice, target, is_larger, to_carry })
    }

    fn settle(&mut self, device: &wgpu::Device) -> Result<()> {
        self.ledger.settle();
        self.generations.settle()?;
        if let Err(refusal) = self.generations.check_only() {
            self.generations = Generations::new(Generation::new(device, self.bytes(self.new_count), self.range_bytes)?);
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
        if let (Mode::Append, Some(before)) = (reservation.mode, self.generations.all().last()) {
            encoder.copy_buffer_to_buffer(&before.vertices, 0, &reservation.target.vertices, 0, before.vertices.size());
        }
        self.generations.push(reservation.target.clone());
    }

    /// Records the copy of a batch's vertices. `is_constant` says that its buffer never changes.
    pub(super) fn copy_batch(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        reservation: &Reservation,
        source: Span,
        is_constant: bool,
        receipt: &Receipt,
    ) {
        self.ledger.add(&reservation.choice, receipt);
        let place = &reservation.choice.place;
        if place.is_empty() || self.residents.holds(source.buffer, place) {
            return;
        }
        let (target, to) = (&reservation.target.vertices, self.bytes(reservation.first_copy));
        encoder.copy_buffer_to_buffer(source.buffer, source.start, target, to, source.size_bytes());
        self.residents.overwrite(place, is_constant.then_some(source.buffer), receipt);
    }
}
