//! Finds the few occluders that matter for one patch.
//!
//! Most triangles are wholly hidden, by a few of the many that are in front of them. So each triangle is first cut up
//! roughly, in floats. Only a triangle of which something is left goes on, and only with the occluders that took
//! something from it.

use super::patches::{Patch, Patches, lies_in};
use crate::drawing::polygon::{area, clipped, is_sliver, sides};
use crate::drawing::view::facet::Facet;
use crate::drawing::view::screen::Screen;
use glam::{DVec2, DVec3};
use std::collections::BTreeMap;

/// With more pieces than this, subtracting everything at once is faster.
const MAX_PIECES: usize = 128;

/// A convex polygon on the screen, counter-clockwise.
type Polygon = Vec<DVec2>;

pub(crate) struct Occluders {
    /// The patch's triangles that are not wholly hidden.
    pub(crate) subjects: Vec<Polygon>,
    pub(crate) occluders: Vec<Polygon>,
}

impl Occluders {
    pub(crate) fn find(screen: &Screen, patches: &Patches, patch: &Patch) -> Self {
        let mut subjects: Vec<Polygon> = Vec::new();
        let mut occluders: BTreeMap<u32, Polygon> = BTreeMap::new();
        for facet in patch.triangles.iter().filter_map(|&triangle| screen.facet(triangle)) {
            let subject: Polygon = projected(screen, facet.polygon());
            let mut pieces: Vec<Polygon> = vec![subject.clone()];
            let mut takers: Vec<(u32, Polygon)> = Vec::new();
            for (triangle, other) in screen.nearer(&subject, facet.depths[1] + 2.0 * screen.view.tolerance) {
                let Some(occluder) = in_front(screen, patch, facet, patches.of(triangle), other) else { continue };
                let takes_some: bool = if pieces.len() > MAX_PIECES {
                    overlap(&subject, &occluder)
                } else {
                    subtract(&mut pieces, &occluder)
                };
                if takes_some {
                    takers.push((triangle, occluder));
                }
                if pieces.is_empty() {
                    break;
                }
            }
            let screen_tolerance: f64 = screen.view.screen_tolerance(facet.polygon()[0]);
            if takers.is_empty()
                || pieces.len() > MAX_PIECES
                || pieces.iter().any(|piece| !is_sliver(piece, screen_tolerance))
            {
                subjects.push(subject);
                occluders.extend(takers);
            }
        }
        Self { subjects, occluders: occluders.into_values().collect() }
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
    // Either patch may have the more accurate plane, and both must find the same answer.
    if patch.rank == other_patch.rank || lies_in(screen, other, patch.plane) || lies_in(screen, own, other_patch.plane)
    {
        return (other_patch.rank < patch.rank).then(|| projected(screen, other.polygon()));
    }
    let height = |point: DVec3| -patch.plane.dot(point.extend(1.0));
    let tolerance: f64 = screen.view.tolerance;
    if other.polygon().iter().all(|&corner| height(corner) <= tolerance) {
        return None;
    }
    // A corner that touches the plane is on it, so that a neighbour's side stays the same line.
    let snapped = |point: DVec3| if height(point).abs() <= tolerance { 0.0 } else { height(point) };
    Some(projected(screen, &clipped(other.polygon(), snapped)))
}

/// Whether two convex polygons overlap, by the separating axis test.
fn overlap(a: &[DVec2], b: &[DVec2]) -> bool {
    let separates = |own: &[DVec2], other: &[DVec2]| {
        sides(own).any(|[from, to]| from != to && other.iter().all(|&point| (to - from).perp_dot(point - from) <= 0.0))
    };
    b.len() >= 3 && !separates(a, b) && !separates(b, a)
}

/// Subtracts an occluder from the pieces, and returns whether it took anything.
fn subtract(pieces: &mut Vec<Polygon>, occluder: &[DVec2]) -> bool {
    // Rounding leaves threads along a side that two occluders share.
    const THREAD: f64 = 1e-12;
    let touched: Vec<Polygon> = pieces.extract_if(.., |piece| overlap(piece, occluder)).collect();
    let takes_some: bool = !touched.is_empty();
    for mut rest in touched {
        for [from, to] in sides(occluder).filter(|[from, to]| from != to) {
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
