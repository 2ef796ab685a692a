//! A closed outline, and what is inside it.

use super::trail::Trail;
use crate::planar::locate::Location;
use crate::section::geometry::chain::{Edge, Path};
use crate::section::geometry::points::Points;
use glam::DVec2;
use rstar::primitives::Line;
use rstar::{AABB, PointDistance, RTree};
use std::cell::OnceCell;

/// How many of its points stand for a ring when it is looked for in another.
const SAMPLES: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    /// The ring is closed and consistently wound as it is. Its cap must keep the mesh so.
    Exact,
    /// The ring encloses a solid once its gaps are bridged, or its winding is ignored.
    Repaired,
    /// The ring would be repaired, but for the limit on gaps.
    TooWide,
    /// The ring encloses no solid.
    Sheet,
}

/// A straight step across a gap.
#[derive(Clone, Copy)]
pub(crate) struct Bridge {
    pub(crate) ends: Edge,
    pub(crate) width: f64,
}

pub(crate) struct Ring {
    /// The whole ring, counter-clockwise, with its bridges.
    pub(crate) trail: Trail,
    pub(crate) status: Status,
    pub(crate) bridges: Vec<Bridge>,
    /// The stretches between the bridges, in the direction that their surface runs.
    pub(crate) surface: Vec<Path>,
    /// The solids that its stretches come from.
    pub(crate) solids: Vec<u32>,
    pub(crate) area: f64,
    pub(crate) length: f64,
    rounding: f64,
    sides: OnceCell<RTree<Line<[f64; 2]>>>,
}

impl Ring {
    pub(crate) fn new(trail: Trail, status: Status, points: &Points) -> Self {
        let area = points.area(&trail.points);
        Self {
            status,
            bridges: Vec::new(),
            surface: vec![trail.points.clone()],
            solids: Vec::new(),
            area: area.abs(),
            length: points.length(&trail.points),
            rounding: points.rounding(&trail.points),
            sides: OnceCell::new(),
            trail: if area < 0.0 { trail.reversed() } else { trail },
        }
    }

    /// The ring of a shell whose faces are all given twice, as one ring for each side.
    pub(crate) fn each_way(self, points: &Points) -> [Self; 2] {
        let trail = Trail { along: self.length, against: 0.0, ..self.trail.clone() };
        let back = Self::new(Trail { along: 0.0, against: self.length, ..trail.clone() }, Status::Exact, points);
        [Self { trail, status: Status::Exact, ..self }, back]
    }

    /// A number from 1, if all of the ring's surface is wound like the outside of a solid, to -1, if like a cavity.
    pub(crate) fn agreement(&self) -> f64 {
        self.trail.agreement()
    }

    /// The widths of its bridges.
    pub(crate) fn gaps(&self) -> impl Iterator<Item = f64> {
        self.bridges.iter().map(|bridge| bridge.width)
    }

    pub(crate) fn widest_gap(&self) -> f64 {
        self.gaps().fold(0.0, f64::max)
    }

    /// Whether the ring is no thicker than rounding.
    pub(crate) fn is_flat(&self) -> bool {
        self.area <= self.rounding * self.length / 2.0
    }

    /// Whether a ring that lies within this one leaves no room between the two.
    pub(crate) fn is_filled_by(&self, inner: &Self) -> bool {
        self.area - inner.area <= self.rounding * self.length
    }

    /// Whether at least `share` of another ring's points are inside this one, or on it.
    pub(crate) fn encloses(&self, other: &Self, share: f64, points: &Points) -> bool {
        let allowed = ((1.0 - share) * other.samples().len() as f64) as usize;
        other.samples().filter(|&id| self.locate(points.flat(id), points) == Location::Outside).nth(allowed).is_none()
    }

    /// A few of its points, from all round it.
    pub(crate) fn samples(&self) -> impl ExactSizeIterator<Item = usize> {
        let corners: &[usize] = &self.trail.points[1..];
        corners.iter().copied().step_by(corners.len().div_ceil(SAMPLES))
    }

    /// Locates a point by the non-zero rule. The boundary is as wide as rounding.
    fn locate(&self, point: DVec2, points: &Points) -> Location {
        let is_near = |side: &Line<[f64; 2]>| side.distance_2(&point.into()) <= (2.0 * self.rounding).powi(2);
        let around = AABB::from_corners((point - 2.0 * self.rounding).into(), (point + 2.0 * self.rounding).into());
        if self.sides(points).locate_in_envelope_intersecting(around).any(is_near) {
            Location::Boundary
        } else if self.winds_round(point, points) {
            Location::Inside
        } else {
            Location::Outside
        }
    }

    pub(crate) fn winds_round(&self, point: DVec2, points: &Points) -> bool {
        let crossing = |side: &Line<[f64; 2]>| -> i64 {
            let [from, to] = [side.from, side.to].map(|end| DVec2::from(end) - point);
            match (from.y <= 0.0, to.y <= 0.0) {
                (true, false) => i64::from(from.perp_dot(to) > 0.0),
                (false, true) => -i64::from(from.perp_dot(to) < 0.0),
                _ => 0,
            }
        };
        let ray = AABB::from_corners(point.into(), [f64::MAX, point.y]);
        self.sides(points).locate_in_envelope_intersecting(ray).map(crossing).sum::<i64>() != 0
    }

    fn sides(&self, points: &Points) -> &RTree<Line<[f64; 2]>> {
        let side = |pair: &[usize]| Line::new(points.flat(pair[0]).into(), points.flat(pair[1]).into());
        self.sides.get_or_init(|| RTree::bulk_load(self.trail.points.windows(2).map(side).collect()))
    }

    /// The least and greatest corner.
    pub(crate) fn bounds(&self, points: &Points) -> [DVec2; 2] {
        let corners = self.trail.points.iter().map(|&id| points.flat(id));
        corners.fold([DVec2::INFINITY, DVec2::NEG_INFINITY], |[least, most], p| [least.min(p), most.max(p)])
    }
}
