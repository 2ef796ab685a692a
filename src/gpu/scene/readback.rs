//! Copies what is left of a scene to the CPU, and sorts it by instance.

use super::buffer::SceneBuffer;
use super::instance_table::Bucket;
use crate::error::Result;
use crate::gpu::device::owned::keep;
use crate::gpu::pipeline::params::DRAW_WORDS;
use crate::gpu::sync::pending::Pending;
use crate::output::clipped::Clipped;
use crate::output::clipped_scene::ClippedScene;
use crate::output::stats::Stats;
use crate::vertex::layout::VertexLayout;
use std::collections::BTreeMap;

const INSTANCE_COUNT_WORD: usize = std::mem::offset_of!(wgpu::util::DrawIndexedIndirectArgs, instance_count) / 4;

impl SceneBuffer {
    /// Records a read-back of the statistics. It is small enough for every frame.
    ///
    /// # Errors
    ///
    /// Fails if the device has refused or lost a buffer. If the encoder never runs, the error comes from the
    /// [`Pending`].
    pub fn read_stats(&self, encoder: &mut wgpu::CommandEncoder) -> Result<Pending<Stats>> {
        self.cut.read_stats_with(encoder, |ranges| ranges[0])
    }

    /// Records a read-back of all that is drawn. This copies the whole capacity, into new buffers.
    ///
    /// # Errors
    ///
    /// Fails if the device has refused or lost a buffer. If the encoder never runs, the error comes from the
    /// [`Pending`].
    pub fn read(&self, encoder: &mut wgpu::CommandEncoder) -> Result<Pending<ClippedScene>> {
        let mut sources: Vec<&wgpu::Buffer> = Vec::new();
        let mut buckets: Vec<Vec<(usize, Bucket)>> = Vec::new();
        for buffers in self.generations.possible() {
            sources.extend([&*buffers.draws, &*buffers.draw_slots]);
            buckets.push(self.buckets_in(buffers).collect());
        }
        let layout: VertexLayout = self.clipper.layout.output(self.clipper.options);
        encoder.on_submitted_work_done(keep(|| self.owners()));
        self.cut.read_with(encoder, &sources, move |ranges, parts| {
            let mut whole: Vec<u32> = Vec::new();
            // All generations but one draw nothing.
            for ([draws, draw_slots], buckets) in parts.as_chunks::<2>().0.iter().zip(buckets) {
                for (number, bucket) in buckets {
                    let instance_count: u32 = draws[DRAW_WORDS as usize * number + INSTANCE_COUNT_WORD];
                    whole.extend(&draw_slots[bucket.first_draw_slot as usize..][..instance_count as usize]);
                }
            }
            whole.sort_unstable();
            let all: &Clipped = &ranges[0];
            ClippedScene { whole, cut: by_instance(all, layout), stats: all.stats, options: all.options }
        })
    }
}

/// Splits the shared output into one result for each instance. `layout` is that of `all`, without the instance number
/// that each vertex ends with.
fn by_instance(all: &Clipped, layout: VertexLayout) -> Vec<Clipped> {
    let stride: usize = layout.stride_words();
    let empty = Clipped::with_output_layout(layout, all.options.with_topology(all.options.topology.unrolled()));
    let empty_for = |instance: u32| Clipped { instance: Some(instance), ..empty.clone() };
    let mut parts: BTreeMap<u32, Clipped> = BTreeMap::new();
    let mut numbers: Vec<u32> = Vec::with_capacity(all.vertex_count());
    for vertex in all.words.chunks_exact(stride + 1) {
        let part: &mut Clipped = parts.entry(vertex[stride]).or_insert_with(|| empty_for(vertex[stride]));
        numbers.push(part.vertex_count() as u32);
        part.words.extend(&vertex[..stride]);
    }
    for (place, corners) in all.indices.chunks_exact(all.options.topology.corner_count()).enumerate() {
        let instance: u32 = all.vertex(corners[0])[stride];
        let part: &mut Clipped = parts.entry(instance).or_insert_with(|| empty_for(instance));
        part.indices.extend(corners.iter().map(|&index| numbers[index as usize]));
        part.sources.extend(all.sources.get(place));
        part.edges.extend(all.edges.get(place));
    }
    for &cut in &all.outline {
        let instance: u32 = cut.instance.unwrap_or(0);
        parts.entry(instance).or_insert_with(|| empty_for(instance)).outline.push(cut);
    }
    parts.into_values().collect()
}
