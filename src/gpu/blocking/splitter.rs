//! Splits a mesh that is too large for the device into runs of primitives, each with only the vertices that it uses.

use crate::input::mesh::MeshView;
use crate::input::options::{RESTART, Topology};
use crate::output::clipped::Clipped;
use std::borrow::Cow;
use std::ops::Range;

const PART_INDICES: usize = 3 << 20;

pub(crate) struct Splitter<'a> {
    view: &'a MeshView<'a>,
    /// The mesh's indices, for its [unrolled](Topology::unrolled) topology.
    list: Cow<'a, [u32]>,
    /// The parts of `list` that are still to come, with the next part last.
    waiting: Vec<Range<usize>>,
    /// Each vertex's number in the part that is being gathered.
    numbers: Vec<u32>,
}

pub(crate) struct Part {
    pub(crate) words: Vec<u32>,
    pub(crate) indices: Vec<u32>,
    /// The number that each vertex has in the whole mesh.
    used: Vec<u32>,
    span: Range<usize>,
}

impl Part {
    /// Makes the origins in this part's result name the vertices of the whole mesh.
    pub(crate) fn renumber_origins(&self, result: &mut Clipped) {
        let Some(first) = result.origin_word() else { return };
        for vertex in result.words.chunks_exact_mut(result.layout.stride_words()) {
            for corner in &mut vertex[first..first + 3] {
                *corner = self.used[*corner as usize];
            }
        }
    }
}

impl<'a> Splitter<'a> {
    pub(crate) fn new(view: &'a MeshView<'a>) -> Self {
        let list: Cow<[u32]> = view.unrolled();
        let whole: Range<usize> = 0..list.len();
        Self { view, list, waiting: vec![whole], numbers: vec![RESTART; view.vertex_count()] }
    }

    pub(crate) fn next_part(&mut self) -> Option<Part> {
        let mut span: Range<usize> = self.waiting.pop()?;
        if span.len() > PART_INDICES
            && let Some(end) = self.boundary_near(span.start + PART_INDICES, &span)
        {
            self.waiting.push(end..span.end);
            span.end = end;
        }
        Some(self.gather(span))
    }

    /// Makes the halves of `part` come next. Returns false if it is a single primitive.
    pub(crate) fn halve(&mut self, part: &Part) -> bool {
        let Range { start, end } = part.span;
        let Some(middle) = self.boundary_near(start.midpoint(end), &part.span) else { return false };
        self.waiting.extend([middle..end, start..middle]);
        true
    }

    /// Finds a boundary between two primitives that is near `place`, and strictly inside `span`.
    fn boundary_near(&self, place: usize, span: &Range<usize>) -> Option<usize> {
        let is_boundary = |&at: &usize| match self.view.topology {
            Topology::PolygonList => self.list[at] == RESTART,
            topology => at.is_multiple_of(topology.corner_count()),
        };
        let first: usize = span.start + 1;
        (first..span.end.min(place + 1)).rev().chain(first.max(place)..span.end).find(is_boundary)
    }

    fn gather(&mut self, span: Range<usize>) -> Part {
        let mut used: Vec<u32> = Vec::new();
        let mut indices: Vec<u32> = Vec::with_capacity(span.len());
        for &index in &self.list[span.clone()] {
            // A restart stays a restart, and an index that is out of range stays out of range.
            let Some(number) = self.numbers.get_mut(index as usize) else {
                indices.push(index);
                continue;
            };
            if *number == RESTART {
                *number = used.len() as u32;
                used.push(index);
            }
            indices.push(*number);
        }
        for &index in &used {
            self.numbers[index as usize] = RESTART;
        }
        Part { words: used.iter().flat_map(|&index| self.view.vertex(index)).copied().collect(), indices, used, span }
    }
}
