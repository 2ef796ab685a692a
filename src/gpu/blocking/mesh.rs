//! Clips a mesh in CPU memory, and returns the result in CPU memory.

use super::splitter::Splitter;
use crate::error::{Error, Result, within};
use crate::gpu::clipper::Clipper;
use crate::gpu::device::buffers::{binding_limit, filled_buffer};
use crate::gpu::device::owned::Owned;
use crate::gpu::input::batch::Batch;
use crate::gpu::sync::submit::{self, Waiting};
use crate::input::mesh::Mesh;
use crate::input::options::{Space, Topology};
use crate::output::capacity::Capacity;
use crate::output::clipped::Clipped;
use crate::output::stats::Stats;
use crate::vertex::layout::VertexLayout;
use crate::volume::builder::Volume;
use wgpu::BufferUsages;

/// A mesh with more indices than this is clipped part by part, even if the device could take it whole.
const WHOLE_INDICES: usize = 16 << 20;

impl Clipper {
    /// Uploads a mesh, clips it, waits, and reads the result back.
    ///
    /// It never overflows: it grows its buffers and retries, and splits a mesh that is past the
    /// device's limits. This is for tools and tests; in a frame loop use [`Self::record`].
    ///
    /// # Errors
    ///
    /// Fails if the mesh does not fit the layout, if the volume is not valid, or if the device fails.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn clip_blocking(&self, queue: &wgpu::Queue, mesh: &Mesh, volume: &Volume) -> Result<Clipped> {
        self.clip_blocking_with_progress(queue, mesh, volume, |_| {})
    }

    /// Clips as [`Self::clip_blocking`] does. If the mesh is split, `progress` gets the number of input primitives that
    /// are done after each part.
    ///
    /// # Errors
    ///
    /// Fails if the mesh does not fit the layout, if the volume is not valid, or if the device fails.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn clip_blocking_with_progress(
        &self,
        queue: &wgpu::Queue,
        mesh: &Mesh,
        volume: &Volume,
        progress: impl FnMut(u32),
    ) -> Result<Clipped> {
        submit::finish(self.clip_slices(queue, mesh, volume, Waiting::Block, progress))
    }

    /// Clips as `clip_blocking` does, but yields while the GPU works. It runs on any executor, and in a browser.
    ///
    /// # Errors
    ///
    /// Fails if the mesh does not fit the layout, if the volume is not valid, or if the device fails.
    pub async fn clip_async(&self, queue: &wgpu::Queue, mesh: &Mesh<'_>, volume: &Volume) -> Result<Clipped> {
        self.clip_slices(queue, mesh, volume, Waiting::Yield, |_| {}).await
    }

    pub(crate) async fn clip_slices(
        &self,
        queue: &wgpu::Queue,
        mesh: &Mesh<'_>,
        volume: &Volume,
        waiting: Waiting,
        mut progress: impl FnMut(u32),
    ) -> Result<Clipped> {
        let view = mesh.view(&self.layout, self.options.topology)?;
        let layout: VertexLayout = self.layout.interleaved();
        if view.index_count() <= WHOLE_INDICES {
            let clipper: Self = self.reconfigured(&layout, self.options)?;
            match clipper.clip_whole(queue, &view.words, view.indices.as_deref(), volume, waiting).await {
                Err(Error::Limit { .. }) => {}
                result => return result,
            }
        }
        let clipper = self.reconfigured(&layout, self.options.with_topology(view.topology.unrolled()))?;
        let mut splitter = Splitter::new(&view);
        let mut out = Clipped::empty(&self.layout, self.options);
        while let Some(part) = splitter.next_part() {
            match clipper.clip_whole(queue, &part.words, Some(&part.indices), volume, waiting).await {
                Err(Error::Limit { .. }) if splitter.halve(&part) => {}
                result => {
                    let mut kept: Clipped = result?;
                    part.renumber_origins(&mut kept);
                    out.append(&kept);
                    progress(out.stats.input);
                }
            }
        }
        Ok(out)
    }

    async fn clip_whole(
        &self,
        queue: &wgpu::Queue,
        words: &[u32],
        indices: Option<&[u32]>,
        volume: &Volume,
        waiting: Waiting,
    ) -> Result<Clipped> {
        let device = &self.shared.device;
        let upload = |words: &[u32]| {
            let size_bytes = size_of_val(words) as u64;
            within("bytes in one binding", size_bytes, binding_limit(device), "raise the device's limits")?;
            filled_buffer(device, queue, "wgpu_clip::input", words, BufferUsages::STORAGE | BufferUsages::COPY_SRC)
        };
        let vertex_count = (words.len() / self.layout.stride_words()) as u32;
        let index_count: u32 = indices.map_or(vertex_count, |indices| indices.len() as u32);
        let index_buffer = indices.map(upload).transpose()?;
        let vertices = upload(words)?;
        let mut batch = Batch::new(&vertices, vertex_count);
        if let Some(buffer) = &index_buffer {
            batch = batch.with_indices(buffer, wgpu::IndexFormat::Uint32, index_count);
        }
        // After an overflow, the second attempt has the capacity that the statistics give.
        let mut output = self.append_buffer(self.likely_capacity(index_count))?;
        for _ in 0..2 {
            let counted: Result<Vec<Stats>> = submit::run(device, queue, waiting, |encoder| {
                self.record(encoder, &batch, volume, &mut output)?;
                output.read_stats(encoder)
            })
            .await;
            if counted.is_err() {
                // A browser blames the submission. By now the resource that it refused can give the real cause.
                index_buffer.iter().chain([&vertices]).try_for_each(Owned::check)?;
                self.record(&mut device.create_command_encoder(&Default::default()), &batch, volume, &mut output)?;
            }
            let stats: Stats = counted?[0];
            if !stats.overflowed {
                return Ok(submit::run(device, queue, waiting, |encoder| output.read(encoder)).await?.swap_remove(0));
            }
            output.resize(stats.capacity())?;
        }
        Err(Error::Device("the same input needed more capacity on a second run".into()))
    }

    /// A first guess at the capacity, which is enough where few primitives are cut.
    fn likely_capacity(&self, index_count: u32) -> Capacity {
        let topology = self.options.topology;
        let count: u32 = if topology.has_runs() { index_count } else { index_count / topology.corner_count() as u32 };
        // In a small mesh every primitive may be cut.
        let spare: u32 = count / 16 + 8 * count.min(128);
        let are_all_new: bool = self.options.space != Space::Input || topology == Topology::PolygonList;
        let vertex_count: u32 = 2 * spare + if are_all_new { index_count } else { 0 };
        Capacity::from(count + spare).with_vertices(vertex_count).with_cuts(spare)
    }
}
