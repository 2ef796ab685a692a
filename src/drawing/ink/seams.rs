//! Drops the parts of marks that are seams: lines in a surface that goes on across them, in the same materials.
//!
//! Where faces overlap in one plane, all of them count, so nothing depends on the order of the triangles.

use super::mark::{Mark, Pen};
use super::probes::{Hit, Hits, Probe, REACH};
use crate::drawing::figure::{Figure, Triangle};
use crate::drawing::segment::EdgeKind;
use crate::drawing::view::space::View;
use glam::{DVec2, DVec3};
use rayon::prelude::*;

/// A hidden mark is probed at these shares of its length, and is a seam only if it is one at all of them.
const HIDDEN_PROBES: [f64; 3] = [0.09, 0.47, 0.93];

/// What is left of one mark.
#[derive(Default)]
pub(crate) struct Kept {
    /// The spans that are no seam, in order and as shares of the mark's length.
    pub(crate) spans: Vec<[f64; 2]>,
    pub(crate) joined_caps: Vec<[u32; 2]>,
}

/// Takes the seams out of each mark. `neighbours` lists, for each mark, the others that may touch it.
pub(crate) fn without_seams(figure: &Figure, view: &View, marks: &[Mark], neighbours: &[Vec<usize>]) -> Vec<Kept> {
    let stops: Vec<Vec<f64>> =
        marks.par_iter().zip(neighbours).map(|(mark, near)| stops_of(mark, marks, near)).collect();
    let mut probes: Vec<Probe> = Vec::new();
    let mut first_probes: Vec<usize> = Vec::new();
    for (mark, stops) in marks.iter().zip(&stops) {
        first_probes.push(probes.len());
        let middles = stops.windows(2).map(|pair| pair[0].midpoint(pair[1]));
        let of_hidden = HIDDEN_PROBES.into_iter().filter(|_| may_be_hidden_seam(mark));
        probes.extend(middles.chain(of_hidden).map(|share| Probe::new(view, mark, share)));
    }
    let hits: Hits = Hits::find(figure, view, &probes);

    let of_mark = |((mark, stops), first): ((&Mark, Vec<f64>), usize)| {
        let judge = Judge { figure, view, mark };
        let mut kept = Kept::default();
        if mark.pen == Pen::Hidden {
            let mut own = first..first + HIDDEN_PROBES.len();
            let is_seam: bool = may_be_hidden_seam(mark) && own.all(|probe| judge.all_go_on(hits.of(probe)));
            kept.spans.extend((!is_seam).then_some([0.0, 1.0]));
        }
        for (probe, pair) in (first..).zip(stops.windows(2)) {
            match (judge.seam_at(&probes[probe], hits.of(probe)), kept.spans.last_mut()) {
                (Some(joined_caps), _) => kept.joined_caps.extend(joined_caps),
                (None, Some(last)) if last[1] == pair[0] => last[1] = pair[1],
                (None, _) => kept.spans.push([pair[0], pair[1]]),
            }
        }
        kept
    };
    marks.par_iter().zip(stops).zip(first_probes).map(of_mark).collect()
}

fn may_be_hidden_seam(mark: &Mark) -> bool {
    mark.pen == Pen::Hidden && mark.segment.kind == EdgeKind::Boundary
}

/// Divides a visible mark where another meets it, since only there can what is seen beside it change.
fn stops_of(mark: &Mark, marks: &[Mark], near: &[usize]) -> Vec<f64> {
    if mark.pen == Pen::Hidden {
        return Vec::new();
    }
    let min_step: f64 = 4.0 * REACH * mark.screen_tolerance / mark.length();
    let others = near.iter().map(|&other| &marks[other]).filter(|other| other.pen != Pen::Hidden);
    let within = others.flat_map(|other| meetings(mark, other)).filter(|&stop| 0.0 < stop && stop < 1.0 - min_step);
    let mut stops: Vec<f64> = within.chain([0.0]).collect();
    stops.sort_by(f64::total_cmp);
    stops.dedup_by(|next, last| *next - *last <= min_step);
    stops.push(1.0);
    stops
}

/// Where another mark ends on this one, or crosses it.
fn meetings(mark: &Mark, other: &Mark) -> impl Iterator<Item = f64> {
    let [(a, left_a), (b, left_b)] = other.ends.map(|end| mark.locate(end));
    let is_on = |left: f64| left.abs() <= REACH * mark.screen_tolerance;
    let crosses: bool = !is_on(left_a) && !is_on(left_b) && left_a * left_b < 0.0;
    let crossing: f64 = a + (b - a) * left_a / (left_a - left_b);
    [(is_on(left_a), a), (is_on(left_b), b), (crosses, crossing)]
        .into_iter()
        .filter_map(|(meets, share)| meets.then_some(share))
}

