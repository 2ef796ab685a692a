//! The result of clipping a scene, in CPU memory.

use super::clipped::Clipped;
use super::stats::Stats;
use crate::input::options::Options;

/// What is left of a [`Scene`](crate::Scene). An instance that is in neither list has nothing left.
#[derive(Clone, Debug, PartialEq)]
pub struct ClippedScene {
    pub(crate) whole: Vec<u32>,
    pub(crate) cut: Vec<Clipped>,
    pub(crate) stats: Stats,
    /// The options of the recording.
    pub(crate) options: Options,
}

impl ClippedScene {
    pub(crate) fn empty(options: Options) -> Self {
        Self { whole: Vec::new(), cut: Vec::new(), stats: Stats::default(), options }
    }

    /// The instances that are drawn as they are, in the order of their numbers.
    ///
    /// The GPU judges by bounding boxes, so it may list an instance that is wholly inside among [the cut
    /// ones](Self::cut) instead. With face culling, every instance is listed there. With
    /// [`Options::with_section_only`](crate::Options::with_section_only), this list is empty.
    pub fn whole(&self) -> &[u32] {
        &self.whole
    }

    /// What is left of each instance that is not whole, in the order of [the instances' numbers](Clipped::instance).
    /// Each result is in its mesh's own space, and its statistics are all zero.
    pub fn cut(&self) -> &[Clipped] {
        &self.cut
    }

    /// The counts of what became of the primitives of all instances that are not hidden. The primitives of whole
    /// instances count as accepted, but need no capacity.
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
        self.stats += stats;
    }
}
