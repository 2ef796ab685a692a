//! Chooses the edges that a view draws. `shaders/drawing/select_edges.wgsl` does the same on the GPU.
//!
//! An outline hides what is within the tolerance behind it. So a face that is no wider than that on the screen must
//! count as edge-on, whichever way rounding has tilted it: its far side is hidden, and its near side is the silhouette.
//!
//! A *cliff* is a little wider than that, and the depth still jumps across it. Its foot is drawn. That can be
//! buried in another solid, so the top is drawn too if the cliff can be deep. `ink` keeps the top only where no other line
//! runs beside it.

use super::space::{EDGE_ON, View};
use crate::drawing::figure::{Edge, Figure};
use crate::drawing::segment::EdgeKind;
use crate::section::geometry::points::widen;
use glam::DVec3;

/// A face is steep if its normal has less than this along the line of sight. Any other that is narrow is only small.
const STEEP: f64 = 0.05;
/// A steep face that is at most this many tolerances wide on the screen is edge-on. The excess over 1 covers rounding.
/// More would often draw both sides of a face that is at a silhouette.
const NARROW: f64 = 1.25;
/// A face whose normal has less than this along the line of sight is a cliff: the depth jumps across it.
const CLIFF: f64 = 5e-4;

/// How a face lies in a view.
#[derive(Clone, Copy)]
struct Aspect {
    /// This is 1 if the face is seen from behind, -1 if from the front, and 0 if edge-on.
    facing: f64,
    is_cliff: bool,
}

fn aspect_of(view: &View, figure: &Figure, face: u32, slack: f64) -> Aspect {
    let triangle = &figure.triangles[face as usize];
    let corner = |k: usize| view.point(figure.positions[triangle.corners[k] as usize]);
    let a: DVec3 = corner(0);
    let ray: DVec3 = view.view_ray(a).normalize_or_zero();
    let along: f64 = ray.dot(view.rotation * widen(triangle.normal));
    let is_narrow = || {
        let [b, c] = [1, 2].map(corner);
        let longest: f64 = [b - a, c - b, a - c].map(|side| side.cross(ray).length()).into_iter().fold(0.0, f64::max);
        along.abs() * (b - a).cross(c - a).length() <= slack * NARROW * view.tolerance * longest
    };
    let is_edge_on: bool = along.abs() <= slack * EDGE_ON || (along.abs() < slack * STEEP && is_narrow());
    Aspect { facing: if is_edge_on { 0.0 } else { along.signum() }, is_cliff: along.abs() < slack * CLIFF }
}

fn turns_away(edge: &Edge, first: Aspect, second: Aspect) -> bool {
    first.facing != if edge.is_folded { -second.facing } else { second.facing }
}

/// Whether a smooth edge is drawn: where the surface turns away, and where a cliff begins or ends.
fn is_silhouette(edge: &Edge, first: Aspect, second: Aspect) -> bool {
    let is_foot: bool = edge.is_convex == (first.facing > 0.0);
    let ends_a_cliff: bool = first.facing != 0.0 && first.is_cliff != second.is_cliff;
    turns_away(edge, first, second) || (ends_a_cliff && (is_foot || edge.borders_a_wall))
}

/// The most that a cliff can be wide in view space, if this edge is drawn only as the top of one. Otherwise it is 0.
pub(crate) fn cliff_width_below(view: &View, figure: &Figure, edge: &Edge) -> f64 {
    if edge.kind != EdgeKind::Silhouette {
        return 0.0;
    }
    let [first, second] = edge.faces.map(|face| aspect_of(view, figure, face, 1.0));
    let bulges: bool = edge.is_convex == (first.facing < 0.0);
    if bulges && !turns_away(edge, first, second) { CLIFF * 2.0 * figure.extent.radius * view.scale } else { 0.0 }
}

/// Whether an edge is drawn, if the thresholds for its two faces were `slacks` times what they are.
pub(crate) fn is_drawn(view: &View, figure: &Figure, edge: &Edge, slacks: [f64; 2]) -> bool {
    let aspect = |k: usize| aspect_of(view, figure, edge.faces[k], slacks[k]);
    if edge.kind == EdgeKind::Silhouette && !is_silhouette(edge, aspect(0), aspect(1)) {
        return false;
    }
    // An edge that is short, and not seen end-on, is part of something small and must stay.
    let ends: [DVec3; 2] = edge.ends.map(|vertex| view.point(figure.positions[vertex as usize]));
    view.apparent_length(ends) > slacks[0] * view.tolerance.min(ends[0].distance(ends[1]) / 8.0)
}
