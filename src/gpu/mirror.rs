//! Copies a triangle list to a texture, a chunk at a time: its indices, or its vertices if it has none.
//! An old lavapipe reads a texture so much faster than a buffer that the copy pays.

use super::input::Input;
use super::plan::Chunk;
use super::span::Span;
use super::table::{ARRAY_WIDTH, Table};

/// The triangles in one line of an index mirror. Chunks are multiples of this, so each starts on a texel.
const LINE_SLOTS: u32 = 1024;
/// A smaller chunk does not pay for its passes.
const LEAST_CHUNK_SLOTS: u32 = 8 * LINE_SLOTS;
const MOST_BYTES: u64 = 6 << 20;

pub(super) struct Mirror {
    source: Span,
    pub(super) chunk_slots: u32,
    pub(super) width: u32,
    pub(super) lines: u32,
}

impl Mirror {
    /// `None` where a copy is not possible, or would not pay.
    pub(super) fn new(input: &Input) -> Option<Self> {
        // The bytes for each triangle of the batch that keep all scratch memory within its bound.
        let (source, width, allowance) = match &input.indices {
            Some(indices) => (indices, 3 * LINE_SLOTS / 4, 6),
            None => (&input.vertices, ARRAY_WIDTH, 16),
        };
        let (slots, slot_bytes) = (source.count / 3, 3 * source.element);
        let chunk_count =
            (u64::from(slots) * slot_bytes).div_ceil((u64::from(slots) * allowance).clamp(1, MOST_BYTES)).max(1);
        let chunk_slots = slots.div_ceil(chunk_count as u32).next_multiple_of(LINE_SLOTS);
        let can_copy = source.element >= 4
            && source.start.is_multiple_of(16)
            && source.buffer.usage().contains(wgpu::BufferUsages::COPY_SRC);
        // A vertex is read as two texels, so one more follows the last.
        let lines = (u64::from(chunk_slots) * slot_bytes / 16 + u64::from(input.indices.is_none()))
            .div_ceil(width.into()) as u32;
        (can_copy && chunk_slots >= LEAST_CHUNK_SLOTS).then(|| Self {
            source: source.clone(),
            chunk_slots,
            width,
            lines,
        })
    }

    /// The source may end inside the last texel, which therefore goes through `spare`.
    pub(super) fn fill(&self, encoder: &mut wgpu::CommandEncoder, table: &Table, spare: &wgpu::Buffer, chunk: Chunk) {
        let (buffer, width) = (&self.source.buffer, self.width);
        let [start, size] =
            [chunk.first_slot, chunk.slot_count].map(|slots| 3 * self.source.element * u64::from(slots));
        let texels = (size / 16) as u32;
        let (lines, rest) = (texels / width, texels % width);
        let at = |texel: u32| self.source.start + start + 16 * u64::from(texel);
        table.copy_from(encoder, (buffer, at(0)), [0, 0], [width, lines]);
        table.copy_from(encoder, (buffer, at(lines * width)), [0, lines], [rest, 1]);
        if !size.is_multiple_of(16) {
            encoder.copy_buffer_to_buffer(buffer, at(texels), spare, 0, size % 16);
            table.copy_from(encoder, (spare, 0), [rest, lines], [1, 1]);
        }
    }
}
