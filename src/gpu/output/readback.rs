//! Copies an append buffer to the CPU, and decodes it.

use super::allocator::POISONED;
use super::append_buffer::AppendBuffer;
use super::buffers::{Capacities, outline_vertex_bytes};
use super::vertices::VertexBuffer;
use crate::error::{Error, Result};
use crate::gpu::device::owned::keep;
use crate::gpu::pipeline::params::RangeRecord;
use crate::gpu::pipeline::structs::Params;
use crate::gpu::sync::pending::Pending;
use crate::input::options::Options;
use crate::output::capacity::Capacity;
use crate::output::clipped::{Clipped, Cut};
use crate::output::stats::Stats;
use crate::vertex::layout::VertexLayout;
use std::mem::offset_of;

impl AppendBuffer {
    /// Records a read-back of the statistics of each range. It is small enough for every frame.
    ///
    /// # Errors
    ///
    /// Fails if the device has refused or lost a buffer. If the encoder never runs, the error comes from the
    /// [`Pending`].
    pub fn read_stats(&self, encoder: &mut wgpu::CommandEncoder) -> Result<Pending<Vec<Stats>>> {
        self.read_stats_with(encoder, |ranges| ranges)
    }

    /// Reads the statistics of each range, and passes them through `then`.
    pub(crate) fn read_stats_with<T: 'static>(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        then: fn(Vec<Stats>) -> T,
    ) -> Result<Pending<T>> {
        let decoder: Decoder = self.decoder(encoder)?;
        Pending::new(&self.staging, encoder, &[&self.buffers.ranges], Some(&self.staging.downloads), move |parts| {
            Ok(then(decoder.ranges(parts[0])?.iter().map(|range| decoder.stats(range)).collect()))
        })
    }

    /// Records a read-back of what each range draws, with its statistics. Vertices that nothing uses are left out.
    ///
    /// The size of the result is not known yet, so this copies the whole capacity, into new buffers.
    ///
    /// # Errors
    ///
    /// Fails if the device has refused or lost a buffer. If the encoder never runs, the error comes from the
    /// [`Pending`].
    pub fn read(&self, encoder: &mut wgpu::CommandEncoder) -> Result<Pending<Vec<Clipped>>> {
        self.read_with(encoder, &[], |ranges, _| ranges)
    }

    /// Reads the ranges and some other buffers, and passes the ranges and the words of those buffers through `then`.
    pub(crate) fn read_with<T>(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        others: &[&wgpu::Buffer],
        then: impl FnOnce(Vec<Clipped>, &[&[u32]]) -> T + Send + Sync + 'static,
    ) -> Result<Pending<T>> {
        let decoder: Decoder = self.decoder(encoder)?;
        let buffers = &self.buffers;
        let mut sources: Vec<&wgpu::Buffer> =
            vec![&self.scratch.params, &buffers.ranges, &buffers.indices, &buffers.tags, &buffers.cuts];
        for generation in self.vertices.generations.possible() {
            sources.extend([&*generation.arguments, &*generation.vertices]);
        }
        let own_count: usize = sources.len();
        sources.extend(others);
        Pending::new(&self.staging, encoder, &sources, None, move |parts| {
            let (own, others) = parts.split_at(own_count);
            Ok(then(decoder.geometry(&Parts::new(own))?, others))
        })
    }

    fn decoder(&self, encoder: &wgpu::CommandEncoder) -> Result<Decoder> {
        self.check_made()?;
        encoder.on_submitted_work_done(keep(|| self.owners()));
        Ok(Decoder {
            layout: self.layout.clone(),
            recorded_options: self.recorded_options.clone(),
            capacities: self.capacities,
            worst: self.worst_case,
        })
    }
}

/// The words of each buffer that [`AppendBuffer::read`] copies.
struct Parts<'a> {
    params: &'a [u32],
    ranges: &'a [u32],
    indices: &'a [u32],
    tags: &'a [u32],
    cuts: &'a [u32],
    vertices: &'a [u32],
}

