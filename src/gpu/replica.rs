//! A *replica* is a copy of a triangle list in a texture, a chunk at a time: of its indices, or of its vertices if it
//! has none. An old lavapipe reads a texture so much faster than a buffer that the copy pays.

use super::input::Input;
use super::plan::Chunk;
use super::span::Span;
use super::table::{ARRAY_WIDTH, TEXEL_BYTES, Table};

/// The triangles in one line of a replica of indices. Chunks are multiples of this, so each starts on a texel.
pub(super) const LINE_SLOTS: u32 = 1024;
/// A smaller chunk does not pay for its passes.
const LEAST_CHUNK_SLOTS: u32 = 8 * LINE_SLOTS;
const MOST_BYTES: u64 = 6 << 20;
/// What a replica may take for each triangle of the batch, so that all scratch memory stays within its bound.
const INDEX_ALLOWANCE_BYTES: u64 = 6;
const VERTEX_ALLOWANCE_BYTES: u64 = 16;

pub(super) struct Replica {
    source: Span,
    pub(super) chunk_slots: u32,
    pub(super) width: u32,
    pub(super) lines: u32,
}

impl Replica {
    /// `None` where a copy is not possible, or would not pay.
    pub(super) fn new(input: &Input) -> Option<Self> {
        let (source, width, allowance) = match &input.indices {
            Some(indices) => (indices, 3 * LINE_SLOTS / 4, INDEX_ALLOWANCE_BYTES),
            None => (&input.vertices, ARRAY_WIDTH, VERTEX_ALLOWANCE_BYTES),
        };
        let slot_count: u32 = source.count / 3;
        let slot_bytes: u64 = 3 * source.element_bytes;
        let chunk_bytes: u64 = (u64::from(slot_count) * allowance).clamp(1, MOST_BYTES);
        let chunk_count: u64 = (u64::from(slot_count) * slot_bytes).div_ceil(chunk_bytes).max(1);
        let chunk_slots: u32 = slot_count.div_ceil(chunk_count as u32).next_multiple_of(LINE_SLOTS);
        let can_copy: bool = source.element_bytes >= 4
            && source.start.is_multiple_of(TEXEL_BYTES)
            && source.buffer.usage().contains(wgpu::BufferUsages::COPY_SRC);
        if !can_copy || chunk_slots < LEAST_CHUNK_SLOTS {
            return None;
        }
        // A vertex is read as two texels, so one more follows the last.
        let texel_count: u64 = u64::from(chunk_slots) * slot_bytes / TEXEL_BYTES + u64::from(input.indices.is_none());
        Some(Self { source: source.clone(), chunk_slots, width, lines: texel_count.div_ceil(width.into()) as u32 })
    }

    /// The source may end inside the last texel, which therefore goes through `spare`.
    pub(super) fn fill(&self, encoder: &mut wgpu::CommandEncoder, table: &Table, spare: &wgpu::Buffer, chunk: Chunk) {
        let buffer = &self.source.buffer;
        let width = self.width;
        let [start, size] =
            [chunk.first_slot, chunk.slot_count].map(|slots| 3 * self.source.element_bytes * u64::from(slots));
        let texels = (size / TEXEL_BYTES) as u32;
        let lines = texels / width;
        let rest = texels % width;
        let at = |texel: u32| self.source.start + start + TEXEL_BYTES * u64::from(texel);
        table.copy_from(encoder, (buffer, at(0)), [0, 0], [width, lines]);
        table.copy_from(encoder, (buffer, at(lines * width)), [0, lines], [rest, 1]);
        if !size.is_multiple_of(TEXEL_BYTES) {
            encoder.copy_buffer_to_buffer(buffer, at(texels), spare, 0, size % TEXEL_BYTES);
            table.copy_from(encoder, (spare, 0), [rest, lines], [1, 1]);
        }
    }
}
