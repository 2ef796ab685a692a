//! A batch: the app's own buffers of primitives, and their validation.

use super::prepared::PreparedMesh;
use crate::error::{Error, Result, within};
use crate::gpu::clipper::Clipper;
use crate::gpu::device::buffers::binding_limit;
use crate::gpu::device::span::Span;
use crate::gpu::device::timestamps::check_timestamps;
use crate::gpu::output::append_buffer::AppendBuffer;
use std::ops::Range;
use wgpu::BufferUsages;

/// Primitives to clip: your own GPU buffers, a [`PreparedMesh`], or what an [`AppendBuffer`] holds.
///
/// ```
/// use wgpu_clip::*;
///
/// let gpu = harness::Gpu::new()?;
/// # let clipper = Clipper::new(gpu.device(), &VertexLayout::xyz(12, 0))?;
/// # let mut kept = clipper.append_buffer(16)?;
/// let vertices = gpu.buffer(&[[0_f32, 0., 0.], [1., 0., 0.], [1., 1., 0.], [0., 1., 0.]])?;
/// let indices = gpu.buffer(&[0_u32, 1, 2, 0, 2, 3])?;
/// let second_triangle = Batch::new(&vertices, 4).with_indices(&indices, wgpu::IndexFormat::Uint32, 6).with_range(3..6);
/// gpu.run(|encoder| clipper.record(encoder, &second_triangle, &Volume::everything(), &mut kept))?;
/// assert_eq!(gpu.read(|encoder| kept.read_stats(encoder))?[0].input, 1);
/// # Ok::<(), wgpu_clip::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Batch<'a> {
    pub(crate) source: Source<'a>,
    /// The vertex buffers, each with its offset in bytes.
    buffers: Vec<(&'a wgpu::Buffer, u64)>,
    vertex_count: u32,
    indices: Option<(&'a wgpu::Buffer, wgpu::IndexFormat, u32)>,
    index_offset_bytes: u64,
    range: Option<Range<u32>>,
    base_vertex: i32,
    counter: Option<(&'a wgpu::Buffer, u64)>,
    pub(crate) timestamps: Option<wgpu::ComputePassTimestampWrites<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Source<'a> {
    Buffers,
    Prepared(&'a PreparedMesh),
    Output(&'a AppendBuffer),
}

/// The buffers of a batch, after validation.
pub(crate) struct Buffers {
    /// The vertices that can be used, in each buffer of the layout.
    pub(crate) vertices: Vec<Span>,
    /// The app's index for the first of those vertices.
    pub(crate) first_vertex: u32,
    pub(crate) indices: Option<Span>,
    /// The base vertex that is still to be added to each index. It is 0 or negative.
    pub(crate) base_vertex: i32,
    pub(crate) counter: Option<Span>,
}

impl<'a> From<&'a PreparedMesh> for Batch<'a> {
    fn from(mesh: &'a PreparedMesh) -> Self {
        Self { source: Source::Prepared(mesh), ..Self::new(&mesh.vertices, mesh.vertex_count) }
    }
}

/// A batch of what the first range draws, with no read-back. Make it after recording into `kept`. The clipper that
/// takes it needs [that buffer's layout](AppendBuffer::layout), and a list topology.
impl<'a> From<&'a AppendBuffer> for Batch<'a> {
    fn from(kept: &'a AppendBuffer) -> Self {
        let vertex_count = (kept.vertex_buffer().size() / u64::from(kept.layout.stride_bytes())) as u32;
        let index_count: u32 = kept.capacities.primitives * kept.options.topology.corner_count() as u32;
        Self { source: Source::Output(kept), ..Self::new(kept.vertex_buffer(), vertex_count) }
            .with_indices(kept.index_buffer(), wgpu::IndexFormat::Uint32, index_count)
            .with_count_from(kept.indirect_buffer(), 0)
    }
}

impl<'a> Batch<'a> {
    /// A batch of vertices with no indices. The buffer needs `STORAGE` and `COPY_SRC` usage.
    pub fn new(vertices: &'a wgpu::Buffer, vertex_count: u32) -> Self {
        Self {
            source: Source::Buffers,
            buffers: vec![(vertices, 0)],
            vertex_count,
            indices: None,
            index_offset_bytes: 0,
            range: None,
            base_vertex: 0,
            counter: None,
            timestamps: None,
        }
    }

    /// Adds the next of the layout's [buffers](crate::VertexLayout::with_buffer), whose vertex 0 is at this offset.
    /// It can be another part of the same buffer. With several buffers, `STORAGE` is all the usage that each needs.
    #[must_use]
    pub fn with_buffer(mut self, attributes: &'a wgpu::Buffer, offset_bytes: u64) -> Self {
        self.buffers.push((attributes, offset_bytes));
        self
    }

    /// Adds indices. The buffer needs `STORAGE` usage.
    #[must_use]
    pub fn with_indices(self, indices: &'a wgpu::Buffer, format: wgpu::IndexFormat, index_count: u32) -> Self {
        Self { indices: Some((indices, format, index_count)), ..self }
    }

    /// Sets where vertex 0 starts in the first buffer: a multiple of 4.
    #[must_use]
    pub fn with_vertex_offset(mut self, vertex_offset_bytes: u64) -> Self {
        self.buffers[0].1 = vertex_offset_bytes;
        self
    }

    /// Sets where index 0 starts in its buffer: a multiple of the size of an index.
    #[must_use]
    pub fn with_index_offset(self, index_offset_bytes: u64) -> Self {
        Self { index_offset_bytes, ..self }
    }

    /// Takes only these indices, or these vertices if there are no indices, as a draw call would.
    /// Source ids count from the start of the range.
    ///
    /// A few indices into a large buffer cost only the vertices that they name, and that buffer may be larger than
    /// a binding.
    #[must_use]
    pub fn with_range(self, range: Range<u32>) -> Self {
        Self { range: Some(range), ..self }
    }

    /// Adds `base_vertex` to each index, as `draw_indexed` does.
    #[must_use]
    pub fn with_base_vertex(self, base_vertex: i32) -> Self {
        Self { base_vertex, ..self }
    }

    /// Takes the number of indices, or of vertices if there are no indices, from the `u32` at this offset when the
    /// recording runs. That is the first word of a draw's indirect arguments. The buffer needs `COPY_SRC` usage.
    ///
    /// The batch's own count or range is then the most that is taken, and what memory is set aside for.
    #[must_use]
    pub fn with_count_from(self, buffer: &'a wgpu::Buffer, offset_bytes: u64) -> Self {
        Self { counter: Some((buffer, offset_bytes)), ..self }
    }

    /// Writes timestamps at the start of the first compute pass and the end of the last.
    #[must_use]
    pub fn with_timestamp_writes(self, writes: wgpu::ComputePassTimestampWrites<'a>) -> Self {
        Self { timestamps: Some(writes), ..self }
    }

    /// Checks that `clipper` can clip this batch into `output`.
    pub(crate) fn check_fits(&self, clipper: &Clipper, output: &AppendBuffer) -> Result<()> {
        check_timestamps(&clipper.shared.device, self.timestamps.as_ref())?;
        let vertices = self.buffers.iter().map(|&(buffer, _)| buffer);
        let others = [self.indices.map(|(buffer, ..)| buffer), self.counter.map(|(buffer, _)| buffer)];
        if vertices.chain(others.into_iter().flatten()).any(|buffer| output.owns(buffer)) {
            return Err(Error::Input("the batch reads the append buffer that it writes; use a second one".into()));
        }
        let is_plain: bool = self.indices.is_none() && self.range.is_none() && self.counter.is_none();
        match self.source {
            Source::Prepared(mesh) if is_plain && self.base_vertex == 0 && matches!(self.buffers[..], [(_, 0)]) => {
                mesh.check_fits(clipper)
            }
            Source::Prepared(_) => Err(Error::Input(
                "a prepared mesh takes no indices, offset, range, count or other buffer; prepare that part alone"
                    .into(),
            )),
            Source::Output(kept)
                if kept.layout != clipper.layout || kept.options.topology.of_output() != clipper.options.topology =>
            {
                let message = "the batch is output of another layout or topology; use its `layout()`, and a list";
                Err(Error::Options(message.into()))
            }
            Source::Output(_) | Source::Buffers => Ok(()),
        }
    }

    /// Checks everything else that wgpu would report as a validation error, but for the sizes of bindings.
    pub(crate) fn buffers(&self, clipper: &Clipper) -> Result<Buffers> {
        let device = &clipper.shared.device;
        let strides = &clipper.layout.buffer_strides;
        if self.buffers.len() != strides.len() {
            let given = self.buffers.len();
            let expected = strides.len();
            let message =
                format!("the batch has {given} vertex buffers, and its layout {expected}; see `Batch::with_buffer`");
            return Err(Error::Input(message));
        }
        let total: u32 = self.indices.map_or(self.vertex_count, |(_, _, count)| count);
        let range: Range<u32> = self.range.clone().unwrap_or(0..total);
        if range.start > range.end || range.end > total {
            return Err(Error::Input(format!("the range {range:?} is not within the batch's 0..{total}")));
        }
        let usable: Range<u32> = match self.indices {
            Some(_) => self.vertex_count.min(self.base_vertex.max(0) as u32)..self.vertex_count,
            None if self.base_vertex == 0 => range.clone(),
            None => return Err(Error::Input("a base vertex needs indices; use `Batch::with_range`".into())),
        };
        let may_be_copied: bool = strides.len() == 1 && !clipper.options.section_only && !clipper.options.origins;
        let usage = if may_be_copied { BufferUsages::STORAGE | BufferUsages::COPY_SRC } else { BufferUsages::STORAGE };
        let checked = |(&place, &stride)| Span::checked(device, "vertex", place, usage, stride, self.vertex_count);
        let vertices: Vec<Span> = self.buffers.iter().zip(strides).map(checked).collect::<Result<_>>()?;
        let indices = self.indices.map(|(buffer, format, count)| {
            let place = (buffer, self.index_offset_bytes);
            Span::checked(device, "index", place, BufferUsages::STORAGE, format.byte_size(), count)
        });
        let counter = self.counter.map(|place| Span::checked(device, "count", place, BufferUsages::COPY_SRC, 4, 1));
        Ok(Buffers {
            vertices: vertices.iter().map(|all| all.part(usable.clone())).collect(),
            first_vertex: usable.start,
            indices: indices.transpose()?.map(|all| all.part(range)),
            base_vertex: self.base_vertex.min(0),
            counter: counter.transpose()?,
        })
    }
}

pub(crate) fn check_binding_size(clipper: &Clipper, binding_bytes: u64) -> Result<()> {
    let remedy = "append it in several batches with `Batch::with_range`, or let `Clipper::clip_blocking` split it";
    within("bytes of a batch in one binding", binding_bytes, binding_limit(&clipper.shared.device), remedy)
}
