//! Finds the loops in a connected part of the rim that is not closed and consistently wound.
//!
//! Direction proves little there, so the part is taken as a planar graph. Its trails divide the plane into cells, and
//! the loops run round the cells that hold material.

use super::loops::{self, direction};
use super::trail::{self, End, Trail, ends_by_point};
use crate::math::ring::edges;
use crate::section::geometry::chain::{Edge, undirected};
use crate::section::geometry::points::Points;
use rustc_hash::FxHashMap;

/// A cell is a cavity if its walls agree this well that it is. An inner wall can face either way, so
/// a cell that borders the outside needs more proof.
const CAVITY_AGREEMENT: f64 = -0.3;
const OUTER_CAVITY_AGREEMENT: f64 = -0.9;
/// A further trail is compared with at most this many others between the same two points.
const MAX_ROUTES: usize = 8;

/// Returns the loops, and the trails that are no part of one. Repeats and inner walls are dropped.
pub(crate) fn simplify(trails: Vec<Trail>, points: &Points) -> Vec<Trail> {
    let trails: Vec<Trail> = trail::join(&merge_repeats(trails, points), points);
    let (core, mut result) = split_off_dead_ends(trails);
    let cells = Cells::new(&core, points);
    let mut boundary: Vec<Trail> = Vec::new();
    for (number, trail) in core.iter().enumerate() {
        match [0, 1].map(|end| cells.is_filled((number, end))) {
            [true, false] => boundary.push(trail.leaving_from(0)),
            [false, true] => boundary.push(trail.leaving_from(1)),
            [false, false] => result.push(trail.clone()),
            [true, true] => {}
        }
    }
    result.extend(loops::loops(&boundary, points));
    result
}

fn merge_repeats(trails: Vec<Trail>, points: &Points) -> Vec<Trail> {
    let mut distinct: Vec<Trail> = Vec::new();
    let mut routes: FxHashMap<Edge, Vec<usize>> = FxHashMap::default();
    for trail in trails {
        let known: &mut Vec<usize> = routes.entry(undirected(trail.ends())).or_default();
        if let Some(&first) = known.iter().take(MAX_ROUTES).find(|&&n| distinct[n].lies_along(&trail, points)) {
            let aligned = if distinct[first].ends() == trail.ends() { trail } else { trail.reversed() };
            distinct[first].add_evidence(&aligned);
        } else {
            known.push(distinct.len());
            distinct.push(trail);
        }
    }
    distinct
}

/// The trails that lie on a loop or between two, and the rest.
fn split_off_dead_ends(trails: Vec<Trail>) -> (Vec<Trail>, Vec<Trail>) {
    let ends = ends_by_point(&trails);
    let mut degrees: FxHashMap<usize, usize> = ends.iter().map(|(&point, ends)| (point, ends.len())).collect();
    let mut tips: Vec<usize> = trails.iter().flat_map(Trail::ends).filter(|point| degrees[point] == 1).collect();
    let mut is_dead_end: Vec<bool> = vec![false; trails.len()];
    while let Some(tip) = tips.pop() {
        let Some(&(number, end)) = ends[&tip].iter().find(|(number, _)| !is_dead_end[*number]) else { continue };
        is_dead_end[number] = true;
        let root = trails[number].ends()[1 - end];
        if let Some(degree) = degrees.get_mut(&root) {
            *degree -= 1;
            if *degree == 1 {
                tips.push(root);
            }
        }
    }
    let mut core: Vec<Trail> = Vec::new();
    let mut dead_ends: Vec<Trail> = Vec::new();
    for (trail, is_dead_end) in trails.into_iter().zip(is_dead_end) {
        if is_dead_end {
            dead_ends.push(trail);
        } else {
            core.push(trail);
        }
    }
    (core, dead_ends)
}

struct Cells {
    /// The cell on the left of each trail, as it is walked from its start and from its end.
    on_left: Vec<[Option<usize>; 2]>,
    is_filled: Vec<bool>,
}

impl Cells {
    fn new(trails: &[Trail], points: &Points) -> Self {
        let mut clockwise: FxHashMap<End, End> = FxHashMap::default();
        for mut ends in ends_by_point(trails).into_values() {
            ends.sort_by_cached_key(|&(number, end)| direction(&trails[number], end, points));
            clockwise.extend(edges(&ends).map(|(before, after)| (after, before)));
        }

        let mut on_left: Vec<[Option<usize>; 2]> = vec![[None; 2]; trails.len()];
        let mut borders: Vec<Trail> = Vec::new();
        for start in (0..trails.len()).flat_map(|number| [(number, 0), (number, 1)]) {
            let walk = std::iter::successors(Some(start), |&(number, end)| Some(clockwise[&(number, 1 - end)]))
                .take_while(|&(number, end)| {
                    let is_new = on_left[number][end].is_none();
                    on_left[number][end].get_or_insert(borders.len());
                    is_new
                });
            let border = Trail::concatenate(walk.map(|(number, end)| trails[number].leaving_from(end)));
            borders.extend(border);
        }

        // The border of the outside runs clockwise, and tells whether the whole part is inside out.
        let areas: Vec<f64> = borders.iter().map(|border| points.area(&border.points)).collect();
        let outside: Option<usize> = (0..areas.len()).min_by(|&a, &b| areas[a].total_cmp(&areas[b]));
        let sign: f64 = outside.map_or(1.0, |cell| -borders[cell].agreement().signum());
        let mut thresholds: Vec<f64> = vec![CAVITY_AGREEMENT; borders.len()];
        for &cell in on_left.iter().filter(|cells| cells.contains(&outside)).flatten().flatten() {
            thresholds[cell] = OUTER_CAVITY_AGREEMENT;
        }
        let is_filled = |cell: usize| Some(cell) != outside && sign * borders[cell].agreement() > thresholds[cell];
        Self { on_left, is_filled: (0..borders.len()).map(is_filled).collect() }
    }

    fn is_filled(&self, (number, end): End) -> bool {
        self.on_left[number][end].is_some_and(|cell| self.is_filled[cell])
    }
}
