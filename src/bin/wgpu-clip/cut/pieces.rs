//! Sorts what is left of each instance into the submeshes that it came from.

use super::cap_owners;
use super::cap_vertices::CapAttributes;
use super::group_scene::{GroupScene, Member};
use super::output::Output;
use crate::model::submesh::{Attribute, Submesh};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use wgpu_clip::section::Cap;

/// What is left of one kind of a part's primitives.
#[derive(Default)]
pub enum Remainder {
    #[default]
    Nothing,
    All,
    /// The pieces, by the numbers of the submeshes that they came from.
    Pieces(BTreeMap<usize, Submesh>),
}

/// Returns what is left of each part, with its number.
pub fn sort(parts: &GroupScene, whole: &[u32], cut: &[Output]) -> Vec<(usize, Remainder)> {
    let mut sorters: Vec<Sorter> = cut.iter().map(|output| Sorter::with_surface(parts, output)).collect();
    for (output, cap, owner) in cap_owners::find(parts, cut) {
        sorters[owner.output].add_cap(output, cap, owner.source);
    }
    let whole = whole.iter().map(|&instance| (parts.member(instance).number, Remainder::All));
    whole.chain(sorters.into_iter().map(|sorter| (sorter.member.number, sorter.finish()))).collect()
}

/// A submesh of the input, and what is left of it so far.
struct Bin<'a> {
    number: usize,
    first_source: u32,
    offsets: Vec<usize>,
    before: &'a Submesh,
    after: Submesh,
    cap_attributes: Option<CapAttributes<'a>>,
}

/// Collects what is left of one part.
struct Sorter<'a> {
    parts: &'a GroupScene<'a>,
    member: &'a Member<'a>,
    bins: Vec<Bin<'a>>,
}

impl<'a> Sorter<'a> {
    fn with_surface(parts: &'a GroupScene<'a>, output: &Output) -> Self {
        let member: &Member = parts.member(output.instance);
        let mut sorter = Self { parts, member, bins: Vec::new() };
        let mut first_source: u32 = 0;
        for (number, before) in parts.submeshes(member) {
            let (offsets, after) = (parts.packing.offsets(before), before.with_indices(before.kind, Vec::new()));
            sorter.bins.push(Bin { number, first_source, offsets, before, after, cap_attributes: None });
            first_source += before.count() as u32;
        }
        // This is the number that each vertex of the output has in its bin.
        let mut numbers: Vec<Option<u32>> = vec![None; output.words.len() / parts.packing.stride_words()];
        for (corners, &source) in output.indices.chunks_exact(parts.kind.corner_count()).zip(&output.sources) {
            let bin: usize = sorter.bin_of(source);
            let is_piece: bool = sorter.is_piece(output, corners, bin, source);
            let Bin { first_source, before, after, .. } = &mut sorter.bins[bin];
            after.pieces.extend(is_piece.then_some(after.count() as u32));
            after.smoothing_groups.extend(before.smoothing_groups.get((source - *first_source) as usize));
            for &index in corners {
                let number: u32 = *numbers[index as usize].get_or_insert_with(|| sorter.add_vertex(output, index, bin));
                sorter.bins[bin].after.indices.push(number);
            }
        }
        sorter
    }

    /// Adds a cap to the submesh that has the triangle `source`. The cap may be from the output of another part.
    fn add_cap(&mut self, output: &Output, cap: &Cap, source: u32) {
        let bin: usize = self.bin_of(source);
        let first_vertex: usize = self.bins[bin].after.positions.len();
        let mut numbers: FxHashMap<u32, u32> = FxHashMap::default();
        for &index in output.triangles_of(cap).as_flattened() {
            let number: u32 = *numbers.entry(index).or_insert_with(|| self.add_vertex(output, index, bin));
            self.bins[bin].after.indices.push(number);
        }
        let Bin { first_source, before, after, cap_attributes, .. } = &mut self.bins[bin];
        after.cap_count += cap.triangles.len();
        if !before.smoothing_groups.is_empty() {
            after.smoothing_groups.resize(after.count(), 0);
        }
        let attributes =
            cap_attributes.get_or_insert_with(|| CapAttributes::new(self.parts.model, self.member.part, before));
        attributes.fill(after, first_vertex, cap.normal, (source - *first_source) as usize);
    }

    fn finish(mut self) -> Remainder {
        let is_as_before = |Bin { before, after, .. }: &Bin| {
            after.pieces.is_empty() && after.cap_count == 0 && after.count() == before.count()
        };
        if self.bins.iter().all(is_as_before) {
            return Remainder::All;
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

    /// Whether a primitive has a corner that its source lacks.
    fn is_piece(&self, output: &Output, corners: &[u32], bin: usize, source: u32) -> bool {
        let Bin { first_source, before, .. } = &self.bins[bin];
        let mut own: [[f32; 3]; 3] = [[f32::NAN; 3]; 3];
        for (own, &vertex) in
            own.iter_mut().zip(&before.indices[(source - first_source) as usize * corners.len()..][..corners.len()])
        {
            *own = self.member.to_scene(before.positions[vertex as usize]);
        }
        corners.iter().any(|&index| !own.contains(&output.position(index, self.parts.packing.stride_words())))
    }

    /// Copies a vertex of an output to a bin, and returns its number there.
    fn add_vertex(&mut self, output: &Output, index: u32, bin: usize) -> u32 {
        let vertex: &[f32] = output.vertex(index, self.parts.packing.stride_words());
        let Bin { offsets, after, .. } = &mut self.bins[bin];
        after.positions.push(self.member.to_world([vertex[0], vertex[1], vertex[2]]));
        for (Attribute { width, values, .. }, &offset) in after.attributes.iter_mut().zip(offsets.iter()) {
            values.extend(&vertex[offset..][..*width]);
        }
        after.positions.len() as u32 - 1
    }
}
