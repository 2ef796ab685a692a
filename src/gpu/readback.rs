//! Copies an append buffer to the CPU, and decodes it.

use super::ledger::SPOILT;
use super::output_buffers::{Rooms, outline_vertex_bytes};
use super::owned::keep;
use super::params::{Params, RangeRecord};
use super::vertex_store::VertexBuffer;
use super::{AppendBuffer, Pending};
use crate::{Capacity, Clipped, Cut, Error, Options, Result, Stats, VertexLayout};
use std::mem::offset_of;

impl AppendBuffer {
    /// Records a read-back of the statistics of each range. It is small enough for every frame.
    pub fn read_stats(&self, encoder: &mut wgpu::CommandEncoder) -> Result<Pending<Vec<Stats>>> {
        self.read_stats_with(encoder, |ranges| ranges)
    }

    /// `then` gets the statistics of each range.
    pub(super) fn read_stats_with<T: 'static>(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        then: fn(Vec<Stats>) -> T,
    ) -> Result<Pending<T>> {
        let decoder: Decoder = self.decoder(encoder)?;
        Pending::of_small_buffer(&self.staging, encoder, &self.buffers.ranges, move |parts| {
            Ok(then(decoder.ranges(parts[0])?.iter().map(|range| decoder.stats(range)).collect()))
        })
    }

    /// Records a read-back of what each range draws, with its statistics. Vertices that nothing uses are left out.
    ///
    /// The size of the result is not known yet, so this copies the whole capacity, into new buffers.
    pub fn read(&self, encoder: &mut wgpu::CommandEncoder) -> Result<Pending<Vec<Clipped>>> {
        self.read_with(encoder, &[], |ranges, _| ranges)
    }

    /// Reads some other buffers too. `then` gets the ranges, and the words of those.
    pub(super) fn read_with<T>(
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
        Pending::of_buffers(&self.staging, encoder, &sources, move |parts| {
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
            rooms: self.rooms,
            worst: self.worst_case,
        })
    }
}

/// The words of what [`AppendBuffer::read`] copies.
struct Parts<'a> {
    params: &'a [u32],
    ranges: &'a [u32],
    indices: &'a [u32],
    tags: &'a [u32],
    cuts: &'a [u32],
    vertices: &'a [u32],
}

impl<'a> Parts<'a> {
    /// After the first five come the arguments and the vertices of each generation.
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
    rooms: Rooms,
    /// The most that one primitive can need.
    worst: Capacity,
}

impl Decoder {
    fn ranges<'a>(&self, words: &'a [u32]) -> Result<&'a [RangeRecord]> {
        let ranges: &[RangeRecord] = bytemuck::cast_slice(&words[..self.rooms.range_bytes() as usize / 4]);
        if ranges[0].record == SPOILT {
            let message = "a batch was appended to a recording that never ran, and overwrote the output before that; \
                           `record` again, and keep a `record` and its `append`s in one encoder";
            return Err(Error::Device(message.into()));
        }
        Ok(ranges)
    }

    fn stats(&self, range: &RangeRecord) -> Stats {
        let [invalid, _, culled, clipped, accepted] = range.fates;
        // What found no room in the scratch memory may need the most that any primitive can.
        let with_unexamined = |counted: u32, each: Option<u32>| {
            counted.saturating_add(range.unexamined.saturating_mul(each.unwrap_or(0)))
        };
        let needed = with_unexamined(range.primitives, Some(self.worst.primitives));
        let needed_vertices = with_unexamined(range.vertices, self.worst.vertices);
        let needed_cuts = with_unexamined(range.cuts.max(range.chords), self.worst.cuts);
        let rooms = self.rooms;
        Stats {
            input: range.input,
            accepted,
            clipped,
            rejected: [invalid, culled, clipped, accepted].into_iter().fold(range.input, u32::wrapping_sub),
            culled,
            invalid,
            needed,
            overflowed: range.unexamined > 0
                || needed > rooms.primitives
                || needed_vertices > rooms.vertices
                || needed_cuts > rooms.cuts,
            inconsistent: range.inconsistent,
            needed_vertices,
            needed_cuts,
            needed_clusters: range.items.max(rooms.clusters),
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
                add_outline(&mut out, range, parts.cuts, self.rooms.is_for_scene);
            }
            Ok(out)
        };
        ranges.iter().map(decode).collect()
    }
}

const UNNUMBERED: u32 = u32::MAX;

/// `numbers` has room for each vertex's place in `out`. Returns `None` if an index is past the vertices.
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
