//! A closed outline, and what is inside it.

use super::Trail;
use crate::planar::Location;
use crate::section::chain::{Edge, Path};
use crate::section::points::Points;
use glam::DVec2;
use rstar::primitives::Line;
use rstar::{AABB, PointDistance, RTree};
use std::cell::OnceCell;

/// How many of its points stand for a ring when it is looked for in another.
const SAMPLES: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::section) enum Status {
    /// Closed and consistently wound as it is. Its cap must keep the mesh so.
    Exact,
    /// It encloses a solid once its gaps are bridged, or its winding is ignored.
    Mended,
    /// It would be mended, but for the limit on gaps.
    TooWide,
    /// It encloses no solid.
    Sheet,
}

/// A straight step across a gap.
#[derive(Clone, Copy)]
pub(super) struct Bridge {
    pub(super) ends: Edge,
    pub(super) width: f64,
}

pub(in crate::section) struct Ring {
    /// Counter-clockwise, with its bridges.
    pub(in crate::section) trail: Trail,
    pub(in crate::section) status: Status,
    pub(super) bridges: Vec<Bridge>,
    /// The stretches between its bridges, the way that their surface runs.
    pub(in crate::section) surface: Vec<Path>,
    /// The solids that its stretches come from.
    pub(super) solids: Vec<u32>,
    pub(super) area: f64,
    pub(super) length: f64,
    rounding: f64,
    sides: OnceCell<RTree<Line<[f64; 2]>>>,
}

impl Ring {
    pub(super) fn new(trail: Trail, status: Status, points: &Points) -> Self {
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
    pub(super) fn each_way(self, points: &Points) -> [Self; 2] {
        let trail = Trail { along: self.length, against: 0.0, ..self.trail.clone() };
        let back = Self::new(Trail { along: 0.0, against: self.length, ..trail.clone() }, Status::Exact, points);
        [Self { trail, status: Status::Exact, ..self }, back]
    }

    /// From 1 if all of its surface is wound like the outside of a solid, to -1 if like a cavity.
    pub(in crate::section) fn agreement(&self) -> f64 {
        self.trail.agreement()
    }

    /// The widths of its bridges.
    pub(in crate::section) fn gaps(&self) -> impl Iterator<Item = f64> {
        self.bridges.iter().map(|bridge| bridge.width)
    }

    pub(in crate::section) fn widest_gap(&self) -> f64 {
        self.gaps().fold(0.0, f64::max)
    }

    /// Whether it is no thicker than rounding.
    pub(super) fn is_flat(&self) -> bool {
        self.area <= self.rounding * self.length / 2.0
    }

    /// Whether a ring that lies within this one leaves no room between the two.
    pub(super) fn is_filled_by(&self, inner: &Self) -> bool {
        self.area - inner.area <= self.rounding * self.length
    }

    /// Whether at least `share` of another ring's points are inside this one, or on it.
    pub(super) fn encloses(&self, other: &Self, share: f64, points: &Points) -> bool {
        let allowed = ((1.0 - share) * other.samples().len() as f64) as usize;
        other.samples().filter(|&id| self.locate(points.flat(id), points) == Location::Outside).nth(allowed).is_none()
    }

    /// A few of its points, from all round it.
    pub(super) fn samples(&self) -> impl ExactSizeIterator<Item = usize> {
        let corners: &[usize] = &self.trail.points[1..];
        corners.iter().copied().step_by(corners.len().div_ceil(SAMPLES))
    }

    /// By the non-zero rule. The boundary is as wide as rounding.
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

    pub(super) fn winds_round(&self, point: DVec2, points: &Points) -> bool {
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
    pub(super) fn bounds(&self, points: &Points) -> [DVec2; 2] {
        let corners = self.trail.points.iter().map(|&id| points.flat(id));
        corners.fold([DVec2::INFINITY, DVec2::NEG_INFINITY], |[least, most], p| [least.min(p), most.max(p)])
    }
}
