//! How much output an append buffer can hold.

use crate::input::options::{MAX_POLYGON_CORNERS, Options, Topology};
use crate::volume::builder::Volume;

/// How much an [`AppendBuffer`](crate::AppendBuffer) can hold.
///
/// A plain number converts to a capacity of that many primitives, whatever vertices they need, as far as the device can
/// bind those. Most primitives are not cut and need no new vertex, so [`Self::with_vertices`] can save much memory.
/// [`Stats::capacity`](crate::Stats::capacity) gives exactly what a recording needed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Capacity {
    pub(crate) primitives: u32,
    pub(crate) vertices: Option<u32>,
    pub(crate) cuts: Option<u32>,
    /// The scratch capacity for the clusters that many volumes or instances touch, where the default proved too small.
    pub(crate) clusters: u32,
}

impl From<u32> for Capacity {
    fn from(primitives: u32) -> Self {
        Self { primitives, ..Self::default() }
    }
}

impl Capacity {
    /// A capacity that `primitive_count` input primitives cannot overflow, in any volume of the same kind as `volume`
    /// and with as many planes.
    pub fn worst_case(options: Options, volume: &Volume, primitive_count: u32) -> Self {
        Self::from_growth(options, volume.plane_count() as u32, !volume.cutaways.is_empty(), primitive_count)
    }

    pub(crate) fn from_growth(options: Options, plane_count: u32, has_cutaway: bool, primitive_count: u32) -> Self {
        let pieces: u32 = primitive_count.saturating_mul(if options.negative_w { 2 } else { 1 });
        // These are the most primitives and vertices that one piece can have.
        let (primitives, vertices) = match (options.topology, options.topology.corner_count() as u32) {
            (Topology::PolygonList, _) => {
                let corners = MAX_POLYGON_CORNERS as u32 + plane_count;
                (corners - 2, corners)
            }
            // Each plane of a cutaway can make a notch, with two corners of its own.
            (_, 3) if has_cutaway => (3 + plane_count, 3 + 2 * plane_count),
            (_, 2) if has_cutaway => (2, 4),
            (_, 3) => (1 + plane_count, 3 + plane_count),
            (_, corners) => (1, corners),
        };
        // An outline can have a segment for each side, and live caps four for each plane: a chord, and the edges.
        let cuts = (vertices * u32::from(options.outlines)).max(4 * plane_count * u32::from(options.live_caps));
        let surfaces = if options.section_only { 0 } else { pieces };
        Self::from(surfaces.saturating_mul(primitives))
            .with_vertices(surfaces.saturating_mul(vertices))
            .with_cuts(pieces.saturating_mul(cuts))
    }

    /// Sets the capacity for new vertices. The default is three for each primitive, or as many as the device can bind.
    #[must_use]
    pub fn with_vertices(self, vertex_count: u32) -> Self {
        Self { vertices: Some(vertex_count), ..self }
    }

    /// Sets the capacity for the segments of outlines and of live caps. The default is one for each primitive, or as
    /// many as the device can bind.
    #[must_use]
    pub fn with_cuts(self, segment_count: u32) -> Self {
        Self { cuts: Some(segment_count), ..self }
    }

    /// The capacity for output primitives.
    pub fn primitive_count(&self) -> u32 {
        self.primitives
    }

    pub(crate) fn with_half_to_spare(self) -> Self {
        let more = |count: u32| count.saturating_add(count / 2);
        Self {
            primitives: more(self.primitives),
            vertices: self.vertices.map(more),
            cuts: self.cuts.map(more),
            clusters: more(self.clusters),
        }
    }

    /// A capacity that holds whatever fits in `self` or in `other`.
    #[must_use]
    pub fn max(self, other: Self) -> Self {
        let most = |own: Option<u32>, theirs: Option<u32>, each: u32| {
            let or_default = |given: Option<u32>, of: Self| given.unwrap_or(of.primitives.saturating_mul(each));
            own.or(theirs).map(|_| or_default(own, self).max(or_default(theirs, other)))
        };
        Self {
            primitives: self.primitives.max(other.primitives),
            vertices: most(self.vertices, other.vertices, 3),
            cuts: most(self.cuts, other.cuts, 1),
            clusters: self.clusters.max(other.clusters),
        }
    }
}
