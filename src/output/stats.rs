//! Counts of what became of the input.

use super::capacity::Capacity;

/// The counts of one clip. Each input primitive is in exactly one of the five classes after `input`.
///
/// The statistics of several clips can be added up with `+=`. A count stops at `u32::MAX`, which the instances
/// of a scene on the CPU can reach.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The number of input primitives.
    pub input: u32,
    /// Primitives that are wholly inside, and were passed on uncut.
    pub accepted: u32,
    /// Primitives that were cut, with something left.
    pub clipped: u32,
    /// Primitives that are outside, only touch the volume, or reach w = 0.
    pub rejected: u32,
    /// Faces that were dropped for the way they face. A face wholly outside one plane counts as rejected instead.
    pub culled: u32,
    /// Primitives with an index out of range, or with a position that is NaN, infinite or at least 2^120.
    pub invalid: u32,
    /// The number of output primitives, including any that did not fit.
    pub needed: u32,
    /// Whether some output did not fit. If so, retry with [`Self::capacity`].
    pub overflowed: bool,
    /// Polygons whose size differed between the pass that counts them and the pass that writes them, as WGSL allows a
    /// driver to cause. Such a polygon is still valid primitives in its own place, but may lack a corner or repeat one.
    /// This count should be 0, and for other topologies it always is.
    pub inconsistent: u32,
    pub(crate) needed_vertices: u32,
    pub(crate) needed_cuts: u32,
    pub(crate) needed_clusters: u32,
}

impl Stats {
    /// A capacity in which the same work does not overflow.
    pub fn capacity(&self) -> Capacity {
        Capacity {
            primitives: self.needed,
            vertices: Some(self.needed_vertices),
            cuts: Some(self.needed_cuts),
            clusters: self.needed_clusters,
        }
    }
}

impl std::ops::AddAssign for Stats {
    fn add_assign(&mut self, other: Self) {
        self.input = self.input.saturating_add(other.input);
        self.accepted = self.accepted.saturating_add(other.accepted);
        self.clipped = self.clipped.saturating_add(other.clipped);
        self.rejected = self.rejected.saturating_add(other.rejected);
        self.culled = self.culled.saturating_add(other.culled);
        self.invalid = self.invalid.saturating_add(other.invalid);
        self.needed = self.needed.saturating_add(other.needed);
        self.inconsistent = self.inconsistent.saturating_add(other.inconsistent);
        self.needed_vertices = self.needed_vertices.saturating_add(other.needed_vertices);
        self.needed_cuts = self.needed_cuts.saturating_add(other.needed_cuts);
        self.overflowed = self.overflowed || other.overflowed;
    }
}
