//! A segment as it lies on the screen, and the pen that draws it.

use crate::drawing::figure::Figure;
use crate::drawing::segment::{EdgeKind, Segment};
use crate::drawing::view::selection::cliff_width_below;
use crate::drawing::view::space::View;
use glam::DVec2;
use glam::DVec3;

/// Close to the eye, rounding is large on the screen. This bounds it, unless the figure itself is coarser.
const MAX_SCREEN_TOLERANCE: f64 = 1e-4;

/// The kind of line. Where two overlap, the one that comes first here is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Pen {
    /// The visible outline of a section.
    Cut,
    /// Any other visible line.
    Visible,
    /// A hidden line.
    Hidden,
}

/// A segment on the screen.
pub(crate) struct Mark {
    pub(crate) ends: [DVec2; 2],
    /// The ends in view space.
    points: [DVec3; 2],
    /// The tolerance on the screen, near the mark.
    pub(crate) screen_tolerance: f64,
    /// If the mark is the top of a cliff, a line within this distance on the screen replaces it. Otherwise this is 0.
    pub(crate) cliff_width: f64,
    pub(crate) pen: Pen,
    pub(crate) segment: Segment,
}

/// A part of a mark that is drawn.
pub(crate) struct Dash {
    pub(crate) ends: [DVec2; 2],
    pub(crate) screen_tolerance: f64,
    /// Whether the dash is all of an edge.
    pub(crate) is_whole: bool,
}

pub(crate) fn mark_of(view: &View, figure: &Figure, segment: &Segment) -> Option<Mark> {
    let points: [DVec3; 2] = segment.ends.map(|end| view.point(end));
    let ends: [DVec2; 2] = points.map(|point| view.project(point));
    let screen_tolerance: f64 = view
        .screen_tolerance(points[0])
        .max(view.screen_tolerance(points[1]))
        .clamp(f64::MIN_POSITIVE, MAX_SCREEN_TOLERANCE.max(4.0 * view.tolerance));
    let pen: Pen = match segment.kind {
        _ if segment.is_hidden => Pen::Hidden,
        EdgeKind::Section => Pen::Cut,
        _ => Pen::Visible,
    };
    let edge = figure.edges.get(segment.edge as usize);
    let divisor: f64 = view.view_ray(points[0]).z.max(view.view_ray(points[1]).z);
    let cliff_width: f64 = edge.map_or(0.0, |edge| cliff_width_below(view, figure, edge)) / divisor;
    let mark = Mark { ends, points, screen_tolerance, cliff_width, pen, segment: *segment };
    mark.length().is_normal().then_some(mark)
}

impl Mark {
    pub(crate) fn length(&self) -> f64 {
        self.ends[0].distance(self.ends[1])
    }

    pub(crate) fn at(&self, share: f64) -> DVec2 {
        self.ends[0].lerp(self.ends[1], share)
    }

    /// The point in view space that is seen at a share of the mark's length on the screen.
    pub(crate) fn in_space(&self, view: &View, share: f64) -> DVec3 {
        let [first, last] = self.points.map(|point| view.view_ray(point).z);
        self.points[0].lerp(self.points[1], share * first / (share * first + (1.0 - share) * last))
    }

    /// How far along the mark a point is, as a share of its length, and how far to its left.
    pub(crate) fn locate(&self, point: DVec2) -> (f64, f64) {
        let along: DVec2 = self.ends[1] - self.ends[0];
        (
            along.dot(point - self.ends[0]) / along.length_squared(),
            along.perp_dot(point - self.ends[0]) / along.length(),
        )
    }

    pub(crate) fn bounds(&self) -> rstar::AABB<[f64; 2]> {
        let [a, b] = self.ends;
        rstar::AABB::from_corners(
            (a.min(b) - 4.0 * self.screen_tolerance).into(),
            (a.max(b) + 4.0 * self.screen_tolerance).into(),
        )
    }

    /// The segment, or the strip along the top of a cliff, that other marks have to meet if they are to affect this one.
    pub(crate) fn footprint(&self) -> Vec<DVec2> {
        let [a, b] = self.ends;
        if self.cliff_width == 0.0 {
            return vec![a, b];
        }
        let aside: DVec2 = self.cliff_width * (b - a).perp().normalize();
        vec![a - aside, b - aside, b + aside, a + aside]
    }

    pub(crate) fn dash(&self, figure: &Figure, span: [f64; 2]) -> Dash {
        let edge = figure.edges.get(self.segment.edge as usize);
        let is_edge: bool =
            edge.is_some_and(|edge| edge.ends.map(|vertex| figure.positions[vertex as usize]) == self.segment.ends);
        Dash {
            ends: span.map(|share| self.at(share)),
            screen_tolerance: self.screen_tolerance,
            is_whole: is_edge && span == [0.0, 1.0],
        }
    }
}
