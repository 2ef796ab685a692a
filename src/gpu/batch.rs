//! Input on the GPU.

use super::PreparedMesh;
use super::device::binding_limit;
use crate::error::within;
use crate::{Error, Result, VertexLayout};
use std::num::NonZeroU64;
use std::ops::Range;
use wgpu::BufferUsages;

/// Primitives to clip: your own GPU buffers, or a [`PreparedMesh`].
#[derive(Clone, Debug)]
pub struct Batch<'a> {
    pub(super) source: Source<'a>,
    vertex_offset_bytes: u64,
    indices: Option<(&'a wgpu::Buffer, wgpu::IndexFormat, u32)>,
    index_offset_bytes: u64,
    range: Option<Range<u32>>,
    pub(super) timestamps: Option<wgpu::ComputePassTimestampWrites<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Source<'a> {
    Buffer(&'a wgpu::Buffer, u32),
    Prepared(&'a PreparedMesh),
}

impl<'a> From<&'a PreparedMesh> for Batch<'a> {
    fn from(mesh: &'a PreparedMesh) -> Self {
        Self::of(Source::Prepared(mesh))
    }
}

impl<'a> Batch<'a> {
    /// Vertices with no indices. The buffer needs `STORAGE` and `COPY_SRC` usage.
    pub fn new(vertices: &'a wgpu::Buffer, vertex_count: u32) -> Self {
        Self::of(Source::Buffer(vertices, vertex_count))
    }

    fn of(source: Source<'a>) -> Self {
        Self { source, vertex_offset_bytes: 0, indices: None, index_offset_bytes: 0, range: None, timestamps: None }
    }

    /// Adds indices. The buffer needs `STORAGE` usage; with `COPY_SRC` too, an old lavapipe is faster.
    #[must_use]
    pub fn with_indices(self, indices: &'a wgpu::Buffer, format: wgpu::IndexFormat, index_count: u32) -> Self {
        Self { indices: Some((indices, format, index_count)), ..self }
    }

    /// Sets where vertex 0 starts in its buffer: a multiple of 4.
    #[must_use]
    pub fn with_vertex_offset(self, vertex_offset_bytes: u64) -> Self {
        Self { vertex_offset_bytes, ..self }
    }

    /// Sets where index 0 starts in its buffer: a multiple of the size of an index.
    #[must_use]
    pub fn with_index_offset(self, index_offset_bytes: u64) -> Self {
        Self { index_offset_bytes, ..self }
    }

    /// Takes only these indices, or these vertices if there are no indices, as a draw call would.
    /// Source ids count from the start of the range.
    #[must_use]
    pub fn with_range(self, range: Range<u32>) -> Self {
        Self { range: Some(range), ..self }
    }

    /// Writes timestamps at the start of the first compute pass and the end of the last.
    #[must_use]
    pub fn with_timestamp_writes(self, writes: wgpu::ComputePassTimestampWrites<'a>) -> Self {
        Self { timestamps: Some(writes), ..self }
    }

    /// Checks everything that wgpu would otherwise report as a validation error.
    pub(super) fn resolve(&self, device: &wgpu::Device, layout: &VertexLayout) -> Result<Input<'a>> {
        self.check_timestamps(device)?;
        let (vertices, vertex_count) = match self.source {
            Source::Buffer(vertices, count) => (vertices, count),
            Source::Prepared(mesh) => {
                if self.indices.is_some() || self.range.is_some() || self.vertex_offset_bytes != 0 {
                    return Err(Error::Input(
                        "a prepared mesh takes no indices, offset or range; prepare that part alone".into(),
                    ));
                }
                (&*mesh.vertices, mesh.vertex_count)
            }
        };
        let total = self.indices.map_or(vertex_count, |(_, _, count)| count);
        let range = self.range.clone().unwrap_or(0..total);
        if range.start > range.end || range.end > total {
            return Err(Error::Input(format!("the range {range:?} is not within the batch's 0..{total}")));
        }
        let stride = u64::from(layout.stride_bytes());
        let vertices = Array {
            name: "vertex",
            buffer: vertices,
            offset: self.vertex_offset_bytes,
            element: stride,
            count: vertex_count,
        };
        let vertex_range = if self.indices.is_some() { 0..vertex_count } else { range.clone() };
        let vertices = vertices.span(device, BufferUsages::STORAGE | BufferUsages::COPY_SRC, &vertex_range)?;
        let indices = self.indices.map(|(buffer, format, count)| {
            let element = if format == wgpu::IndexFormat::Uint16 { 2 } else { 4 };
            let indices = Array { name: "index", buffer, offset: self.index_offset_bytes, element, count };
            indices.span(device, BufferUsages::STORAGE, &range)
        });
        Ok(Input { vertices, indices: indices.transpose()?, index_count: range.len() as u32 })
    }

    fn check_timestamps(&self, device: &wgpu::Device) -> Result<()> {
        let Some(writes) = &self.timestamps else { return Ok(()) };
        let (start, end, set) =
            (writes.beginning_of_pass_write_index, writes.end_of_pass_write_index, writes.query_set);
        if !device.features().contains(wgpu::Features::TIMESTAMP_QUERY)
            || !matches!(set.ty(), wgpu::QueryType::Timestamp)
        {
            return Err(Error::Input(
                "timestamp writes need `Features::TIMESTAMP_QUERY` and a timestamp query set".into(),
            ));
        }
        if start == end || start.max(end) >= Some(set.count()) {
            let count = set.count();
            return Err(Error::Input(format!(
                "timestamps go to {start:?} and {end:?}; use different indices below {count}"
            )));
        }
        Ok(())
    }
}

