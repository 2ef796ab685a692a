//! Closes open trails with straight bridges, and decides whether each ring so made encloses a solid.

use super::matching::partners;
use super::nesting::Nesting;
use super::ring::{Bridge, Ring, Status};
use super::trail::Trail;
use crate::section::geometry::chain::Path;
use crate::section::geometry::points::Points;
use glam::DVec2;

/// The greatest share of a ring's length that may be bridges. A half pipe needs 39%, and a box with a
/// side missing 25%.
const MAX_BRIDGED: f64 = 0.35;
/// The least area of a ring, over the sum of its bridges' squares. A corrugated sheet has less.
const MIN_DEPTH: f64 = 0.25;
/// The least area where another solid plugs the gap. A decal that lies on a solid has less.
const MIN_PLUGGED_DEPTH: f64 = 0.02;
/// The places along a bridge, and the distance to its sides, at which a plugging solid is looked for. All are shares of
/// its width.
const PLUG_SAMPLES: [f64; 5] = [0.1, 0.3, 0.5, 0.7, 0.9];
const PLUG_REACH: f64 = 0.02;
/// How many times a ring that encloses nothing is split, in search of a part that does.
const MAX_SPLITS: usize = 6;

/// Makes a ring of each loop among `trails`, and joins all the other trails into rings.
pub(crate) fn close(trails: Vec<Trail>, points: &Points, max_gap: f64) -> Vec<Ring> {
    let (loops, open): (Vec<Trail>, Vec<Trail>) = trails.into_iter().partition(Trail::is_loop);
    let mut rings: Vec<Ring> = loops.into_iter().filter_map(|trail| ring_of(&[trail], points, max_gap)).collect();
    let partners: Vec<usize> = partners(&open, points);
    let mut is_used: Vec<bool> = vec![false; open.len()];
    for first in 0..open.len() {
        let cycle: Vec<Trail> = std::iter::successors(Some(2 * first), |&end| Some(partners[end ^ 1]))
            .take_while(|&end| !std::mem::replace(&mut is_used[end / 2], true))
            .map(|end| open[end / 2].leaving_from(end % 2))
            .collect();
        add_rings(cycle, MAX_SPLITS, points, max_gap, &mut rings);
    }
    rings
}

/// Adds the ring of a cycle of trails. A sheet near a hole can be drawn into its ring, and spoil it. So a ring that
/// fails is tried again in two parts, which its two widest bridges separate.
fn add_rings(mut cycle: Vec<Trail>, splits_left: usize, points: &Points, max_gap: f64, rings: &mut Vec<Ring>) {
    let Some(ring) = ring_of(&cycle, points, max_gap) else { return };
    let widths: Vec<f64> = bridges(&cycle, points).map(|bridge| bridge.width).collect();
    if ring.status != Status::Sheet || splits_left == 0 || ring.bridges.len() < 2 {
        return rings.push(ring);
    }
    let mut widest_first: Vec<usize> = (0..cycle.len()).collect();
    widest_first.sort_by(|&a, &b| widths[b].total_cmp(&widths[a]));
    let between = widest_first[0].min(widest_first[1]) + 1..=widest_first[0].max(widest_first[1]);
    let part: Vec<Trail> = cycle.drain(between).collect();
    add_rings(part, splits_left - 1, points, max_gap, rings);
    add_rings(cycle, splits_left - 1, points, max_gap, rings);
}

/// The bridge after each trail. It has no width where the next starts at the same point.
fn bridges(cycle: &[Trail], points: &Points) -> impl Iterator<Item = Bridge> {
    cycle.iter().zip(cycle.iter().cycle().skip(1)).map(|(trail, next)| {
        let [from, to] = [trail.ends()[1], next.ends()[0]];
        Bridge { ends: [from, to], width: points.distance(from, to) }
    })
}

fn ring_of(cycle: &[Trail], points: &Points, max_gap: f64) -> Option<Ring> {
    let mut trail = Trail::concatenate(cycle.iter().cloned())?;
    if !trail.is_loop() {
        trail.points.push(trail.points[0]);
    }
    trail.owner = cycle.iter().max_by(|a, b| (a.along + a.against).total_cmp(&(b.along + b.against)))?.owner;
    let widths: Vec<f64> = bridges(cycle, points).map(|bridge| bridge.width).collect();
    let mut ring = Ring::new(trail, Status::Repaired, points);
    ring.bridges = bridges(cycle, points).filter(|bridge| bridge.width > 0.0).collect();
    ring.solids = cycle.iter().map(|trail| trail.owner.solid).collect();
    ring.surface = surface_paths(cycle, &widths);
    ring.status = if encloses_solid(&ring, cycle, &widths) { solid_status(&ring, max_gap) } else { Status::Sheet };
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

    // Two sheets that face the same way make a ring that turns against its winding at a bridge as wide
    // as the ring is thick. A flipped triangle does so at a crack.
    let thickness = 2.0 * ring.area / ring.length;
    let reverses = |number: usize| cycle[number].agreement() * cycle[(number + 1) % cycle.len()].agreement() < 0.0;
    let is_stack = ring.trail.agreement().abs() < 0.5
        && (0..cycle.len()).any(|number| reverses(number) && widths[number] > thickness / 2.0);

    is_mostly_surface(ring, widths) && !is_stack
}

fn is_mostly_surface(ring: &Ring, widths: &[f64]) -> bool {
    let squares: f64 = widths.iter().map(|width| width * width).sum();
    widths.iter().sum::<f64>() <= MAX_BRIDGED * ring.length && ring.area >= MIN_DEPTH * squares
}

fn solid_status(ring: &Ring, max_gap: f64) -> Status {
    if ring.widest_gap() > max_gap { Status::TooWide } else { Status::Repaired }
}

/// Modellers leave out the back of a part that stands on a solid, or is sunk into one. So a ring that passed
/// for a sheet is judged again, without the stretches of its bridges that another solid plugs.
pub(crate) fn status_if_plugged(ring: &Ring, nesting: &Nesting, points: &Points, max_gap: f64) -> Option<Status> {
    if ring.status != Status::Sheet
        || ring.agreement() < 1.0
        || ring.area < MIN_PLUGGED_DEPTH * ring.widest_gap().powi(2)
    {
        return None;
    }
    let is_in_solid = |point: DVec2| -> bool {
        let is_outward = |region: usize| nesting.regions[region].sign > 0.0;
        nesting.region_at(point, ring.trail.owner.solid, is_outward, points).is_some()
    };
    let open_width = |bridge: &Bridge| -> f64 {
        let [from, to] = bridge.ends.map(|id| points.flat(id));
        let sides = [1.0, -1.0].map(|side| side * PLUG_REACH * (to - from).perp());
        let is_open = |share: &&f64| !sides.iter().any(|&side| is_in_solid(from.lerp(to, **share) + side));
        bridge.width * PLUG_SAMPLES.iter().filter(is_open).count() as f64 / PLUG_SAMPLES.len() as f64
    };
    let open_widths: Vec<f64> = ring.bridges.iter().map(open_width).collect();
    let is_plugged = open_widths.iter().sum::<f64>() < ring.gaps().sum::<f64>() / 2.0;
    let sticks_out = || ring.samples().any(|id| !is_in_solid(points.flat(id)));
    (is_plugged && is_mostly_surface(ring, &open_widths) && sticks_out()).then(|| solid_status(ring, max_gap))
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
