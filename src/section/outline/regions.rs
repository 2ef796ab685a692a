//! Takes the segments of a rim through the steps that make regions of them.

use super::bridge;
use super::loops;
use super::nesting::Nesting;
use super::ring::{Ring, Status};
use super::trail;
use super::trail::Trail;
use super::untangle;
use crate::math::disjoint_sets::DisjointSets;
use crate::section::geometry::points::Points;
use rustc_hash::FxHashMap;

/// Makes regions of the segments. Every segment is in one of them, but for repeats and inner walls. Solids that a
/// bridge ties together become one.
pub(crate) fn regions(segments: Vec<Trail>, points: &Points, max_gap: f64, solids: &mut DisjointSets) -> Nesting {
    let nesting: Nesting = tie_and_nest(rings(segments, points, max_gap), points, solids);
    let second_look = |ring: &Ring| bridge::status_if_plugged(ring, &nesting, points, max_gap);
    let statuses: Vec<Option<Status>> = nesting.rings.iter().map(second_look).collect();
    if statuses.iter().all(Option::is_none) {
        return nesting;
    }
    let mut rings: Vec<Ring> = nesting.rings;
    for (ring, status) in rings.iter_mut().zip(statuses) {
        ring.status = status.unwrap_or(ring.status);
    }
    tie_and_nest(rings, points, solids)
}

fn rings(mut segments: Vec<Trail>, points: &Points, max_gap: f64) -> Vec<Ring> {
    let mut rings: Vec<Ring> = Vec::new();
    let mut loose: Vec<Trail> = Vec::new();
    let mut two_sided: Vec<Trail> = Vec::new();
    segments.sort_by_key(|segment| segment.owner.solid);
    let of_each_solid = segments.chunk_by(|a, b| a.owner.solid == b.owner.solid);
    for trails in of_each_solid.flat_map(|segments| connected(trail::join(segments, points))) {
        if is_closed(&trails) {
            let first = rings.len();
            rings.extend(loops::loops(&trails, points).into_iter().map(|ring| Ring::new(ring, Status::Exact, points)));
            // Rings that all lack area come from a sheet whose faces are all given twice. It may be a cracked shell.
            if rings[first..].iter().all(Ring::is_flat) {
                two_sided.extend(untangle::simplify(trails, points));
            }
        } else {
            loose.extend(untangle::simplify(trails, points));
        }
    }
    rings.extend(bridge::close(loose, points, max_gap));
    // These surfaces are closed as they are. With a cap each way they stay so, and with none as well.
    let shells = bridge::close(two_sided, points, max_gap).into_iter().filter(|ring| ring.status == Status::Repaired);
    rings.extend(shells.flat_map(|ring| ring.each_way(points)));
    rings
}

fn tie_and_nest(mut rings: Vec<Ring>, points: &Points, solids: &mut DisjointSets) -> Nesting {
    for ring in rings.iter().filter(|ring| ring.status != Status::Sheet) {
        for &solid in &ring.solids {
            solids.join(solid, ring.trail.owner.solid);
        }
    }
    for ring in &mut rings {
        ring.trail.owner.solid = solids.root(ring.trail.owner.solid);
    }
    Nesting::new(rings, points)
}

/// The groups of trails that hang together.
fn connected(trails: Vec<Trail>) -> Vec<Vec<Trail>> {
    let mut sets = DisjointSets::new(trails.len());
    let mut first_there: FxHashMap<usize, u32> = FxHashMap::default();
    for (number, trail) in (0_u32..).zip(&trails) {
        for point in trail.ends() {
            sets.join(number, *first_there.entry(point).or_insert(number));
        }
    }
    let mut groups: Vec<Vec<Trail>> = vec![Vec::new(); trails.len()];
    for (number, trail) in (0_u32..).zip(trails) {
        groups[sets.root(number) as usize].push(trail);
    }
    groups.retain(|group| !group.is_empty());
    groups
}

/// Whether as many segments leave each point as arrive there.
fn is_closed(trails: &[Trail]) -> bool {
    let [starts, ends] = [0, 1].map(|end| {
        let mut points: Vec<usize> = trails.iter().map(|trail| trail.ends()[end]).collect();
        points.sort_unstable();
        points
    });
    starts == ends && trails.iter().all(|trail| trail.against == 0.0)
}
