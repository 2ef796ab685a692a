//! A minimum-weight matching, by heuristics, of the ends of open trails, so that the bridges between them are short in
//! total.
//!
//! The nearest ends are paired first. Then two pairs swap partners wherever that costs less (2-opt). Only near
//! neighbours are ever compared, so the time grows as n log n.

use super::trail::Trail;
use crate::section::geometry::points::Points;
use rstar::RTree;
use rstar::primitives::GeomWithData;

/// How many of its nearest ends each end is compared with.
const NEIGHBOURS: usize = 8;
/// Each round pairs ends whose neighbours were all taken in the last.
const ROUNDS: usize = 8;
/// The most passes that swap partners.
const SWEEPS: usize = 16;
/// A bridge from one connected surface to another costs this many times its width.
const BETWEEN_SOLIDS: f64 = 3.0;

/// Returns the partner of each end. End `2 * n` is the start of trail `n`, and `2 * n + 1` is its end.
pub(crate) fn partners(trails: &[Trail], points: &Points) -> Vec<usize> {
    let lengths: Vec<f64> = trails.iter().map(|trail| points.length(&trail.points)).collect();
    let ends = Ends { trails, points, lengths };
    let mut partners: Vec<Option<usize>> = vec![None; 2 * trails.len()];
    let mut candidates: Vec<[usize; 2]> = Vec::new();
    for _ in 0..ROUNDS {
        let free: Vec<usize> = (0..partners.len()).filter(|&end| partners[end].is_none()).collect();
        for [a, b] in ends.cheapest_pairs(free) {
            if partners[a].is_none() && partners[b].is_none() {
                (partners[a], partners[b]) = (Some(b), Some(a));
            }
            candidates.push([a, b]);
        }
    }
    let mut partners: Vec<usize> = close_the_rest(partners);
    for _ in 0..SWEEPS {
        if !ends.improve(&mut partners, &candidates) {
            break;
        }
    }
    partners
}

/// Pairs each end that is still free with the one at the far end of its own run of trails.
fn close_the_rest(mut partners: Vec<Option<usize>>) -> Vec<usize> {
    for end in 0..partners.len() {
        if partners[end].is_none() {
            let mut far: usize = end ^ 1;
            while let Some(next) = partners[far] {
                far = next ^ 1;
            }
            (partners[end], partners[far]) = (Some(far), Some(end));
        }
    }
    partners.into_iter().flatten().collect()
}

struct Ends<'a> {
    trails: &'a [Trail],
    points: &'a Points,
    lengths: Vec<f64>,
}

impl Ends<'_> {
    fn point(&self, end: usize) -> usize {
        self.trails[end / 2].ends()[end % 2]
    }

    fn cost(&self, a: usize, b: usize) -> f64 {
        let width = self.points.distance(self.point(a), self.point(b));
        let [first, second] = [a / 2, b / 2];
        let is_one_solid = self.trails[first].owner.solid == self.trails[second].owner.solid;
        let width = if is_one_solid { width } else { BETWEEN_SOLIDS * width };
        if first == second {
            // Of equal choices, a fin closes on itself, and stays out of the loop that it is joined to.
            0.99 * width
        } else if a % 2 == b % 2 {
            // One of the two trails would have to be wound the wrong way. A short trail often is.
            let certainty = self.trails[first].agreement().min(self.trails[second].agreement());
            let shorter = self.lengths[first].min(self.lengths[second]);
            width + certainty * (3.0 * width + 1e-9 * shorter).min(0.5 * shorter)
        } else {
            width
        }
    }

    /// Pairs each of `ends` with its nearest others and with the other end of its own trail. The cheapest pairs come
    /// first.
    fn cheapest_pairs(&self, mut ends: Vec<usize>) -> Vec<[usize; 2]> {
        let place = |end: usize| -> [f64; 2] { self.points.flat(self.point(end)).into() };
        let mut pairs: Vec<[usize; 2]> = ends.iter().map(|&end| [end & !1, end | 1]).collect();
        let mut findable: Vec<GeomWithData<[f64; 2], usize>> = Vec::new();
        ends.sort_by_key(|&end| (self.point(end), end % 2));
        for crowd in ends.chunk_by(|&a, &b| self.point(a) == self.point(b)) {
            // A search among thousands of ends in one place would visit them all, so those are paired here.
            pairs.extend(crowd.iter().zip(crowd.iter().rev()).take(crowd.len() / 2).map(|(&a, &b)| [a, b]));
            findable.extend(crowd.iter().take(NEIGHBOURS / 2).map(|&end| GeomWithData::new(place(end), end)));
        }
        let tree: RTree<GeomWithData<[f64; 2], usize>> = RTree::bulk_load(findable);
        for end in tree.iter().map(|found| found.data) {
            let others = tree.nearest_neighbor_iter(place(end)).map(|found| found.data).filter(|&other| other != end);
            pairs.extend(others.take(NEIGHBOURS).map(|other| [end.min(other), end.max(other)]));
        }
        // Costs are not negative, so their bits sort as they do.
        pairs.sort_by_cached_key(|&[a, b]| (self.cost(a, b).to_bits(), a, b));
        pairs.dedup();
        pairs
    }

    /// Makes each candidate a pair if that costs less, with their old partners as another. Returns whether any pair
    /// changed.
    fn improve(&self, partners: &mut [usize], candidates: &[[usize; 2]]) -> bool {
        let mut has_changed = false;
        for &[a, b] in candidates {
            let c = partners[a];
            let d = partners[b];
            if c != b && self.cost(a, b) + self.cost(c, d) < self.cost(a, c) + self.cost(b, d) {
                (partners[a], partners[b]) = (b, a);
                (partners[c], partners[d]) = (d, c);
                has_changed = true;
            }
        }
        has_changed
    }
}
