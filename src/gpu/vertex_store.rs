//! The output's vertex buffer: the room for new vertices, and after it a copy of each batch's own.

use super::device::buffer;
use super::output_buffers::{OUTPUT, Rooms, output_buffer};
use super::plan::{Mode, Plan};
use super::residents::Residents;
use crate::Result;
use crate::error::within;
use std::num::NonZeroU64;
use wgpu::BufferUsages;

const LABEL: &str = "wgpu_clip::vertices";
const USAGE: BufferUsages = OUTPUT.union(BufferUsages::VERTEX).union(BufferUsages::COPY_DST);

#[derive(Debug)]
pub(super) struct VertexStore {
    pub(super) buffer: wgpu::Buffer,
    stride_bytes: u64,
    /// The room for new vertices, in all ranges.
    new_count: u32,
    copied_count: u32,
    residents: Residents,
}

impl VertexStore {
    pub(super) fn new(device: &wgpu::Device, rooms: Rooms, stride_bytes: u32) -> Result<Self> {
        let new_count = u64::from(rooms.vertices) * u64::from(rooms.range_count);
        Ok(Self {
            buffer: output_buffer(device, LABEL, new_count * u64::from(stride_bytes), USAGE)?,
            stride_bytes: stride_bytes.into(),
            new_count: new_count as u32,
            copied_count: 0,
            residents: Residents::default(),
        })
    }

    fn bytes(&self, vertex_count: u32) -> u64 {
        u64::from(vertex_count) * self.stride_bytes
    }

    /// Where the next batch's vertices are copied to.
    pub(super) fn first_copy(&self, mode: Mode) -> u32 {
        self.new_count + if mode == Mode::Append { self.copied_count } else { 0 }
    }

    /// The room for new vertices in `buffer`. With the copies after it, the whole may be too large to bind.
    pub(super) fn binding_of_new<'a>(&self, buffer: &'a wgpu::Buffer) -> wgpu::BindingResource<'a> {
        let size = NonZeroU64::new(self.bytes(self.new_count).max(4));
        wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer, offset: 0, size })
    }

    /// The buffer, or a larger one for [`Self::add_batch`] to put in its place.
    pub(super) fn with_room_for(&self, device: &wgpu::Device, plan: &Plan) -> Result<wgpu::Buffer> {
        let copied = if plan.copies_vertices() { plan.input.vertices.size_bytes() } else { 0 };
        let needed = self.bytes(plan.params.first_copy) + copied;
        if needed <= self.buffer.size() {
            return Ok(self.buffer.clone());
        }
        let limit = device.limits().max_buffer_size.min(self.bytes(u32::MAX - 1)) & !3;
        let remedy = "give `Capacity::with_vertices` less, or spread the batches over several append buffers";
        within("bytes of new and copied vertices", needed, limit, remedy)?;
        // Batch after batch would otherwise copy all earlier ones again.
        let spare = if plan.mode == Mode::Append { self.bytes(self.copied_count) } else { 0 };
        buffer(device, LABEL, (needed + spare).min(limit), USAGE)
    }

    /// Records the move to `buffer` if that is a new one, and the copy of the batch's vertices.
    pub(super) fn add_batch(&mut self, encoder: &mut wgpu::CommandEncoder, plan: &Plan, buffer: wgpu::Buffer) {
        let first = plan.params.first_copy;
        if buffer != self.buffer {
            if plan.mode == Mode::Append {
                encoder.copy_buffer_to_buffer(&self.buffer, 0, &buffer, 0, self.bytes(first));
            }
            self.buffer = buffer;
            self.residents = Residents::default();
        }
        let source = plan.input.vertices;
        let place = first..first + if plan.copies_vertices() { source.count } else { 0 };
        self.copied_count = place.end - self.new_count;
        if place.is_empty() || self.residents.holds(source.buffer, &place) {
            return;
        }
        encoder.copy_buffer_to_buffer(
            source.buffer,
            source.start,
            &self.buffer,
            self.bytes(first),
            source.size_bytes(),
        );
        self.residents.overwrite(encoder, place, plan.prepared.map(|mesh| &mesh.vertices));
    }
}
