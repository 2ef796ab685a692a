//! The tracer, which records the stages for one camera, or runs them and reads the segments back.

use super::buffer::{self, SegmentBuffer, SegmentStats};
use super::params::Vertex;
use super::stages::Pipelines;
use crate::drawing::figure::Figure;
use crate::drawing::reference::segments_of;
use crate::drawing::segment::Segment;
use crate::drawing::view::camera::Camera;
use crate::drawing::view::screen::Screen;
use crate::drawing::view::space::View;
use crate::error::{Error, Result};
use crate::gpu::device::owned::keep;
use crate::gpu::device::timestamps::check_timestamps;
use crate::gpu::sync::staging::Staging;
use crate::gpu::sync::submit::{self, Waiting};
use rayon::prelude::*;
use std::sync::Arc;

/// Records the compute passes that find what a camera sees of a figure's edges.
///
/// ```
/// use wgpu_clip::drawing::{Camera, Figure, Settings, Tracer};
/// use wgpu_clip::{Mesh, VertexLayout};
///
/// let gpu = wgpu_clip::harness::Gpu::new()?;
/// let triangle: [[f32; 3]; 3] = [[0., 0., 0.], [2., 0., 0.], [0., 0.5, 0.]];
/// let figure = Figure::from_mesh(&VertexLayout::xyz(12, 0), &Mesh::new(&triangle), &Settings::new())?;
/// let tracer = Tracer::new(gpu.device())?;
/// let mut segments = tracer.segment_buffer(gpu.queue(), &figure, 16)?; // reused every frame
/// gpu.run(|encoder| tracer.record(encoder, &Camera::orthographic([0.0, 0.0, -1.0], [0.0, 1.0, 0.0]), &mut segments))?;
/// assert_eq!(gpu.read(|encoder| segments.read_stats(encoder))?.needed, 3);
/// # Ok::<(), wgpu_clip::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Tracer {
    staging: Staging,
    pipelines: Arc<Pipelines>,
}

impl Tracer {
    /// Creates a tracer, and compiles all its pipelines. The device needs no feature, and the default limits.
    ///
    /// # Errors
    ///
    /// Fails if the device refuses a pipeline.
    pub fn new(device: &wgpu::Device) -> Result<Self> {
        Ok(Self { staging: Staging::new(device)?, pipelines: Arc::new(Pipelines::new(device)?) })
    }

    /// Uploads a figure, and creates a buffer for `capacity` segments of it, to be reused every frame.
    ///
    /// # Errors
    ///
    /// Fails if the device cannot hold the figure or that many segments.
    pub fn segment_buffer(&self, queue: &wgpu::Queue, figure: &Figure, capacity: u32) -> Result<SegmentBuffer> {
        SegmentBuffer::new(&self.staging, &self.pipelines, queue, figure, capacity)
    }

    /// Records the tracing of `output`'s figure, which replaces the segments that it held.
    ///
    /// Nothing is submitted or waited for, and after an error nothing has been recorded.
    ///
    /// # Errors
    ///
    /// Fails if the camera is not valid, or if another tracer made `output`.
    pub fn record(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        camera: &Camera,
        output: &mut SegmentBuffer,
    ) -> Result<()> {
        self.record_with_timestamps(encoder, camera, output, None)
    }

    /// Records as [`Self::record`] does, with timestamps at the start and the end of its one compute pass.
    ///
    /// # Errors
    ///
    /// Fails as [`Self::record`] does.
    pub fn record_with_timestamps(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        camera: &Camera,
        output: &mut SegmentBuffer,
        timestamps: Option<wgpu::ComputePassTimestampWrites>,
    ) -> Result<()> {
        if !Arc::ptr_eq(&self.pipelines, &output.pipelines) {
            return Err(Error::Options(
                "the segment buffer is another tracer's; record with the one that made it".into(),
            ));
        }
        check_timestamps(&self.staging.device, timestamps.as_ref())?;
        self.pipelines.check().and(output.resources.check())?;
        let resources = &output.resources;
        let params = resources.params_for(&View::new(camera, resources.extent)?);
        let (upload, _) = self.staging.upload(encoder, bytemuck::bytes_of(&params), 1)?;
        encoder.copy_buffer_to_buffer(&upload, 0, &resources.params, 0, size_of_val(&params) as u64);
        resources.clear_counts(encoder);
        self.pipelines.dispatch(encoder, &output.dispatches, timestamps);
        encoder.on_submitted_work_done(keep(|| resources.clone()));
        Ok(())
    }

    /// Uploads a figure, traces it, waits, and reads the segments back. It never overflows, and leaves none
    /// [unsettled](SegmentStats::unsettled).
    ///
    /// # Errors
    ///
    /// Fails if the camera is not valid, if the figure is past the device's limits, or if the device fails.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn trace_blocking(&self, queue: &wgpu::Queue, figure: &Figure, camera: &Camera) -> Result<Vec<Segment>> {
        submit::finish(self.trace(queue, figure, camera, Waiting::Block))
    }

    /// Traces as `trace_blocking` does, but yields while the GPU works. It runs on any executor, and in a browser.
    ///
    /// # Errors
    ///
    /// Fails if the camera is not valid, if the figure is past the device's limits, or if the device fails.
    pub async fn trace_async(&self, queue: &wgpu::Queue, figure: &Figure, camera: &Camera) -> Result<Vec<Segment>> {
        self.trace(queue, figure, camera, Waiting::Yield).await
    }

    async fn trace(
        &self,
        queue: &wgpu::Queue,
        figure: &Figure,
        camera: &Camera,
        waiting: Waiting,
    ) -> Result<Vec<Segment>> {
        camera.validate()?;
        let device: &wgpu::Device = &self.staging.device;
        let mut output: SegmentBuffer = self.segment_buffer(queue, figure, buffer::first_capacity(device, figure))?;
        // Which edges a driver leaves unsettled can differ between runs, and with it the count.
        loop {
            let stats: SegmentStats = submit::run(device, queue, waiting, |encoder| {
                self.record(encoder, camera, &mut output)?;
                output.read_stats(encoder)
            })
            .await?;
            if !stats.overflowed {
                let vertices: Vec<[Vertex; 2]> =
                    submit::run(device, queue, waiting, |encoder| output.read_vertices(encoder)).await?;
                return finish_on_cpu(figure, camera, &vertices);
            }
            output.resize(stats.needed.saturating_add(stats.needed / 8))?;
        }
    }
}

/// Finishes on the CPU the edges that the GPU could not.
fn finish_on_cpu(figure: &Figure, camera: &Camera, vertices: &[[Vertex; 2]]) -> Result<Vec<Segment>> {
    let is_unsettled = |ends: &[Vertex; 2]| ends[0].is_unsettled();
    if !vertices.iter().any(is_unsettled) {
        return Ok(vertices.iter().map(buffer::segment_of).collect());
    }
    let screen = Screen::new(figure, camera)?;
    let of_edge = |segments: &[[Vertex; 2]]| match segments.iter().any(is_unsettled) {
        true => segments_of(&screen, segments[0][0].edge),
        false => segments.iter().map(buffer::segment_of).collect(),
    };
    Ok(vertices.par_chunk_by(|a, b| a[0].edge == b[0].edge).flat_map_iter(of_edge).collect())
}
