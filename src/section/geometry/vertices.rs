//! The input's vertices, which are not copied, and after them those that cutting adds.

use super::split_edges::SplitEdges;
use crate::vertex::attribute::Interpolation;
use crate::vertex::layout::VertexLayout;
use std::array::from_fn;
use std::borrow::Cow;

pub(crate) struct Vertices<'m> {
    pub(crate) layout: &'m VertexLayout,
    input: Cow<'m, [u32]>,
    /// A packed copy of the input's positions, which are all that the passes over the whole mesh read. There is none if
    /// the vertices have nothing else.
    packed: Option<Vec<[f32; 3]>>,
    added: Vec<u32>,
    added_positions: Vec<[f32; 3]>,
    /// The words of a vertex that have bits which do not interpolate, and those bits.
    flat_words: Vec<(usize, u32)>,
    /// The edges that have been split. They are recorded only during a cutaway.
    pub(crate) splits: Option<SplitEdges>,
}

impl<'m> Vertices<'m> {
    pub(crate) fn new(layout: &'m VertexLayout, input: Cow<'m, [u32]>) -> Self {
        let flat_bits = layout.interpolated_bits().into_iter().map(|bits| !bits);
        let flat_words: Vec<(usize, u32)> = flat_bits.enumerate().filter(|&(_, bits)| bits != 0).collect();
        let pack = || input.chunks_exact(layout.stride_words()).map(|vertex| position_in(layout, vertex)).collect();
        let packed: Option<Vec<[f32; 3]>> = (layout.stride_words() != 3).then(pack);
        Self { layout, input, packed, added: Vec::new(), added_positions: Vec::new(), flat_words, splits: None }
    }

    pub(crate) fn input_positions(&self) -> &[[f32; 3]] {
        self.packed.as_deref().unwrap_or_else(|| bytemuck::cast_slice::<u32, f32>(&self.input).as_chunks().0)
    }

    pub(crate) fn count(&self) -> usize {
        self.input_positions().len() + self.added_positions.len()
    }

    pub(crate) fn position(&self, id: u32) -> [f32; 3] {
        let of_input: &[[f32; 3]] = self.input_positions();
        of_input.get(id as usize).copied().unwrap_or_else(|| self.added_positions[id as usize - of_input.len()])
    }

    pub(crate) fn words(&self, id: u32) -> &[u32] {
        let stride = self.layout.stride_words();
        match (id as usize * stride).checked_sub(self.input.len()) {
            Some(start) => &self.added[start..][..stride],
            None => &self.input[id as usize * stride..][..stride],
        }
    }

    pub(crate) fn add(&mut self, vertex: &[u32]) -> u32 {
        self.added.extend(vertex);
        self.added_positions.push(position_in(self.layout, vertex));
        self.count() as u32 - 1
    }

    /// Adds `vertex`, with another position.
    pub(crate) fn add_at(&mut self, mut vertex: Vec<u32>, [x, y, z]: [f32; 3]) -> u32 {
        self.layout.position.store(&mut vertex, [x, y, z, 1.0]);
        self.add(&vertex)
    }

    /// Adds a vertex at `position`, with the attributes at `share` of the way along an edge.
    pub(crate) fn add_between(&mut self, [from, to]: [u32; 2], share: f32, position: [f32; 3]) -> u32 {
        let mut vertex: Vec<u32> = self.words(from).to_vec();
        for attribute in self.layout.attributes.iter().filter(|a| a.interpolation != Interpolation::Flat) {
            let [a, b] = [from, to].map(|id| attribute.stored(self.words(id)));
            attribute.store(&mut vertex, from_fn(|i| a[i] + share * (b[i] - a[i])));
        }
        self.add_at(vertex, position)
    }

    /// Notes that the edge between the ends of `path` now goes through the rest.
    pub(crate) fn note_split(&mut self, path: &[u32]) {
        let positions: Option<Vec<[f32; 3]>> =
            self.splits.is_some().then(|| path.iter().map(|&id| self.position(id)).collect());
        if let Some((splits, positions)) = self.splits.as_mut().zip(positions) {
            splits.add(positions);
        }
    }

    /// Returns a vertex like `id` whose flat words are those of `first`. That is `id` itself if the words agree
    /// already.
    pub(crate) fn with_flat_words(&mut self, id: u32, first: u32) -> u32 {
        if self.flat_words.iter().all(|&(word, bits)| (self.words(id)[word] ^ self.words(first)[word]) & bits == 0) {
            return id;
        }
        let mut vertex: Vec<u32> = self.words(id).to_vec();
        for &(word, bits) in &self.flat_words {
            vertex[word] = vertex[word] & !bits | self.words(first)[word] & bits;
        }
        self.add(&vertex)
    }

    /// Whether two corners of a triangle are in one place.
    pub(crate) fn is_collapsed(&self, corners: [u32; 3]) -> bool {
        let [a, b, c] = corners.map(|id| self.position(id));
        a == b || b == c || c == a
    }
}

pub(crate) fn position_in(layout: &VertexLayout, vertex: &[u32]) -> [f32; 3] {
    let first = layout.position.words().start;
    from_fn(|axis| f32::from_bits(vertex[first + axis]))
}
