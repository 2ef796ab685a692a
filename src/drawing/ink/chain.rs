//! Joins dashes end to end into polylines.

use super::mark::Dash;
use glam::DVec2;
use rstar::RTree;
use rstar::primitives::GeomWithData;

/// Ends that are within this many tolerances meet.
const REACH: f64 = 4.0;

/// The points at which dashes end.
struct Graph {
    points: Vec<DVec2>,
    /// For each point, the dashes that end there and are not yet drawn.
    waiting: Vec<Vec<usize>>,
    /// The two points of each dash.
    ends: Vec<[usize; 2]>,
}

/// Joins dashes into polylines. A polyline that is shorter than `speck` is dropped, unless it is a loop or has a whole
/// edge of something small.
pub(crate) fn join(dashes: &[Dash], speck: f64) -> Vec<Vec<DVec2>> {
    let mut graph = Graph::new(dashes);
    let all = 0..graph.points.len();
    let mut polylines: Vec<Vec<DVec2>> = Vec::new();
    // Starting where an odd number meet gives the fewest strokes. What is left after those is loops.
    for (start, needs_odd) in all.clone().map(|point| (point, true)).chain(all.map(|point| (point, false))) {
        while !graph.waiting[start].is_empty() && (!needs_odd || graph.waiting[start].len() % 2 == 1) {
            let (points, used) = graph.walk(start);
            let length: f64 = points.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
            let is_loop: bool = points.len() > 3 && points.first() == points.last();
            if length >= speck || is_loop || used.iter().any(|&dash| dashes[dash].is_whole) {
                polylines.push(straightened(
                    &points,
                    used.iter().map(|&dash| dashes[dash].screen_tolerance).fold(f64::MAX, f64::min),
                ));
            }
        }
    }
    polylines
}

impl Graph {
    fn new(dashes: &[Dash]) -> Self {
        let all_ends: Vec<DVec2> = dashes.iter().flat_map(|dash| dash.ends).collect();
        let tree = RTree::bulk_load(
            all_ends.iter().enumerate().map(|(end, point)| GeomWithData::new(point.to_array(), end)).collect(),
        );
        let mut graph = Self { points: Vec::new(), waiting: Vec::new(), ends: Vec::new() };
        let mut numbers: Vec<Option<usize>> = vec![None; all_ends.len()];
        for (dash, Dash { ends, screen_tolerance, .. }) in dashes.iter().enumerate() {
            // The two ends of a dash must stay apart, however small it is.
            let reach: f64 = (REACH * screen_tolerance).min(ends[0].distance(ends[1]) / 2.5);
            let points: [usize; 2] = [0, 1].map(|k| {
                let point: usize = numbers[2 * dash + k].unwrap_or(graph.points.len());
                if point == graph.points.len() {
                    graph.points.push(ends[k]);
                    graph.waiting.push(Vec::new());
                    for other in tree.locate_within_distance(ends[k].into(), reach * reach) {
                        numbers[other.data].get_or_insert(point);
                    }
                }
                point
            });
            graph.ends.push(points);
            for point in points.into_iter().filter(|_| points[0] != points[1]) {
                graph.waiting[point].push(dash);
            }
        }
        graph
    }

    /// Draws from a point for as long as it can, as straight as it can. Returns the points and the dashes.
    fn walk(&mut self, mut at: usize) -> (Vec<DVec2>, Vec<usize>) {
        let mut points: Vec<DVec2> = vec![self.points[at]];
        let mut used: Vec<usize> = Vec::new();
        let mut heading = DVec2::ZERO;
        loop {
            let other_end = |dash: usize| self.ends[dash][usize::from(self.ends[dash][0] == at)];
            let heading_of = |dash: usize| (self.points[other_end(dash)] - self.points[at]).normalize_or_zero();
            let straightest = self.waiting[at]
                .iter()
                .max_by(|&&a, &&b| heading.dot(heading_of(a)).total_cmp(&heading.dot(heading_of(b))));
            let Some(&dash) = straightest else { return (points, used) };
            heading = heading_of(dash);
            at = other_end(dash);
            for point in self.ends[dash] {
                self.waiting[point].retain(|&other| other != dash);
            }
            points.push(self.points[at]);
            used.push(dash);
        }
    }
}

/// Drops the points in the middle of a straight run.
fn straightened(points: &[DVec2], screen_tolerance: f64) -> Vec<DVec2> {
    let mut kept: Vec<DVec2> = vec![points[0]];
    // A run keeps the direction of its first dash, so that a gentle curve cannot creep away from it.
    let mut direction: DVec2 = (points[1] - points[0]).normalize_or_zero();
    for pair in points.windows(2).skip(1) {
        let start: DVec2 = kept[kept.len() - 1];
        let step: DVec2 = pair[1] - pair[0];
        if direction.perp_dot(pair[1] - start).abs() > screen_tolerance.min(step.length() / 8.0)
            || direction.dot(step) <= 0.0
        {
            kept.push(pair[0]);
            direction = step.normalize_or_zero();
        }
    }
    kept.extend(points.last());
    kept
}