/// Compares the surfaces on the two sides of one mark.
struct Judge<'a> {
    figure: &'a Figure,
    view: &'a View,
    mark: &'a Mark,
}

impl Judge<'_> {
    fn triangle(&self, hit: &Hit) -> &Triangle {
        &self.figure.triangles[hit.triangle as usize]
    }

    /// Returns `None` if the mark is no seam at a probe, and otherwise the pairs of instances whose caps it parts.
    fn seam_at(&self, probe: &Probe, sides: [&[Hit]; 2]) -> Option<Vec<[u32; 2]>> {
        if sides.iter().any(|hits| hits.is_empty()) {
            return None;
        }
        let [left, right] = [0, 1].map(|side| self.visible(probe.point, probe.beside[side], sides[side]));
        // A surface that goes on under another, as a floor does under a ramp, is not cracked there.
        let is_one_sheet: bool = left.len() == sides[0].len() && right.len() == sides[1].len();
        if !self.match_up([&left, &right], is_one_sheet) {
            return None;
        }
        let pairs = left.iter().flat_map(|a| right.iter().map(move |b| [a, b].map(|hit| self.triangle(hit))));
        let caps = pairs.filter(|[a, b]| a.cap.is_some() && a.material == b.material && a.instance != b.instance);
        Some(caps.map(|[a, b]| [a.instance.min(b.instance), a.instance.max(b.instance)]).collect())
    }

    /// Whether the same surfaces pass through a probe on both sides, as at the diagonal of a face that is there twice.
    fn all_go_on(&self, [left, right]: [&[Hit]; 2]) -> bool {
        !left.is_empty() && left.len() == right.len() && self.match_up([left, right], true)
    }

    /// The hits that are seen on one side of a point: those in the front plane, and of those only the caps, if any.
    fn visible(&self, point: DVec3, beside: DVec2, hits: &[Hit]) -> Vec<Hit> {
        let depth = |hit: &Hit| self.view.unproject(beside, hit.plane).z;
        let Some(nearest) = hits.iter().min_by(|a, b| depth(a).total_cmp(&depth(b))) else { return Vec::new() };
        // So close to the mark, a shallow ramp is level with its floor. Its slope tells that it is in front.
        let steepness: f64 = nearest.plane.truncate().dot(self.view.view_ray(point).normalize()).abs();
        let level = hits.iter().filter(|hit| (depth(hit) - depth(nearest)) * steepness <= 2.0 * self.view.tolerance);
        let slope = |hit: &Hit| depth(hit) - self.view.unproject(self.view.project(point), hit.plane).z;
        let front: &Hit = level.clone().min_by(|a, b| slope(a).total_cmp(&slope(b))).unwrap_or(nearest);
        let mut seen: Vec<Hit> = level.filter(|hit| self.are_parallel(front, hit, 0.0)).copied().collect();
        if seen.iter().any(|hit| self.triangle(hit).cap.is_some()) {
            seen.retain(|hit| self.triangle(hit).cap.is_some());
        }
        seen
    }

    /// Whether each hit on either side goes on in one on the other.
    fn match_up(&self, [left, right]: [&[Hit]; 2], may_be_a_crack: bool) -> bool {
        let is_crack: bool = may_be_a_crack && self.is_torn();
        let goes_on = |one: &Hit, other: &Hit| {
            let [a, b] = [one, other].map(|hit| self.triangle(hit));
            let bend: f64 = if is_crack && a.instance == b.instance { self.figure.crease_angle.min(1.0) } else { 0.0 };
            a.material == b.material && a.cap.is_some() == b.cap.is_some() && self.are_parallel(one, other, bend)
        };
        let all_go_on = |from: &[Hit], to: &[Hit]| from.iter().all(|one| to.iter().any(|other| goes_on(one, other)));
        all_go_on(left, right) && all_go_on(right, left)
    }

    /// Whether the mark's edge may be there only because the mesh has a crack, or a sliver that fills one.
    fn is_torn(&self) -> bool {
        let is_sliver = |&face: &u32| self.figure.normal_error(&self.figure.triangles[face as usize]) > 0.5;
        let edge = self.figure.edges.get(self.mark.segment.edge as usize);
        self.mark.segment.kind == EdgeKind::Boundary || edge.is_some_and(|edge| edge.faces.iter().any(is_sliver))
    }

    /// Whether the angle between two hits is at most `bend`, as far as the tolerance can tell.
    fn are_parallel(&self, a: &Hit, b: &Hit, bend: f64) -> bool {
        const MAX_ERROR: f64 = 0.25;
        let [first, second] = [a, b].map(|hit| hit.plane.truncate());
        let error: f64 = [a, b].map(|hit| self.figure.normal_error(self.triangle(hit))).iter().sum();
        first.cross(second).length().atan2(first.dot(second)) <= bend + (2.0 * error).min(MAX_ERROR)
    }
}