impl<'a> Parts<'a> {
    /// The first five parts are the fixed buffers. The arguments and the vertices of each generation follow them.
    fn new(parts: &[&'a [u32]]) -> Self {
        let [params, ranges, indices, tags, cuts] = std::array::from_fn(|k| parts[k]);
        let mut generations = parts[5..].as_chunks::<2>().0.iter();
        let live = generations.find(|[arguments, _]| !VertexBuffer::is_retired(arguments));
        Self { params, ranges, indices, tags, cuts, vertices: live.map_or(&[], |[_, vertices]| vertices) }
    }
}

struct Decoder {
    layout: VertexLayout,
    recorded_options: Vec<Options>,
    capacities: Capacities,
    /// The most output that one primitive can need.
    worst: Capacity,
}

impl Decoder {
    fn ranges<'a>(&self, words: &'a [u32]) -> Result<&'a [RangeRecord]> {
        let ranges: &[RangeRecord] = bytemuck::cast_slice(&words[..self.capacities.range_bytes() as usize / 4]);
        if ranges[0].record == POISONED {
            let message = "a batch was appended to a recording that never ran, and overwrote the output before that; \
                           `record` again, and keep a `record` and its `append`s in one encoder";
            return Err(Error::Device(message.into()));
        }
        Ok(ranges)
    }

    fn stats(&self, range: &RangeRecord) -> Stats {
        let [invalid, _, culled, clipped, accepted] = range.outcomes;
        // A primitive that did not fit in the scratch memory may need the most that any primitive can.
        let with_unexamined = |counted: u32, each: Option<u32>| {
            counted.saturating_add(range.unexamined.saturating_mul(each.unwrap_or(0)))
        };
        let needed = with_unexamined(range.primitives, Some(self.worst.primitives));
        let needed_vertices = with_unexamined(range.vertices, self.worst.vertices);
        let needed_cuts = with_unexamined(range.cuts.max(range.chords), self.worst.cuts);
        let capacities = self.capacities;
        Stats {
            input: range.input,
            accepted,
            clipped,
            rejected: [invalid, culled, clipped, accepted].into_iter().fold(range.input, u32::wrapping_sub),
            culled,
            invalid,
            needed,
            overflowed: range.unexamined > 0
                || needed > capacities.primitives
                || needed_vertices > capacities.vertices
                || needed_cuts > capacities.cuts,
            inconsistent: range.inconsistent,
            needed_vertices,
            needed_cuts,
            needed_clusters: range.items.max(capacities.clusters),
        }
    }

    fn geometry(&self, parts: &Parts) -> Result<Vec<Clipped>> {
        let ranges: &[RangeRecord] = self.ranges(parts.ranges)?;
        let out_of_order =
            || Error::Input("submit an append buffer's recordings and reads in the order they were made".into());
        let options_number = parts.params[offset_of!(Params, options_number) / 4] as usize;
        let options: Options = *self.recorded_options.get(options_number).ok_or_else(out_of_order)?;
        let empty = Clipped::with_output_layout(self.layout.clone(), options);
        let mut numbers: Vec<u32> = vec![UNNUMBERED; parts.vertices.len() / empty.layout.stride_words()];
        let decode = |range: &RangeRecord| -> Result<Clipped> {
            let mut out = Clipped { stats: self.stats(range), ..empty.clone() };
            add_primitives(&mut out, range, parts, &mut numbers).ok_or_else(out_of_order)?;
            if options.outlines {
                add_outline(&mut out, range, parts.cuts, self.capacities.is_for_scene);
            }
            Ok(out)
        };
        ranges.iter().map(decode).collect()
    }
}

const UNNUMBERED: u32 = u32::MAX;

/// Copies a range's primitives to `out`, with only the vertices that they use. `numbers` has an entry for each vertex,
/// which holds its index in `out` meanwhile. Returns `None` if an index is past the vertices.
fn add_primitives(out: &mut Clipped, range: &RangeRecord, parts: &Parts, numbers: &mut [u32]) -> Option<()> {
    let [count, _, first, ..] = range.draw.map(|word| word as usize);
    let stride: usize = out.layout.stride_words();
    let drawn: &[u32] = &parts.indices[first..first + count];
    for &index in drawn {
        let number: &mut u32 = numbers.get_mut(index as usize)?;
        if *number == UNNUMBERED {
            *number = out.vertex_count() as u32;
            out.words.extend(&parts.vertices[index as usize * stride..][..stride]);
        }
        out.indices.push(*number);
    }
    for &index in drawn {
        numbers[index as usize] = UNNUMBERED;
    }
    if out.options.source_ids || out.options.edge_flags {
        let corners: usize = out.options.topology.corner_count();
        for &[source, edges] in &parts.tags.as_chunks().0[first / corners..][..count / corners] {
            out.push_tag(source, edges as u8);
        }
    }
    Some(())
}

fn add_outline(out: &mut Clipped, range: &RangeRecord, cuts: &[u32], is_for_scene: bool) {
    let stride = outline_vertex_bytes(is_for_scene) as usize / 4;
    let [vertex_count, _, first_vertex, _] = range.draw_outline.map(|word| word as usize);
    let segments = cuts[stride * first_vertex..][..stride * vertex_count].chunks_exact(2 * stride);
    out.outline.extend(segments.map(|words| Cut {
        ends: [0, stride].map(|at| std::array::from_fn(|i| f32::from_bits(words[at + i]))),
        plane: words[4],
        source: words[5],
        instance: is_for_scene.then(|| words[6]),
    }));
}
