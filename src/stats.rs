//! What became of the input.

use crate::Capacity;

/// Counts of one clip. Each input primitive is in exactly one of the five classes after `input`.
///
/// The instances of a scene on the CPU can have more primitives than a `u32` holds. Their counts stop at `u32::MAX`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Input primitives.
    pub input: u32,
    /// Wholly inside, and passed on uncut.
    pub accepted: u32,
    /// Cut, with something left.
    pub clipped: u32,
    /// Outside, only touching, or reaching w = 0.
    pub rejected: u32,
    /// Facing the wrong way. A face wholly outside one plane counts as rejected instead.
    pub culled: u32,
    /// With a position that is NaN, infinite or at least 2^120, or an index out of range.
    pub invalid: u32,
    /// Output primitives, counting those that did not fit.
    pub needed: u32,
    /// Whether something did not fit. Retry with [`Self::capacity`].
    pub overflowed: bool,
    /// Polygons whose size differed between the pass that counts them and the one that writes them, as WGSL allows a
    /// driver to cause. Each is still valid primitives in its own place, but may lack a corner or repeat one. It should
    /// be 0, and for other primitives it always is.
    pub inconsistent: u32,
    pub(crate) needed_vertices: u32,
    pub(crate) needed_cuts: u32,
    pub(crate) needed_clusters: u32,
}

impl Stats {
    /// The room in which the same work does not overflow.
    pub fn capacity(&self) -> Capacity {
        Capacity {
            primitives: self.needed,
            vertices: Some(self.needed_vertices),
            cuts: Some(self.needed_cuts),
            clusters: self.needed_clusters,
        }
    }

    pub(crate) fn add(&mut self, other: &Self) {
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
        self.overflowed |= other.overflowed;
    }
}
