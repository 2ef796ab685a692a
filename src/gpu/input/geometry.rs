//! The vertices and indices that the stages read, whatever kind of batch they come from.

use super::batch::{Buffers, check_binding_size};
use super::gather::Gather;
use crate::error::Result;
use crate::gpu::clipper::Clipper;
use crate::gpu::device::span::Span;
use crate::gpu::output::scratch::Scratch;

/// Interleaved vertices, in [the layout that the cutter works in](crate::VertexLayout::working), and their indices.
pub(crate) struct Input {
    pub(crate) vertices: Span,
    pub(crate) position_offset_bytes: u32,
    pub(crate) indices: Option<Span>,
    /// The word on the GPU that holds the real number of indices.
    pub(crate) counter: Option<Span>,
    /// The gather pass that makes `vertices`, and perhaps `indices`, out of the app's buffers.
    pub(crate) gather: Option<Gather>,
}

impl Input {
    /// The input for a prepared mesh or a scene, whose vertices are in a buffer of ours.
    pub(crate) fn of_own(clipper: &Clipper, vertices: Span) -> Self {
        let position_offset_bytes: u32 = clipper.layout.position_offset_bytes();
        Self { vertices, position_offset_bytes, indices: None, counter: None, gather: None }
    }

    pub(crate) fn of_buffers(clipper: &Clipper, mut buffers: Buffers, scratch: &mut Scratch) -> Result<Self> {
        let layout = &clipper.layout;
        let mut position_offset_bytes: u32 = layout.position_offset_bytes();
        if clipper.options.section_only {
            buffers.vertices = vec![buffers.vertices.swap_remove(layout.position.buffer)];
            position_offset_bytes -= layout.buffer_start(layout.position.buffer);
        }
        if let Some(indices) = &buffers.indices {
            check_binding_size(clipper, indices.binding_bytes())?;
        }
        let gather: Option<Gather> = Gather::where_needed(clipper, &buffers, scratch)?;
        let (vertices, indices) = match &gather {
            Some(gather) => (gather.vertices.clone(), gather.indices.clone().or(buffers.indices)),
            None => (buffers.vertices.swap_remove(0), buffers.indices),
        };
        check_binding_size(clipper, vertices.binding_bytes())?;
        Ok(Self { vertices, position_offset_bytes, indices, counter: buffers.counter, gather })
    }

    /// The number of indices, or of vertices for a batch with no indices.
    pub(crate) fn index_count(&self) -> u32 {
        self.indices.as_ref().unwrap_or(&self.vertices).count
    }
}
