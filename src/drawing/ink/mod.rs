//! Turns segments into what a pen should draw.

mod chain;
mod overlaps;
mod seams;

use super::screen::{self, Entry, Screen};
use super::{Camera, EdgeKind, Figure, Segment};
use crate::Result;
use glam::{DVec2, DVec3};
use rayon::prelude::*;
use rstar::RTree;
use std::collections::{BTreeMap, BTreeSet};

/// Close to the eye, rounding is large on the screen. Lines that are farther apart than this are never one.
const MOST_BLUR: f64 = 1e-4;
/// A scrap of an edge that is shorter than this share of the drawing is a speck.
const SPECK: f64 = 2e-4;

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

/// A polyline on the page.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stroke {
    /// As [`Camera::project`] gives them. The last is the first again if it is a loop.
    pub points: Vec<[f64; 2]>,
    /// What draws it.
    pub pen: Pen,
    /// The instance that it belongs to.
    pub instance: u32,
}

/// The result of [`ink`].
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Ink {
    /// By instance, and then by pen.
    pub strokes: Vec<Stroke>,
    /// The pairs of instances whose caps meet with no line between them, and so should be hatched alike.
    pub joined_caps: Vec<[u32; 2]>,
}

/// A segment on the screen.
struct Mark {
    ends: [DVec2; 2],
    /// The tolerance there.
    blur: f64,
    pen: Pen,
    segment: Segment,
}

/// A part of a mark that is drawn.
struct Dash {
    ends: [DVec2; 2],
    blur: f64,
    /// Whether it is all of an edge.
    is_whole: bool,
}

/// Joins segments into strokes, in which nothing is inked twice.
///
/// It leaves out specks, and seams: lines that have one [material](Figure::set_materials) in one plane on
/// both sides, as between two walls that butt. Within an instance, so is a crack in a surface that has no crease there.
pub fn ink(figure: &Figure, camera: &Camera, segments: &[Segment]) -> Result<Ink> {
    let screen = Screen::new(figure, camera)?;
    let marks: Vec<Mark> = segments
        .par_iter()
        .filter_map(|segment| mark_of(&screen, segment))
        .filter(|mark| !seams::is_hidden_seam(&screen, mark))
        .collect();
    let tree: RTree<Entry> =
        RTree::bulk_load((0..).zip(&marks).map(|(number, mark)| Entry::new(mark.bounds().into(), number)).collect());
    let of_mark = |number: usize| {
        let near: Vec<usize> = screen::near(&tree, &marks[number].ends)
            .map(|other| other as usize)
            .filter(|&other| other != number)
            .collect();
        seams::without_seams(&screen, &marks, number, &near, overlaps::uncovered(&marks, number, &near))
    };
    let kept: Vec<seams::Kept> = (0..marks.len()).into_par_iter().map(of_mark).collect();

    let mut groups: BTreeMap<(u32, Pen), Vec<Dash>> = BTreeMap::new();
    let mut joined_caps: BTreeSet<[u32; 2]> = BTreeSet::new();
    for (mark, kept) in marks.iter().zip(kept) {
        let dashes = kept.spans.into_iter().map(|span| mark.dash(figure, span));
        groups.entry((mark.segment.instance, mark.pen)).or_default().extend(dashes);
        joined_caps.extend(kept.joined_caps);
    }
    let whole = rstar::ParentNode::envelope(tree.root());
    let speck: f64 = SPECK * DVec2::from(whole.lower()).distance(whole.upper().into());
    // The screen is measured from the middle of the figure, and in its own unit.
    let (middle, unit) = match screen.view.is_perspective {
        true => (DVec2::ZERO, 1.0),
        false => (camera.project(figure.extent.center).into(), 1.0 / screen.view.scale),
    };
    let mut strokes: Vec<Stroke> = Vec::new();
    for ((instance, pen), dashes) in groups {
        let on_page = |points: Vec<DVec2>| points.into_iter().map(|point| (middle + point * unit).into()).collect();
        strokes.extend(chain::join(&dashes, speck).into_iter().map(|points| Stroke {
            points: on_page(points),
            pen,
            instance,
        }));
    }
    Ok(Ink { strokes, joined_caps: joined_caps.into_iter().collect() })
}

fn mark_of(screen: &Screen, segment: &Segment) -> Option<Mark> {
    let view = &screen.view;
    let points: [DVec3; 2] = segment.ends.map(|end| view.point(end));
    let ends: [DVec2; 2] = points.map(|point| view.project(point));
    let blur: f64 = view.blur(points[0]).max(view.blur(points[1])).clamp(f64::MIN_POSITIVE, MOST_BLUR);
    let pen: Pen = match segment.kind {
        _ if segment.is_hidden => Pen::Hidden,
        EdgeKind::Section => Pen::Cut,
        _ => Pen::Visible,
    };
    ends[0].distance(ends[1]).is_normal().then_some(Mark { ends, blur, pen, segment: *segment })
}

impl Mark {
    fn length(&self) -> f64 {
        self.ends[0].distance(self.ends[1])
    }

    fn at(&self, share: f64) -> DVec2 {
        self.ends[0].lerp(self.ends[1], share)
    }

    /// How far along the mark a point is, as a share of its length, and how far to its left.
    fn locate(&self, point: DVec2) -> (f64, f64) {
        let along: DVec2 = self.ends[1] - self.ends[0];
        (
            along.dot(point - self.ends[0]) / along.length_squared(),
            along.perp_dot(point - self.ends[0]) / along.length(),
        )
    }

    fn bounds(&self) -> rstar::AABB<[f64; 2]> {
        let [a, b] = self.ends;
        rstar::AABB::from_corners((a.min(b) - 4.0 * self.blur).into(), (a.max(b) + 4.0 * self.blur).into())
    }

    fn dash(&self, figure: &Figure, span: [f64; 2]) -> Dash {
        let edge = figure.edges.get(self.segment.edge as usize);
        let is_edge: bool =
            edge.is_some_and(|edge| edge.ends.map(|vertex| figure.positions[vertex as usize]) == self.segment.ends);
        Dash { ends: span.map(|share| self.at(share)), blur: self.blur, is_whole: is_edge && span == [0.0, 1.0] }
    }
}
