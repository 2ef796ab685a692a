//! Divides trails into loops, where as many leave each point as arrive.
//!
//! At a junction the walk takes the sharpest turn to the left, where the material is. So solids that
//! touch each get a loop of their own.

use super::trail::Trail;
use crate::section::geometry::points::Points;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// A walk skips at most this many exits that only lead back the way it came.
const MAX_COPIES: usize = 16;

/// A trail that has not been walked: its first point, the bits of its direction there, and its number.
type Exit = (usize, u64, usize);

/// Divides the trails into loops, of which none passes a junction twice.
pub(crate) fn loops(trails: &[Trail], points: &Points) -> Vec<Trail> {
    let exit_of = |(number, trail): (usize, &Trail)| (trail.ends()[0], direction(trail, 0, points), number);
    let mut exits: BTreeSet<Exit> = trails.iter().enumerate().map(exit_of).collect();
    let mut loops: Vec<Trail> = Vec::new();
    let mut path: Vec<usize> = Vec::new();
    let mut place_in_path: FxHashMap<usize, usize> = FxHashMap::default();
    loop {
        let exit: Option<Exit> = match path.last() {
            Some(&arrival) => turn_left(&exits, &trails[arrival], trails, points),
            None => exits.first().copied(),
        };
        let Some(exit @ (start, _, number)) = exit else { return loops };
        exits.remove(&exit);
        place_in_path.insert(start, path.len());
        path.push(number);
        if let Some(&place) = place_in_path.get(&trails[number].ends()[1]) {
            for &passed in &path[place..] {
                place_in_path.remove(&trails[passed].ends()[0]);
            }
            loops.extend(Trail::concatenate(path.drain(place..).map(|number| trails[number].clone())));
        }
    }
}

/// The direction in which a trail lies from its start (0) or end (1), as bits that sort like the angle.
pub(crate) fn direction(trail: &Trail, end: usize, points: &Points) -> u64 {
    points.angle(trail.ends()[end], trail.next_to(end)).to_bits()
}

/// The first exit clockwise from where `arrival` came in. The back of its own wall is the last choice.
fn turn_left(exits: &BTreeSet<Exit>, arrival: &Trail, trails: &[Trail], points: &Points) -> Option<Exit> {
    let point = arrival.ends()[1];
    let back: Exit = (point, direction(arrival, 1, points), 0);
    let clockwise = || exits.range((point, 0, 0)..back).rev().chain(exits.range(back..(point + 1, 0, 0)).rev());
    let leads_on = |&&(_, _, number): &&Exit| !arrival.lies_along(&trails[number], points);
    clockwise().take(MAX_COPIES).find(leads_on).or_else(|| clockwise().next()).copied()
}
