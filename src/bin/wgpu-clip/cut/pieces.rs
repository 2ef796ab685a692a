//! Sorts what is left of each instance into the submeshes that it came from.

use super::cap_vertices::CapAttributes;
use super::group_scene::{GroupScene, Member};
use crate::model::submesh::{Attribute, Submesh};
use std::collections::BTreeMap;
use wgpu_clip::Clipped;
use wgpu_clip::section::{Cap, Capped, Origin};

/// What is left of one kind of a part's primitives.
#[derive(Default)]
pub enum Remainder {
    #[default]
    Nothing,
    All,
    /// The pieces, by the numbers of the submeshes that they came from.
    Pieces(BTreeMap<usize, Submesh>),
}

/// What the library gives for an instance, with caps or without.
pub struct Output<'a> {
    instance: u32,
    words: &'a [f32],
    indices: &'a [u32],
    /// The source of each primitive but the caps, which come last.
    sources: Vec<u32>,
    caps: &'a [Cap],
}

impl<'a> From<&'a Clipped> for Output<'a> {
    fn from(kept: &'a Clipped) -> Self {
        Self {
            instance: kept.instance().unwrap_or(0),
            words: bytemuck::cast_slice(kept.vertex_bytes()),
            indices: kept.indices(),
            sources: kept.primitives().filter_map(|primitive| primitive.source()).collect(),
            caps: &[],
        }
    }
}

impl<'a> From<&'a Capped> for Output<'a> {
    fn from(kept: &'a Capped) -> Self {
        let source = |origin: &Origin| if let Origin::Surface(source) = *origin { Some(source) } else { None };
        Self {
            instance: kept.instance().unwrap_or(0),
            words: bytemuck::cast_slice(kept.vertex_bytes()),
            indices: kept.indices(),
            sources: kept.origins().iter().filter_map(source).collect(),
            caps: kept.caps(),
        }
    }
}

/// Returns what is left of each part, with its number.
pub fn sort<'a>(parts: &GroupScene, whole: &[u32], cut: impl Iterator<Item = Output<'a>>) -> Vec<(usize, Remainder)> {
    let whole = whole.iter().map(|&instance| (parts.member(instance).number, Remainder::All));
    whole.chain(cut.map(|output| (parts.member(output.instance).number, Sorter::new(parts, &output).sort()))).collect()
}

/// A submesh of the input, and what is left of it so far.
struct Bin<'a> {
    number: usize,
    first_source: u32,
    offsets: Vec<usize>,
    before: &'a Submesh,
    after: Submesh,
}

struct Sorter<'a> {
    parts: &'a GroupScene<'a>,
    member: &'a Member<'a>,
    output: &'a Output<'a>,
    bins: Vec<Bin<'a>>,
    /// The number that each vertex of the output has in its bin.
    numbers: Vec<Option<u32>>,
}

impl<'a> Sorter<'a> {
    fn new(parts: &'a GroupScene<'a>, output: &'a Output<'a>) -> Self {
        let member: &Member = parts.member(output.instance);
        let mut bins: Vec<Bin> = Vec::new();
        let mut first_source: u32 = 0;
        for (number, before) in parts.submeshes(member) {
            let after: Submesh = before.with_indices(before.kind, Vec::new());
            bins.push(Bin { number, first_source, offsets: parts.packing.offsets(before), before, after });
            first_source += before.count() as u32;
        }
        Self { parts, member, output, bins, numbers: vec![None; output.words.len() / parts.packing.stride_words()] }
    }

    fn sort(mut self) -> Remainder {
        let output: &Output = self.output;
        for (corners, &source) in output.indices.chunks_exact(self.parts.kind.corner_count()).zip(&output.sources) {
            let bin: usize = self.bin_of(source);
            if self.is_piece(corners, bin, source) {
                let after: &mut Submesh = &mut self.bins[bin].after;
                after.pieces.push(after.count() as u32);
            }
            self.add(corners, bin);
        }
        let is_as_before = |bin: &Bin| bin.after.pieces.is_empty() && bin.after.count() == bin.before.count();
        if output.caps.is_empty() && self.bins.iter().all(is_as_before) {
            return Remainder::All;
        }
        let mut known: BTreeMap<usize, CapAttributes> = BTreeMap::new();
        for cap in output.caps {
            let bin: usize = self.bin_of(cap.source);
            let first_vertex: usize = self.bins[bin].after.positions.len();
            self.add(&output.indices[3 * cap.triangles.start..3 * cap.triangles.end], bin);
            let Bin { first_source, before, after, .. } = &mut self.bins[bin];
            after.cap_count += cap.triangles.len();
            let attributes =
                known.entry(bin).or_insert_with(|| CapAttributes::new(self.parts.model, self.member.part, before));
            attributes.fill(after, first_vertex, cap.normal, (cap.source - *first_source) as usize);
        }
        // The library has the triangles of a mirrored part as they face in the world.
        for Bin { after, .. } in self.bins.iter_mut().filter(|_| self.member.part.is_mirrored()) {
            after.kind.flip_winding(&mut after.indices);
        }
        Remainder::Pieces(
            self.bins.into_iter().filter(|bin| bin.after.count() > 0).map(|bin| (bin.number, bin.after)).collect(),
        )
    }

    fn bin_of(&self, source: u32) -> usize {
        self.bins.partition_point(|bin| bin.first_source <= source) - 1
    }

    fn vertex(&self, index: u32) -> &'a [f32] {
        let stride: usize = self.parts.packing.stride_words();
        &self.output.words[index as usize * stride..][..stride]
    }

    /// Whether a primitive has a corner that its source lacks.
    fn is_piece(&self, corners: &[u32], bin: usize, source: u32) -> bool {
        let Bin { first_source, before, .. } = &self.bins[bin];
        let mut own: [[f32; 3]; 3] = [[f32::NAN; 3]; 3];
        for (own, &vertex) in
            own.iter_mut().zip(&before.indices[(source - first_source) as usize * corners.len()..][..corners.len()])
        {
            *own = self.member.to_scene(before.positions[vertex as usize]);
        }
        corners.iter().any(|&index| !own.iter().any(|position| self.vertex(index).starts_with(position)))
    }

    fn add(&mut self, corners: &[u32], bin: usize) {
        for &index in corners {
            let vertex: &[f32] = self.vertex(index);
            let Bin { offsets, after, .. } = &mut self.bins[bin];
            let number: u32 = *self.numbers[index as usize].get_or_insert_with(|| {
                after.positions.push(self.member.to_world([vertex[0], vertex[1], vertex[2]]));
                for (Attribute { width, values, .. }, &offset) in after.attributes.iter_mut().zip(offsets.iter()) {
                    values.extend(&vertex[offset..][..*width]);
                }
                after.positions.len() as u32 - 1
            });
            after.indices.push(number);
        }
    }
}
