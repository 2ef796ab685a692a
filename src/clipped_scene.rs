//! The output of a scene, in CPU memory.

use crate::{Clipped, Stats};

/// What is left of a [`Scene`](crate::Scene). An instance that is in neither list has nothing left.
#[derive(Clone, Debug, PartialEq)]
pub struct ClippedScene {
    pub(crate) whole: Vec<u32>,
    pub(crate) cut: Vec<Clipped>,
    pub(crate) stats: Stats,
    /// The options of the recording.
    pub(crate) options: crate::Options,
}

impl ClippedScene {
    pub(crate) fn empty(options: crate::Options) -> Self {
        Self { whole: Vec::new(), cut: Vec::new(), stats: Stats::default(), options }
    }

    /// The instances that are drawn as they are, in the order of their numbers.
    ///
    /// The GPU judges by bounds, so it may list an instance that is wholly inside among [the cut](Self::cut)
    /// instead. Where faces are culled, all are there. For a section alone this list is empty.
    pub fn whole(&self) -> &[u32] {
        &self.whole
    }

    /// What is left of each other instance, in the order of [their numbers](Clipped::instance), and in its
    /// mesh's own space. Their own statistics are all zero.
    pub fn cut(&self) -> &[Clipped] {
        &self.cut
    }

    /// What became of the primitives of all instances that are not hidden. Those of whole instances count as
    /// accepted, but need no room.
    pub fn stats(&self) -> Stats {
        self.stats
    }

    /// Adds the result of clipping the next instance alone.
    pub(crate) fn push(&mut self, instance: u32, mut alone: Clipped) {
        let mut stats: Stats = std::mem::take(&mut alone.stats);
        let is_whole: bool = stats.accepted > 0 && stats.accepted + stats.invalid == stats.input;
        if is_whole && !self.options.is_culling() && !self.options.section_only {
            (stats.needed, stats.needed_vertices) = (0, 0);
            self.whole.push(instance);
        } else if !alone.indices.is_empty() || !alone.outline.is_empty() {
            alone.instance = Some(instance);
            for cut in &mut alone.outline {
                cut.instance = Some(instance);
            }
            self.cut.push(alone);
        }
        self.stats.add(&stats);
    }
}
