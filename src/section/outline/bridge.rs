//! Closes open trails with straight bridges, and decides whether each ring so made encloses a solid.

use super::pairing::partners;
use super::{Ring, Status, Trail};
use crate::section::chain::Path;
use crate::section::points::Points;

/// The greatest share of a ring's length that may be bridges. A half pipe needs 39%, and a box with a
/// side missing 25%.
const MOST_BRIDGED: f64 = 0.35;
/// The least area of a ring, over the sum of its bridges' squares. A corrugated sheet has less.
const LEAST_DEPTH: f64 = 0.25;
/// How many times a ring that encloses nothing is split, in search of a part that does.
const MOST_SPLITS: usize = 6;

/// A ring for each loop among `trails`, and rings that hold all the others.
pub(super) fn close(trails: Vec<Trail>, points: &Points, max_gap: f64) -> Vec<Ring> {
    let (loops, open): (Vec<Trail>, Vec<Trail>) = trails.into_iter().partition(Trail::is_loop);
    let mut rings: Vec<Ring> = loops.into_iter().filter_map(|trail| ring_of(&[trail], points, max_gap)).collect();
    let partners: Vec<usize> = partners(&open, points);
    let mut is_used: Vec<bool> = vec![false; open.len()];
    for first in 0..open.len() {
        let cycle: Vec<Trail> = std::iter::successors(Some(2 * first), |&end| Some(partners[end ^ 1]))
            .take_while(|&end| !std::mem::replace(&mut is_used[end / 2], true))
            .map(|end| open[end / 2].leaving_from(end % 2))
            .collect();
        add_rings(cycle, MOST_SPLITS, points, max_gap, &mut rings);
    }
    rings
}

/// A sheet near a hole can be drawn into its ring, and spoil it. So a ring that fails is tried again
/// in two parts, which its two widest bridges separate.
fn add_rings(mut cycle: Vec<Trail>, splits_left: usize, points: &Points, max_gap: f64, rings: &mut Vec<Ring>) {
    let Some(ring) = ring_of(&cycle, points, max_gap) else { return };
    let widths: Vec<f64> = widths(&cycle, points);
    if ring.status != Status::Sheet || splits_left == 0 || ring.gaps.len() < 2 {
        return rings.push(ring);
    }
    let mut widest_first: Vec<usize> = (0..cycle.len()).collect();
    widest_first.sort_by(|&a, &b| widths[b].total_cmp(&widths[a]));
    let between = widest_first[0].min(widest_first[1]) + 1..=widest_first[0].max(widest_first[1]);
    let part: Vec<Trail> = cycle.drain(between).collect();
    add_rings(part, splits_left - 1, points, max_gap, rings);
    add_rings(cycle, splits_left - 1, points, max_gap, rings);
}

/// The width of the bridge after each trail. It is zero where the next starts at the same point.
fn widths(cycle: &[Trail], points: &Points) -> Vec<f64> {
    let next = |number: usize| &cycle[(number + 1) % cycle.len()];
    (0..cycle.len()).map(|number| points.distance(cycle[number].ends()[1], next(number).ends()[0])).collect()
}

fn ring_of(cycle: &[Trail], points: &Points, max_gap: f64) -> Option<Ring> {
    let mut trail = Trail::concatenate(cycle.iter().cloned())?;
    if !trail.is_loop() {
        trail.points.push(trail.points[0]);
    }
    trail.owner = cycle.iter().max_by(|a, b| (a.along + a.against).total_cmp(&(b.along + b.against)))?.owner;
    let widths: Vec<f64> = widths(cycle, points);
    let mut ring = Ring::new(trail, Status::Mended, points);
    ring.gaps = widths.iter().copied().filter(|&width| width > 0.0).collect();
    ring.solids = cycle.iter().map(|trail| trail.owner.solid).collect();
    ring.surface = surface_paths(cycle, &widths);
    if !encloses_solid(&ring, cycle, &widths) {
        ring.status = Status::Sheet;
    } else if ring.widest_gap() > max_gap {
        ring.status = Status::TooWide;
    }
    Some(ring)
}

fn encloses_solid(ring: &Ring, cycle: &[Trail], widths: &[f64]) -> bool {
    if ring.is_flat() {
        return false;
    }
    // An earlier plane saw more of the solid than is left of it now.
    if ring.trail.crosses_cap {
        return true;
    }
    let bridged: f64 = widths.iter().sum();
    let squares: f64 = widths.iter().map(|width| width * width).sum();

    // Two sheets that face the same way make a ring that turns against its winding at a bridge as wide
    // as the ring is thick. A flipped triangle does so at a crack.
    let thickness = 2.0 * ring.area.abs() / ring.length;
    let reverses = |number: usize| cycle[number].agreement() * cycle[(number + 1) % cycle.len()].agreement() < 0.0;
    let is_stack = ring.trail.agreement().abs() < 0.5
        && (0..cycle.len()).filter(|&number| reverses(number) && widths[number] > thickness / 2.0).count() >= 2;

    bridged <= MOST_BRIDGED * ring.length && ring.area.abs() >= LEAST_DEPTH * squares && !is_stack
}

/// The stretches between the bridges, each the way that most of its surface runs.
fn surface_paths(cycle: &[Trail], widths: &[f64]) -> Vec<Path> {
    let after_a_bridge = widths.iter().position(|&width| width > 0.0).map_or(0, |number| number + 1);
    let numbers: Vec<usize> = (0..cycle.len()).map(|step| (after_a_bridge + step) % cycle.len()).collect();
    numbers
        .split_inclusive(|&number| widths[number] > 0.0)
        .filter_map(|run| Trail::concatenate(run.iter().map(|&number| cycle[number].clone())))
        .map(|trail| if trail.against > trail.along { trail.reversed().points } else { trail.points })
        .collect()
}
