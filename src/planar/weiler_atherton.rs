//! Weiler and Atherton, "Hidden surface removal using polygon area sorting" (1977).
//!
//! Both boundaries are split wherever they meet. A walk follows a part that bounds the overlap, and at each
//! meeting takes the sharpest left turn. At a plain crossing that is the paper's switch to the other
//! polygon. The same rule settles shared vertices, vertices on edges and overlapping edges.

use super::point::{MIN_SIZE, Point, without_repeats};
use super::polygon::Polygon;
use super::sweep::{Region, Strand, sweep};
use crate::error::Result;
use crate::math::disjoint_sets::DisjointSets;
use std::collections::BTreeMap;

/// After this many rounds of mending, a piece's points are rounded ever more coarsely, so that the rounds must end.
const FINE_ROUNDS: i32 = 8;

/// The parts of `subject` that are inside `window`, as separate polygons with their holes.
///
/// Crossings are found and ordered exactly, and rounded to the nearest `f64` at the end. Where that makes a
/// piece cross itself, at a neck thinner than an ulp, it is split there. So each can be clipped again.
///
/// # Errors
///
/// Fails if a piece still crosses itself after rounding, and so is no [`Polygon`].
pub fn weiler_atherton(subject: &Polygon, window: &Polygon) -> Result<Vec<Polygon>> {
    let mut pieces: Vec<Polygon> = Vec::new();
    for piece in trace(&[&subject.rings, &window.rings], Region::Overlap)? {
        repair(piece, 0, &mut pieces)?;
    }
    Ok(pieces)
}

/// The pieces of a region. Their points are rounded, so they may not be valid.
fn trace(polygons: &[&[Vec<Point>]], region: Region) -> Result<Vec<Polygon>> {
    let mut graph = Graph::default();
    sweep(polygons, region, |point, ending, starting| graph.add_node(point, ending, starting))?;
    Ok(graph.walk())
}

/// Adds `piece` if it is valid, and otherwise what it winds round, whose new crossings are rounded in their turn.
fn repair(mut piece: Polygon, round: i32, pieces: &mut Vec<Polygon>) -> Result<()> {
    let size: f64 = piece.outer().as_flattened().iter().fold(0.0, |most, c| c.abs().max(most));
    let step: f64 = (size.next_up() - size) * 2_f64.powi(round - FINE_ROUNDS);
    let snap = |c: f64| -> f64 {
        let c: f64 = if round < FINE_ROUNDS { c } else { c - c % step };
        if c.abs() < MIN_SIZE { 0.0 } else { c }
    };
    for ring in &mut piece.rings {
        *ring = without_repeats(ring.iter().map(|point| point.map(snap)).collect());
    }
    match Polygon::new(&piece.rings) {
        Ok(valid) => pieces.push(valid),
        Err(_) => {
            piece.rings.retain(|ring| ring.len() >= 3);
            for part in trace(&[&piece.rings], Region::Wound)? {
                repair(part, round + 1, pieces)?;
            }
        }
    }
    Ok(())
}

#[derive(Default)]
struct Graph {
    nodes: Vec<Point>,
    /// For each strand that bounds the overlap: the node that it leaves, and the strand to take next.
    from: Vec<usize>,
    next: Vec<Option<usize>>,
    /// The strands that border each connected piece. The least is always on its outer ring.
    pieces: DisjointSets,
}

impl Graph {
    fn add_node(&mut self, point: Point, ending: &[Strand], starting: &[Strand]) {
        for strand in starting {
            self.from.push(0);
            self.next.push(None);
            self.pieces.push();
            if let Some(below) = strand.below.filter(|_| strand.inside[0]) {
                self.join(strand.id, below);
            }
        }
        // Counter-clockwise round the node. A strand is walked with the overlap on its left.
        let around = starting.iter().map(|s| (s, s.inside[1])).chain(ending.iter().rev().map(|s| (s, s.inside[0])));
        let around: Vec<(usize, bool)> =
            around.filter(|(s, _)| s.inside[0] != s.inside[1]).map(|(s, leaves)| (s.id, leaves)).collect();
        for (i, &(strand, leaves)) in around.iter().enumerate() {
            if leaves {
                self.from[strand] = self.nodes.len();
            } else {
                let (onward, _) = around[(i + around.len() - 1) % around.len()];
                self.next[strand] = Some(onward);
                self.join(strand, onward);
            }
        }
        self.nodes.push(point);
    }

    fn join(&mut self, a: usize, b: usize) {
        self.pieces.join(a as u32, b as u32);
    }

    /// Uses up the strands that follow `first`. A walk that comes back to a node has gone round a hole that touches the
    /// rest. `place_in_path` has an entry for each node.
    fn loops_from(&mut self, first: usize, place_in_path: &mut [Option<usize>]) -> Vec<Vec<usize>> {
        let mut loops: Vec<Vec<usize>> = Vec::new();
        let mut path: Vec<usize> = Vec::new();
        let mut strand: usize = first;
        while let Some(next) = self.next[strand].take() {
            place_in_path[self.from[strand]] = Some(path.len());
            path.push(strand);
            if let Some(start) = place_in_path[self.from[next]] {
                for &passed in &path[start..] {
                    place_in_path[self.from[passed]] = None;
                }
                loops.push(path.split_off(start));
            }
            strand = next;
        }
        loops
    }

    fn walk(mut self) -> Vec<Polygon> {
        let mut pieces: BTreeMap<usize, Vec<Vec<Point>>> = BTreeMap::new();
        let mut place_in_path: Vec<Option<usize>> = vec![None; self.nodes.len()];
        for first in 0..self.next.len() {
            for strands in self.loops_from(first, &mut place_in_path) {
                let root = self.pieces.root(first as u32) as usize;
                let ring = without_repeats(strands.iter().map(|&strand| self.nodes[self.from[strand]]).collect());
                let rings = pieces.entry(root).or_insert_with(|| vec![Vec::new()]);
                if strands.contains(&root) {
                    rings[0] = ring;
                } else if ring.len() >= 3 {
                    rings.push(ring);
                }
            }
        }
        pieces.into_values().filter(|rings| rings[0].len() >= 3).map(|rings| Polygon { rings }).collect()
    }
}
