//! Slices in, vectors out. This is the only part of the core that submits and waits.

use super::device::{binding_limit, filled_buffer, guarded};
use super::{Batch, Clipper, Pending};
use crate::error::within;
use crate::mesh::MeshView;
use crate::{Capacity, Clipped, Error, Mesh, RESTART, Result, Space, Topology, Volume};
use wgpu::BufferUsages;

/// A mesh with more indices than this is clipped piece by piece, even if the device could take it whole.
const WHOLE_INDICES: usize = 16 << 20;
const PIECE_PRIMITIVES: usize = 1 << 20;

impl Clipper {
    /// Uploads a mesh, clips it, waits, and reads the result back.
    ///
    /// It never overflows: it grows its buffers and retries, and splits a mesh that is past the
    /// device's limits. This is for tools and tests; in a frame loop use [`Self::record`].
    pub fn clip_blocking(&self, queue: &wgpu::Queue, mesh: &Mesh, volume: &Volume) -> Result<Clipped> {
        self.clip_blocking_with_progress(queue, mesh, volume, |_| {})
    }

    /// As [`Self::clip_blocking`]. If the mesh is split, `progress` gets the number of input primitives
    /// that are done after each piece.
    pub fn clip_blocking_with_progress(
        &self,
        queue: &wgpu::Queue,
        mesh: &Mesh,
        volume: &Volume,
        mut progress: impl FnMut(u32),
    ) -> Result<Clipped> {
        let view = mesh.view(&self.layout, self.options.topology)?;
        if view.index_count() <= WHOLE_INDICES {
            match self.clip_whole(queue, &view.words, view.indices.as_deref(), volume) {
                Err(Error::Limit { .. }) => {}
                result => return result,
            }
        }
        let clipper = self.reconfigured(&self.layout, self.options.with_topology(view.topology.unrolled()))?;
        let renumbered = vec![RESTART; view.vertex_count()];
        let out = Clipped::empty(&self.layout, self.options);
        let mut splitter = Splitter { clipper, queue, view: &view, volume, renumbered, out, progress: &mut progress };
        let (mut corners, mut ends, mut result): (Vec<u32>, Vec<usize>, Result<()>) = (Vec::new(), vec![0], Ok(()));
        view.for_each_primitive(|primitive| {
            corners.extend(primitive);
            ends.push(corners.len());
            if ends.len() > PIECE_PRIMITIVES {
                result = result.clone().and_then(|()| splitter.clip(&corners, &ends));
                corners.clear();
                ends.truncate(1);
            }
        });
        result?;
        splitter.clip(&corners, &ends)?;
        Ok(splitter.out)
    }

    fn clip_whole(
        &self,
        queue: &wgpu::Queue,
        words: &[u32],
        indices: Option<&[u32]>,
        volume: &Volume,
    ) -> Result<Clipped> {
        let device = &self.shared.device;
        let upload = |words: &[u32]| {
            within(
                "bytes in one binding",
                size_of_val(words) as u64,
                binding_limit(device),
                "raise the device's limits",
            )?;
            filled_buffer(device, queue, "wgpu_clip::input", words, BufferUsages::STORAGE | BufferUsages::COPY_SRC)
        };
        let (vertex_count, index_buffer) =
            ((words.len() / self.layout.stride_words()) as u32, indices.map(upload).transpose()?);
        let index_count = indices.map_or(vertex_count, |indices| indices.len() as u32);
        let vertices = upload(words)?;
        let mut batch = Batch::new(&vertices, vertex_count);
        if let Some(buffer) = &index_buffer {
            batch = batch.with_indices(buffer, wgpu::IndexFormat::Uint32, index_count);
        }

        let topology = self.options.topology;
        let count = if topology.has_runs() { index_count } else { index_count / topology.corner_count() as u32 };
        let spare = count / 16 + (8 * count.min(128));
        let all_new = self.options.space != Space::Input || topology == Topology::PolygonList;
        let mut capacity = Capacity::from(count + spare)
            .with_vertices(2 * spare + if all_new { index_count } else { 0 })
            .with_cuts(spare);
        for _ in 0..2 {
            let mut output = self.append_buffer(capacity)?;
            let stats = run(device, queue, |encoder| {
                self.record(encoder, &batch, volume, &mut output)?;
                output.read_stats(encoder)
            })?[0];
            if !stats.overflowed {
                return Ok(run(device, queue, |encoder| output.read(encoder))?.swap_remove(0));
            }
            capacity = stats.capacity();
        }
        Err(Error::Device("the same input needed more room on a second run".into()))
    }
}

/// Records, submits, and waits for a read-back.
pub(crate) fn run<T>(
    device: &wgpu::Device,
    queue: &wgpu::Queue,
    record: impl FnOnce(&mut wgpu::CommandEncoder) -> Result<Pending<T>>,
) -> Result<T> {
    let mut encoder =
        device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some("wgpu_clip::blocking") });
    let mut pending = record(&mut encoder)?;
    guarded(device, || queue.submit([encoder.finish()]))?;
    // Another thread that polls the same device can be the one that runs the callbacks.
    loop {
        wait(device)?;
        if let Some(result) = pending.try_take() {
            return result;
        }
        std::thread::yield_now();
    }
}

/// Waits for all submitted work. wgpu panics if the driver loses the device meanwhile.
pub(crate) fn wait(device: &wgpu::Device) -> Result<()> {
    match std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| device.poll(wgpu::PollType::wait_indefinitely()))) {
        Ok(polled) => polled.map(drop).map_err(|error| Error::Device(error.to_string())),
        Err(_) => Err(Error::Device("it was lost while work was running".into())),
    }
}

/// Clips runs of primitives, each with only the vertices that it uses.
struct Splitter<'a> {
    clipper: Clipper,
    queue: &'a wgpu::Queue,
    view: &'a MeshView<'a>,
    volume: &'a Volume,
    renumbered: Vec<u32>,
    out: Clipped,
    progress: &'a mut dyn FnMut(u32),
}

impl Splitter<'_> {
    /// Primitive i is `corners[ends[i]..ends[i + 1]]`. A run that is past a limit is halved.
    fn clip(&mut self, corners: &[u32], ends: &[usize]) -> Result<()> {
        let (words, indices) = self.gather(corners, ends);
        let result = self.clipper.clip_whole(self.queue, &words, Some(&indices), self.volume);
        drop((words, indices));
        if matches!(result, Err(Error::Limit { .. })) && ends.len() > 2 {
            self.clip(corners, &ends[..=ends.len() / 2])?;
            return self.clip(corners, &ends[ends.len() / 2..]);
        }
        self.out.append(&result?);
        (self.progress)(self.out.stats.input);
        Ok(())
    }

    fn gather(&mut self, corners: &[u32], ends: &[usize]) -> (Vec<u32>, Vec<u32>) {
        let (mut used, mut indices): (Vec<u32>, Vec<u32>) = (Vec::new(), Vec::new());
        for primitive in ends.windows(2).map(|pair| &corners[pair[0]..pair[1]]) {
            for &index in primitive {
                // An index that is out of range stays so.
                indices.push(self.renumbered.get_mut(index as usize).map_or(RESTART - 1, |number| {
                    if *number == RESTART {
                        *number = used.len() as u32;
                        used.push(index);
                    }
                    *number
                }));
            }
            indices.extend((self.view.topology == Topology::PolygonList).then_some(RESTART));
        }
        used.iter().for_each(|&index| self.renumbered[index as usize] = RESTART);
        (used.iter().flat_map(|&index| self.view.vertex(index)).copied().collect(), indices)
    }
}
