//! Turns segments into the strokes that a pen should draw.
//!
//! Each segment becomes a [`mark`] on the screen. [`overlaps`] and [`seams`] take away the parts that should not be
//! inked, and [`chain`] joins the rest into polylines.

pub(crate) mod chain;
pub(crate) mod mark;
pub(crate) mod overlaps;
pub(crate) mod seams;

use super::figure::Figure;
use super::segment::Segment;
use super::view::camera::Camera;
use super::view::screen::{self, Entry, Screen};
use crate::error::Result;
use glam::DVec2;
use mark::Dash;
use mark::Mark;
use mark::Pen;
use mark::mark_of;
use rayon::prelude::*;
use rstar::RTree;
use std::collections::{BTreeMap, BTreeSet};

/// A scrap of an edge that is shorter than this share of the drawing is a speck.
const SPECK: f64 = 2e-4;

/// A polyline on the page.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stroke {
    /// The points, as [`Camera::project`] gives them. A loop repeats its first point at the end.
    pub points: Vec<[f64; 2]>,
    /// The kind of line.
    pub pen: Pen,
    /// The instance that the stroke belongs to.
    pub instance: u32,
}

/// The result of [`ink`].
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Ink {
    /// The strokes, sorted by instance and then by pen.
    pub strokes: Vec<Stroke>,
    /// The pairs of instances whose caps meet with no line between them, and so should be hatched alike.
    pub joined_caps: Vec<[u32; 2]>,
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
