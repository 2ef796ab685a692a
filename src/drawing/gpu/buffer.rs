//! The segments of a figure on the GPU: drawing them, and reading them back.

use super::params::{Counters, HIDDEN, KIND_BITS, Vertex};
use super::resources::{Output, Resources};
use super::stages::{Dispatch, Pipelines};
use crate::drawing::figure::Figure;
use crate::drawing::segment::{EdgeKind, Segment};
use crate::error::Result;
use crate::gpu::device::buffers::binding_limit;
use crate::gpu::device::owned::keep;
use crate::gpu::sync::pending::Pending;
use crate::gpu::sync::staging::Staging;
use std::sync::Arc;

pub(crate) fn segment_of([start, end]: &[Vertex; 2]) -> Segment {
    Segment {
        ends: [start.position, end.position],
        kind: EdgeKind::ALL.get((start.flags & KIND_BITS) as usize).copied().unwrap_or(EdgeKind::Boundary),
        is_hidden: start.flags & HIDDEN != 0,
        instance: start.instance,
        edge: start.edge,
    }
}

/// A first guess at the capacity, which is nearly always enough.
pub(crate) fn first_capacity(device: &wgpu::Device, figure: &Figure) -> u32 {
    let sure_count: usize = figure.edges.iter().filter(|edge| edge.kind != EdgeKind::Silhouette).count();
    let wanted: usize = (sure_count + figure.edges.len() / 8 + 1024) * if figure.keeps_hidden { 2 } else { 1 };
    (wanted as u64).min(binding_limit(device) / size_of::<[Vertex; 2]>() as u64) as u32
}

/// Counts of one tracing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SegmentStats {
    /// The number of segments, including any that did not fit.
    pub needed: u32,
    /// Whether some segments did not fit. The first ones are drawn then. Resize to `needed`, and record again.
    pub overflowed: bool,
    /// The number of edges that used up their budget of steps, which takes thousands of occluders. The rest of such an
    /// edge is drawn as visible. [`Tracer::trace_async`](crate::drawing::Tracer::trace_async) finishes them.
    pub unsettled: u32,
}

/// A figure on the GPU, and the segments of its last tracing, ready for one indirect draw.
#[derive(Debug)]
pub struct SegmentBuffer {
    staging: Staging,
    /// The pipelines of the tracer that made this buffer.
    pub(crate) pipelines: Arc<Pipelines>,
    pub(crate) resources: Resources,
    pub(crate) dispatches: Vec<Dispatch>,
}

impl SegmentBuffer {
    /// A vertex is its position in the world, its flags, its instance and its edge. The low three bits of the flags
    /// are the [`EdgeKind`], and the next is set if the segment is hidden.
    pub const LAYOUT: wgpu::VertexBufferLayout<'static> = wgpu::VertexBufferLayout {
        array_stride: size_of::<Vertex>() as u64,
        step_mode: wgpu::VertexStepMode::Vertex,
        attributes: &wgpu::vertex_attr_array![0 => Float32x3, 1 => Uint32, 2 => Uint32, 3 => Uint32],
    };

    pub(crate) fn new(
        staging: &Staging,
        pipelines: &Arc<Pipelines>,
        queue: &wgpu::Queue,
        figure: &Figure,
        capacity: u32,
    ) -> Result<Self> {
        let resources = Resources::new(&staging.device, queue, figure, capacity)?;
        let dispatches: Vec<Dispatch> = pipelines.plan(&staging.device, &resources)?;
        Ok(Self { staging: staging.clone(), pipelines: pipelines.clone(), resources, dispatches })
    }

    /// Changes the capacity for segments. The buffer is empty until the next recording. After an error it is unchanged.
    ///
    /// # Errors
    ///
    /// Fails if the device cannot hold that much.
    pub fn resize(&mut self, capacity: u32) -> Result<()> {
        let device: &wgpu::Device = &self.staging.device;
        let resources = Resources { output: Output::new(device, capacity)?, ..self.resources.clone() };
        self.dispatches = self.pipelines.plan(device, &resources)?;
        self.resources = resources;
        Ok(())
    }

    /// Draws the segments with a line-list pipeline for [`Self::LAYOUT`]. This sets the vertex buffer in slot 0.
    pub fn draw(&self, pass: &mut wgpu::RenderPass) {
        let output: &Output = &self.resources.output;
        pass.set_vertex_buffer(0, output.vertices.slice(..));
        pass.draw_indirect(&output.counters, 0);
        pass.on_submitted_work_done(keep(|| output.clone()));
    }

    /// Records a read-back of the statistics. It is small enough for every frame.
    ///
    /// # Errors
    ///
    /// Fails if the device has refused or lost a buffer. If the encoder never runs, the error comes from the
    /// [`Pending`].
    pub fn read_stats(&self, encoder: &mut wgpu::CommandEncoder) -> Result<Pending<SegmentStats>> {
        let output: &Output = &self.resources.output;
        encoder.on_submitted_work_done(keep(|| output.clone()));
        Pending::new(&self.staging, encoder, &[&output.counters], Some(&self.staging.downloads), |parts| {
            let Counters { vertex_count, segment_count, unsettled_count, .. } = counters_in(parts[0]);
            Ok(SegmentStats {
                needed: segment_count,
                overflowed: segment_count > vertex_count / 2,
                unsettled: unsettled_count,
            })
        })
    }

    /// Records a read-back of all that is drawn. This copies the whole capacity, into a new buffer.
    ///
    /// # Errors
    ///
    /// Fails if the device has refused or lost a buffer. If the encoder never runs, the error comes from the
    /// [`Pending`].
    pub fn read(&self, encoder: &mut wgpu::CommandEncoder) -> Result<Pending<Vec<Segment>>> {
        self.read_with(encoder, |vertices| vertices.iter().map(segment_of).collect())
    }

    pub(crate) fn read_vertices(&self, encoder: &mut wgpu::CommandEncoder) -> Result<Pending<Vec<[Vertex; 2]>>> {
        self.read_with(encoder, <[_]>::to_vec)
    }

    fn read_with<T: 'static>(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        decode: fn(&[[Vertex; 2]]) -> T,
    ) -> Result<Pending<T>> {
        let output: &Output = &self.resources.output;
        encoder.on_submitted_work_done(keep(|| output.clone()));
        Pending::new(&self.staging, encoder, &[&output.counters, &output.vertices], None, move |parts| {
            let word_count: usize = counters_in(parts[0]).vertex_count as usize * size_of::<Vertex>() / 4;
            Ok(decode(bytemuck::cast_slice(&parts[1][..word_count])))
        })
    }
}

fn counters_in(words: &[u32]) -> Counters {
    bytemuck::cast_slice(&words[..size_of::<Counters>() / 4])[0]
}
