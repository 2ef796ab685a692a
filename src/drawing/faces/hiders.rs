//! Finds the few polygons that matter for one patch.
//!
//! Most triangles are wholly hidden, by a few of the many that are in front of them. So each is first cut up roughly,
//! in floats. Only those of which something is left go on, and only with what took something from them.

use super::is_sliver;
use super::patches::{Patch, Patches, lies_in};
use crate::drawing::screen::{Facet, Screen, area, clipped, sides};
use glam::{DVec2, DVec3};
use std::collections::BTreeMap;

/// With more pieces than this, subtracting everything at once is faster.
const MOST_PIECES: usize = 128;

/// Convex, on the screen, and counter-clockwise.
type Polygon = Vec<DVec2>;

pub(super) struct Hiders {
    /// The patch's triangles that are not wholly hidden.
    pub(super) subjects: Vec<Polygon>,
    pub(super) hiders: Vec<Polygon>,
}

impl Hiders {
    pub(super) fn find(screen: &Screen, patches: &Patches, patch: &Patch) -> Self {
        let mut subjects: Vec<Polygon> = Vec::new();
        let mut hiders: BTreeMap<u32, Polygon> = BTreeMap::new();
        for facet in patch.triangles.iter().filter_map(|&triangle| screen.facet(triangle)) {
            let subject: Polygon = projected(screen, &facet.polygon);
            let mut pieces: Vec<Polygon> = vec![subject.clone()];
            let mut takers: Vec<(u32, Polygon)> = Vec::new();
            for (triangle, other) in screen.nearer(&subject, facet.depths[1] + 2.0 * screen.view.tolerance) {
                let Some(hider) = in_front(screen, patch, facet, patches.of(triangle), other) else { continue };
                let takes_some: bool =
                    if pieces.len() > MOST_PIECES { overlap(&subject, &hider) } else { subtract(&mut pieces, &hider) };
                if takes_some {
                    takers.push((triangle, hider));
                }
                if pieces.is_empty() {
                    break;
                }
            }
            let blur: f64 = screen.view.blur(facet.polygon[0]);
            if takers.is_empty() || pieces.len() > MOST_PIECES || pieces.iter().any(|piece| !is_sliver(piece, blur)) {
                subjects.push(subject);
                hiders.extend(takers);
            }
        }
        Self { subjects, hiders: hiders.into_values().collect() }
    }
}

fn projected(screen: &Screen, points: &[DVec3]) -> Polygon {
    let mut polygon: Polygon = points.iter().map(|&point| screen.view.project(point)).collect();
    if area(&polygon) < 0.0 {
        polygon.reverse();
    }
    polygon
}

/// The part of another patch's triangle that can hide a patch's own.
fn in_front(screen: &Screen, patch: &Patch, own: &Facet, other_patch: &Patch, other: &Facet) -> Option<Polygon> {
    // Either may be the one whose plane is surer, and both must find the same answer.
    if patch.rank == other_patch.rank || lies_in(screen, other, patch.plane) || lies_in(screen, own, other_patch.plane)
    {
        return (other_patch.rank < patch.rank).then(|| projected(screen, &other.polygon));
    }
    let height = |point: DVec3| -patch.plane.dot(point.extend(1.0));
    let tolerance: f64 = screen.view.tolerance;
    if other.polygon.iter().all(|&corner| height(corner) <= tolerance) {
        return None;
    }
    // A corner that touches the plane is on it, so that a neighbour's side stays the same line.
    let snapped = |point: DVec3| if height(point).abs() <= tolerance { 0.0 } else { height(point) };
    Some(projected(screen, &clipped(&other.polygon, snapped)))
}

/// Whether no side of either has all of the other outside it.
fn overlap(a: &[DVec2], b: &[DVec2]) -> bool {
    let separates = |own: &[DVec2], other: &[DVec2]| {
        sides(own).any(|[from, to]| from != to && other.iter().all(|&point| (to - from).perp_dot(point - from) <= 0.0))
    };
    b.len() >= 3 && !separates(a, b) && !separates(b, a)
}

/// Returns whether the hider took anything.
fn subtract(pieces: &mut Vec<Polygon>, hider: &[DVec2]) -> bool {
    // Rounding leaves threads along a side that two hiders share.
    const THREAD: f64 = 1e-12;
    let touched: Vec<Polygon> = pieces.extract_if(.., |piece| overlap(piece, hider)).collect();
    let takes_some: bool = !touched.is_empty();
    for mut rest in touched {
        for [from, to] in sides(hider).filter(|[from, to]| from != to) {
            let inside = |point: DVec2| (to - from).perp_dot(point - from);
            if rest.iter().any(|&point| inside(point) < 0.0) {
                let outside: Polygon = clipped(&rest, |point| -inside(point));
                if !is_sliver(&outside, THREAD) {
                    pieces.push(outside);
                }
                rest = clipped(&rest, inside);
            }
        }
    }
    takes_some
}
