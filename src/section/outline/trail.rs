//! Trails: paths along the rim, which remember the way that the surface runs.

use crate::section::cut::band::Owner;
use crate::section::geometry::chain::{Edge, Path};
use crate::section::geometry::points::Points;
use rustc_hash::FxHashMap;

/// Two trails between the same points are copies of each other if the area between them is under this
/// share of their distance squared. The second is for a single face that is warped, and split another way.
const THIN: f64 = 1e-4;
const THIN_IN_ONE_FACE: f64 = 0.1;
/// A path turns back on itself where the cosine of its turn is less than this.
const FOLD: f64 = -0.9;

#[derive(Clone, Debug)]
pub(crate) struct Trail {
    /// A loop repeats its first point at the end.
    pub(crate) points: Path,
    /// The lengths of surface that are wound the way of `points`, and the other way.
    pub(crate) along: f64,
    pub(crate) against: f64,
    pub(crate) owner: Owner,
    /// Whether part of the trail runs through the cap of an earlier plane.
    pub(crate) crosses_cap: bool,
}

impl Trail {
    pub(crate) fn segment([from, to]: Edge, owner: Owner, crosses_cap: bool, points: &Points) -> Self {
        Self { points: vec![from, to], along: points.distance(from, to), against: 0.0, owner, crosses_cap }
    }

    /// All of `trails` in turn, with a straight step wherever one does not start at the end of the last.
    pub(crate) fn concatenate(trails: impl IntoIterator<Item = Self>) -> Option<Self> {
        trails.into_iter().reduce(|mut whole, next| {
            let repeats = whole.ends()[1] == next.ends()[0];
            whole.points.extend(&next.points[usize::from(repeats)..]);
            whole.add_evidence(&next);
            whole
        })
    }

    /// Counts the surface of another trail that runs the same way as part of this one.
    pub(crate) fn add_evidence(&mut self, other: &Self) {
        self.along += other.along;
        self.against += other.against;
        self.crosses_cap |= other.crosses_cap;
    }

    pub(crate) fn ends(&self) -> [usize; 2] {
        [self.points[0], self.points[self.points.len() - 1]]
    }

    /// The point next to the start (0) or the end (1).
    pub(crate) fn next_to(&self, end: usize) -> usize {
        self.points[if end == 0 { 1 } else { self.points.len() - 2 }]
    }

    pub(crate) fn is_loop(&self) -> bool {
        self.ends()[0] == self.ends()[1]
    }

    /// A number from 1, if all of the surface runs the trail's way, to -1, if none does.
    pub(crate) fn agreement(&self) -> f64 {
        (self.along - self.against) / (self.along + self.against)
    }

    pub(crate) fn reversed(mut self) -> Self {
        self.points.reverse();
        Self { along: self.against, against: self.along, ..self }
    }

    /// A copy that starts at this one's start (0) or end (1).
    pub(crate) fn leaving_from(&self, end: usize) -> Self {
        if end == 0 { self.clone() } else { self.clone().reversed() }
    }

    /// Whether `other` runs between the same two points, in either direction, with next to nothing between them.
    pub(crate) fn lies_along(&self, other: &Self, points: &Points) -> bool {
        let [start, end] = self.ends();
        let sign: f64 = match other.ends() {
            ends if ends == [start, end] => 1.0,
            ends if ends == [end, start] => -1.0,
            _ => return false,
        };
        let between = points.area(&self.points) - sign * points.area(&other.points);
        let is_one_face = self.points.len().max(other.points.len()) <= 3;
        between.abs() < if is_one_face { THIN_IN_ONE_FACE } else { THIN } * points.distance(start, end).powi(2)
    }
}

/// A trail's number, and 0 for its start or 1 for its end.
pub(crate) type End = (usize, usize);

/// The ends that are at each point.
pub(crate) fn ends_by_point(trails: &[Trail]) -> FxHashMap<usize, Vec<End>> {
    let mut ends: FxHashMap<usize, Vec<End>> = FxHashMap::default();
    for (number, trail) in trails.iter().enumerate() {
        for (end, point) in trail.ends().into_iter().enumerate() {
            ends.entry(point).or_default().push((number, end));
        }
    }
    ends
}

/// Joins trails wherever just two meet and do not fold back, whichever way they run.
/// Each result runs the way that most of its surface does.
pub(crate) fn join(trails: &[Trail], points: &Points) -> Vec<Trail> {
    let ends = ends_by_point(trails);
    let onward = |(number, end): End| -> Option<End> {
        let point = trails[number].ends()[end];
        let &[a, b] = &ends[&point][..] else { return None };
        let [u, v] =
            [a, b].map(|(n, end)| (points.flat(trails[n].next_to(end)) - points.flat(point)).normalize_or_zero());
        (-u.dot(v) >= FOLD).then_some(if a == (number, end) { b } else { a })
    };

    // Walks start at the free ends. What they leave are loops, which can start anywhere.
    let all_ends = (0..trails.len()).flat_map(|number| [(number, 0), (number, 1)]);
    let starts = all_ends.filter(|&end| onward(end).is_none()).chain((0..trails.len()).map(|number| (number, 0)));
    let mut is_used: Vec<bool> = vec![false; trails.len()];
    let mut joined: Vec<Trail> = Vec::new();
    for start in starts {
        let walk = std::iter::successors(Some(start), |&(number, end)| onward((number, 1 - end)))
            .take_while(|&(number, _)| !std::mem::replace(&mut is_used[number], true));
        if let Some(trail) = Trail::concatenate(walk.map(|(number, end)| trails[number].leaving_from(end))) {
            joined.push(if trail.against > trail.along { trail.reversed() } else { trail });
        }
    }
    joined
}
