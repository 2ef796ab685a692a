//! Checks a drawing in two ways that share no rule.
//!
//! [`edges`] compares the segments of each edge with the reference. [`jumps`] knows nothing of edges: it casts rays,
//! and requires a line wherever their depth jumps.

pub(crate) mod edges;
pub(crate) mod jumps;

use super::figure::Figure;
use super::ink::Ink;
use super::ink::mark::Pen;
use super::segment::Segment;
use super::view::camera::Camera;
use super::view::screen::Screen;
use crate::check::report::Report;
use crate::error::Result;

/// Compares segments with what [`reference`](fn@super::reference) gives, and checks by rays alone that a visible one
/// lies wherever the depth jumps.
///
/// The segments may differ from the reference only where a line of sight passes within rounding of a triangle's side,
/// or a point is within rounding of a face. Such a [`Mismatch`](crate::Mismatch) has the number of an edge as its
/// source, and a jump with no line has no source.
///
/// # Errors
///
/// Fails if the camera is not valid, as when its direction is zero or a number of it is not finite.
pub fn check(figure: &Figure, camera: &Camera, segments: &[Segment]) -> Result<Report> {
    let screen = Screen::new(figure, camera)?;
    let mut report: Report = edges::check_edges(&screen, segments);
    let visible = segments.iter().filter(|segment| !segment.is_hidden);
    jumps::check_jumps(&screen, visible.map(|segment| segment.ends.map(|end| camera.project(end))), &mut report);
    Ok(report)
}

/// Checks by rays alone that a stroke which is not hidden lies wherever the depth jumps.
///
/// # Errors
///
/// Fails if the camera is not valid, as when its direction is zero or a number of it is not finite.
pub fn check_ink(figure: &Figure, camera: &Camera, ink: &Ink) -> Result<Report> {
    let mut report = Report { checked: ink.strokes.len() as u32, ..Report::default() };
    let visible = ink.strokes.iter().filter(|stroke| stroke.pen != Pen::Hidden);
    let lines = visible.flat_map(|stroke| stroke.points.windows(2).map(|pair| [pair[0], pair[1]]));
    jumps::check_jumps(&Screen::new(figure, camera)?, lines, &mut report);
    Ok(report)
}