/// A batch that has been checked.
pub(super) struct Input<'a> {
    pub(super) vertices: Span<'a>,
    pub(super) indices: Option<Span<'a>>,
    /// Of a batch with no indices, the vertices.
    pub(super) index_count: u32,
}

/// The elements of a buffer that a recording reads.
#[derive(Clone, Copy)]
pub(super) struct Span<'a> {
    pub(super) buffer: &'a wgpu::Buffer,
    pub(super) start: u64,
    pub(super) element: u64,
    pub(super) count: u32,
    /// The bytes between the aligned start of the binding and `start`.
    pub(super) lead: u64,
}

impl<'a> Span<'a> {
    pub(super) fn size_bytes(&self) -> u64 {
        self.element * u64::from(self.count)
    }

    /// `None` if it is empty.
    pub(super) fn binding(&self) -> Option<wgpu::BindingResource<'a>> {
        let size = NonZeroU64::new((self.lead + self.size_bytes()).next_multiple_of(4));
        let binding = wgpu::BufferBinding { buffer: self.buffer, offset: self.start - self.lead, size };
        (self.count > 0).then_some(wgpu::BindingResource::Buffer(binding))
    }
}

struct Array<'a> {
    name: &'static str,
    buffer: &'a wgpu::Buffer,
    offset: u64,
    element: u64,
    count: u32,
}

impl<'a> Array<'a> {
    fn span(&self, device: &wgpu::Device, usage: BufferUsages, range: &Range<u32>) -> Result<Span<'a>> {
        let &Self { name, buffer, offset, element, count } = self;
        let missing: Vec<&str> = (usage - buffer.usage()).iter_names().map(|(name, _)| name).collect();
        if !missing.is_empty() {
            return Err(Error::Usage { buffer: name, missing: missing.join(" | ") });
        }
        let alignment = element.min(4);
        if !offset.is_multiple_of(alignment) {
            return Err(Error::Input(format!("the {name} offset is {offset} bytes; use a multiple of {alignment}")));
        }
        // Shaders read whole words, so an odd number of short indices needs padding.
        let end = (u128::from(offset) + u128::from(element) * u128::from(count)).next_multiple_of(4);
        if end > u128::from(buffer.size()) {
            let size = buffer.size();
            return Err(Error::Input(format!(
                "{count} elements of {element} bytes from offset {offset} need a {name} buffer of {end} bytes, \
                 and it has {size}; check the count and the stride, or pad the buffer"
            )));
        }
        let start = offset + element * u64::from(range.start);
        let lead = start % u64::from(device.limits().min_storage_buffer_offset_alignment);
        let span = Span { buffer, start, element, count: range.len() as u32, lead };
        let remedy = "append it in several batches, or let `Clipper::clip_blocking` split it";
        within("bytes of a batch in one binding", lead + span.size_bytes(), binding_limit(device), remedy)?;
        Ok(span)
    }
}
