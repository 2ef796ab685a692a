//! Turns segments into the strokes that a pen should draw.
//!
//! Each segment becomes a [`mark`] on the screen. [`seams`] takes away the parts at which [`probes`] find one surface on
//! both sides, and [`overlaps`] those that another mark covers. [`chain`] joins the rest into polylines.

pub(crate) mod chain;
pub(crate) mod mark;
pub(crate) mod overlaps;
pub(crate) mod probes;
pub(crate) mod seams;

use super::figure::Figure;
use super::segment::Segment;
use super::view::camera::Camera;
use super::view::screen::{self, Entry};
use super::view::space::View;
use crate::error::Result;
use glam::DVec2;
use mark::{Dash, Mark, Pen, mark_of};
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
/// The strokes leave out specks, and seams: lines that have the same [materials](Figure::set_materials) in one plane on
/// both sides, as between two walls that butt. Within an instance, a crack in a surface that has no crease there is a
/// seam too.
///
/// # Errors
///
/// Fails if the camera is not valid, as when its direction is zero or a number of it is not finite.
pub fn ink(figure: &Figure, camera: &Camera, segments: &[Segment]) -> Result<Ink> {
    let view = View::new(camera, figure.extent)?;
    let marks: Vec<Mark> = segments.par_iter().filter_map(|segment| mark_of(&view, figure, segment)).collect();
    let tree: RTree<Entry> =
        RTree::bulk_load((0..).zip(&marks).map(|(number, mark)| Entry::new(mark.bounds().into(), number)).collect());
    let near = |number: usize| -> Vec<usize> {
        let footprint: Vec<DVec2> = marks[number].footprint();
        let others = screen::near(&tree, &footprint).map(|other| other as usize);
        others.filter(|&other| other != number).collect()
    };
    let neighbours: Vec<Vec<usize>> = (0..marks.len()).into_par_iter().map(near).collect();
    let kept: Vec<seams::Kept> = seams::without_seams(figure, &view, &marks, &neighbours);
    let uncovered = |number: usize| overlaps::uncovered(&marks, &kept, number, &neighbours[number]);
    let spans: Vec<Vec<[f64; 2]>> = (0..marks.len()).into_par_iter().map(uncovered).collect();

    let mut groups: BTreeMap<(u32, Pen), Vec<Dash>> = BTreeMap::new();
    for (mark, spans) in marks.iter().zip(spans) {
        let dashes = spans.into_iter().map(|span| mark.dash(figure, span));
        groups.entry((mark.segment.instance, mark.pen)).or_default().extend(dashes);
    }
    let whole = rstar::ParentNode::envelope(tree.root());
    let speck: f64 = SPECK * DVec2::from(whole.lower()).distance(whole.upper().into());
    let strokes_of = |((instance, pen), dashes): ((u32, Pen), Vec<Dash>)| {
        let on_page = |points: Vec<DVec2>| points.into_iter().map(|point| view.to_page(point).into()).collect();
        chain::join(&dashes, speck).into_iter().map(move |points| Stroke { points: on_page(points), pen, instance })
    };
    let joined_caps: BTreeSet<[u32; 2]> = kept.into_iter().flat_map(|kept| kept.joined_caps).collect();
    Ok(Ink {
        strokes: groups.into_par_iter().flat_map_iter(strokes_of).collect(),
        joined_caps: joined_caps.into_iter().collect(),
    })
}
