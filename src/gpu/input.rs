//! What the stages read.

use super::Clipper;
use super::batch::Buffers;
use super::device::binding_limit;
use super::gather::Gather;
use super::scratch::Scratch;
use super::span::Span;
use super::table::Table;
use crate::Result;
use crate::error::within;

/// Interleaved vertices, in [the layout in which they are cut](crate::VertexLayout::working).
pub(super) struct Input {
    pub(super) vertices: Span,
    pub(super) position_offset_bytes: u32,
    pub(super) indices: Option<Span>,
    /// Where the GPU has the real number of indices.
    pub(super) counter: Option<Span>,
    /// What makes `vertices`, and perhaps `indices`, out of the app's buffers.
    pub(super) gather: Option<Gather>,
}

/// Primitives that have been sorted into clusters.
#[derive(Clone, Debug)]
pub(super) struct Tables {
    pub(super) positions: Table,
    pub(super) primitives: Table,
    pub(super) bounds: Table,
}

impl Tables {
    pub(super) fn check(&self) -> Result<()> {
        [&self.positions, &self.primitives, &self.bounds].into_iter().try_for_each(|table| table.texture.check())
    }
}

impl Input {
    /// The vertices of a prepared mesh or a scene.
    pub(super) fn of_own(clipper: &Clipper, vertices: Span) -> Self {
        let position_offset_bytes: u32 = clipper.layout.position_offset_bytes();
        Self { vertices, position_offset_bytes, indices: None, counter: None, gather: None }
    }

    pub(super) fn of_buffers(clipper: &Clipper, mut buffers: Buffers, scratch: &mut Scratch) -> Result<Self> {
        let layout = &clipper.layout;
        let mut position_offset_bytes: u32 = layout.position_offset_bytes();
        if clipper.options.section_only {
            buffers.vertices = vec![buffers.vertices.swap_remove(layout.position.buffer)];
            position_offset_bytes -= layout.buffer_start(layout.position.buffer);
        }
        if let Some(indices) = &buffers.indices {
            check_size(clipper, indices.binding_bytes())?;
        }
        let gather: Option<Gather> = Gather::where_needed(clipper, &buffers, scratch)?;
        let (vertices, indices) = match &gather {
            Some(gather) => (gather.vertices.clone(), gather.indices.clone().or(buffers.indices)),
            None => (buffers.vertices.swap_remove(0), buffers.indices),
        };
        check_size(clipper, vertices.binding_bytes())?;
        Ok(Self { vertices, position_offset_bytes, indices, counter: buffers.counter, gather })
    }

    /// Of a batch with no indices, the vertices.
    pub(super) fn index_count(&self) -> u32 {
        self.indices.as_ref().unwrap_or(&self.vertices).count
    }
}

pub(super) fn check_size(clipper: &Clipper, binding_bytes: u64) -> Result<()> {
    let remedy = "append it in several batches with `Batch::with_range`, or let `Clipper::clip_blocking` split it";
    within("bytes of a batch in one binding", binding_bytes, binding_limit(&clipper.shared.device), remedy)
}
