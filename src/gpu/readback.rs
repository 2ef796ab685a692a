//! Copies an append buffer to the CPU, and decodes it.

use super::device::buffer;
use super::output_buffers::Rooms;
use super::params::Range;
use super::pending::READ_USAGE;
use super::{AppendBuffer, Pending};
use crate::{Capacity, Clipped, Cut, Result, Stats};

impl AppendBuffer {
    /// Records a read-back of the statistics of each range. It is small enough for every frame.
    pub fn read_stats(&self, encoder: &mut wgpu::CommandEncoder) -> Result<Pending<Vec<Stats>>> {
        let size = self.buffers.ranges.size();
        let staging =
            self.downloads.take(size).map_or_else(|| buffer(&self.device, "wgpu_clip::stats", size, READ_USAGE), Ok)?;
        encoder.copy_buffer_to_buffer(&self.buffers.ranges, 0, &staging, 0, size);
        let decoder = self.decoder();
        let decode =
            move |parts: &[&[u32]]| decoder.ranges(parts[0]).iter().map(|range| decoder.stats(range)).collect();
        Ok(Pending::new(encoder, vec![staging], Some(self.downloads.clone()), Box::new(decode)))
    }

    /// Records a read-back of what each range draws, with its statistics. Vertices that nothing uses are left out.
    ///
    /// The size of the result is not known yet, so this copies the whole capacity, into new buffers.
    pub fn read(&self, encoder: &mut wgpu::CommandEncoder) -> Result<Pending<Vec<Clipped>>> {
        let sources = [
            self.indirect_buffer(),
            self.vertex_buffer(),
            self.index_buffer(),
            self.tag_buffer(),
            self.outline_buffer(),
        ];
        let decoder = self.decoder();
        Pending::of_buffers(&self.device, encoder, &sources, move |parts| decoder.geometry(parts))
    }

    fn decoder(&self) -> Decoder {
        let worst = Capacity::from_growth(self.options, self.plane_count, 1);
        Decoder { empty: Clipped::empty(&self.input_layout, self.options), rooms: self.rooms, worst }
    }
}

struct Decoder {
    empty: Clipped,
    rooms: Rooms,
    /// The most that one primitive can need.
    worst: Capacity,
}

impl Decoder {
    fn ranges<'a>(&self, words: &'a [u32]) -> &'a [Range] {
        bytemuck::cast_slice(&words[..self.rooms.range_count as usize * size_of::<Range>() / 4])
    }

    fn stats(&self, range: &Range) -> Stats {
        let [invalid, _, culled, clipped, accepted] = range.fates;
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

    fn geometry(&self, parts: &[&[u32]]) -> Vec<Clipped> {
        let (vertices, indices, tags, cuts) = (parts[1], parts[2], parts[3], parts[4]);
        let (options, stride) = (self.empty.options, self.empty.layout.stride_words());
        let corners = options.topology.corner_count();
        let mut renumbered: Vec<u32> = vec![u32::MAX; vertices.len() / stride];
        let decode = |range: &Range| -> Clipped {
            let mut out = Clipped { stats: self.stats(range), ..self.empty.clone() };
            let (first, count) = (range.draw[2] as usize, range.draw[0] as usize);
            let drawn = &indices[first..first + count];
            for &index in drawn {
                let number = &mut renumbered[index as usize];
                if *number == u32::MAX {
                    *number = out.vertex_count() as u32;
                    out.words.extend(&vertices[index as usize * stride..][..stride]);
                }
                out.indices.push(*number);
            }
            drawn.iter().for_each(|&index| renumbered[index as usize] = u32::MAX);
            if options.source_ids || options.edge_flags {
                let tags = tags[2 * first / corners..].chunks(2).take(count / corners);
                tags.for_each(|tag| out.push_tag(tag[0], tag[1] as u8));
            }
            if options.outlines {
                let segments =
                    cuts[6 * range.draw_outline[2] as usize..].chunks(12).take(range.draw_outline[0] as usize / 2);
                out.outline.extend(segments.map(|words| Cut {
                    ends: [0, 6].map(|at| std::array::from_fn(|i| f32::from_bits(words[at + i]))),
                    plane: words[4],
                    source: words[5],
                }));
            }
            out
        };
        self.ranges(parts[0]).iter().map(decode).collect()
    }
}
