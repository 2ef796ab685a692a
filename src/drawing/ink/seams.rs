//! Drops the parts of a mark that have the same surface on both sides, by casting a ray to each side.

use super::{Mark, Pen};
use crate::drawing::EdgeKind;
use crate::drawing::figure::Triangle;
use crate::drawing::screen::{Facet, Screen, sides};
use glam::{DVec2, DVec3};

/// How many tolerances the rays are from the mark.
const REACH: f64 = 4.0;
/// Faces that are within about half a degree are in one plane.
const FLAT_COSINE: f64 = 0.999_96;

#[derive(Default)]
pub(super) struct Kept {
    /// As shares of the mark's length.
    pub(super) spans: Vec<[f64; 2]>,
    pub(super) joined_caps: Vec<[u32; 2]>,
}

/// `near` holds the numbers of the marks that may touch this one.
pub(super) fn without_seams(
    screen: &Screen,
    marks: &[Mark],
    number: usize,
    near: &[usize],
    spans: Vec<[f64; 2]>,
) -> Kept {
    let mark: &Mark = &marks[number];
    if mark.pen == Pen::Hidden || spans.is_empty() {
        return Kept { spans, ..Kept::default() };
    }
    // What is seen beside the mark changes only where another visible one meets it.
    let others = near.iter().map(|&other| &marks[other]).filter(|other| other.pen != Pen::Hidden);
    let mut stops: Vec<f64> = others.flat_map(|other| meetings(mark, other)).collect();
    stops.sort_by(f64::total_cmp);
    let least: f64 = 4.0 * REACH * mark.blur / mark.length();

    let mut kept = Kept::default();
    for [mut start, end] in spans {
        let first: usize = stops.partition_point(|&stop| stop <= start);
        for stop in stops[first..].iter().copied().take_while(|&stop| stop < end - least).chain([end]) {
            if stop < end && stop - start <= least {
                continue;
            }
            match (seam_at(screen, mark, start.midpoint(stop)), kept.spans.last_mut()) {
                (Some([a, b]), _) if a.cap.is_some() && a.instance != b.instance => {
                    kept.joined_caps.push([a.instance.min(b.instance), a.instance.max(b.instance)]);
                }
                (Some(_), _) => {}
                (None, Some(last)) if last[1] == start => last[1] = stop,
                (None, _) => kept.spans.push([start, stop]),
            }
            start = stop;
        }
    }
    kept
}

/// Where another mark ends on this one, or crosses it.
fn meetings(mark: &Mark, other: &Mark) -> impl Iterator<Item = f64> {
    let [(a, left_a), (b, left_b)] = other.ends.map(|end| mark.locate(end));
    let is_on = |left: f64| left.abs() <= REACH * mark.blur;
    let crosses: bool = !is_on(left_a) && !is_on(left_b) && left_a * left_b < 0.0;
    let crossing: f64 = a + (b - a) * left_a / (left_a - left_b);
    [(is_on(left_a), a), (is_on(left_b), b), (crosses, crossing)]
        .into_iter()
        .filter_map(|(meets, share)| meets.then_some(share))
}

/// The triangles on the two sides of a point of the mark, if they are one surface.
fn seam_at<'a>(screen: &Screen<'a>, mark: &Mark, share: f64) -> Option<[&'a Triangle; 2]> {
    let point: DVec2 = mark.at(share);
    let aside: DVec2 = (mark.ends[1] - mark.ends[0]).normalize().perp() * REACH * mark.blur;
    let (left, right) = (nearest(screen, point + aside)?, nearest(screen, point - aside)?);
    let [a, b] = [left, right].map(|triangle| &screen.figure.triangles[triangle as usize]);
    let [plane, other] = [screen.facet(left)?.plane, screen.facet(right)?.plane];

    let is_crack: bool = mark.segment.kind == EdgeKind::Boundary && a.instance == b.instance;
    let least_cosine: f64 = if is_crack { screen.figure.crease_cosine.clamp(0.5, FLAT_COSINE) } else { FLAT_COSINE };
    let step = |from, to: glam::DVec4| to.dot(screen.view.unproject(point, from).extend(1.0)).abs();
    let is_smooth: bool = plane.truncate().dot(other.truncate()) >= least_cosine
        && step(plane, other).max(step(other, plane)) <= REACH * screen.view.tolerance;
    (is_smooth && a.material == b.material && a.cap.is_some() == b.cap.is_some()).then_some([a, b])
}

/// The triangle that is seen at a point. Among those in one plane, it is a cap, or else the first.
fn nearest(screen: &Screen, point: DVec2) -> Option<u32> {
    let holds = |facet: &Facet| {
        let turns = || {
            sides(&facet.polygon)
                .map(|ends| ends.map(|end| screen.view.project(end)))
                .map(|[from, to]| (to - from).perp_dot(point - from))
        };
        turns().all(|turn| turn >= 0.0) || turns().all(|turn| turn <= 0.0)
    };
    let hit_of =
        |(triangle, facet): (u32, &Facet)| holds(facet).then(|| (triangle, screen.view.unproject(point, facet.plane)));
    let hits: Vec<(u32, DVec3)> = screen.near(&[point]).filter_map(hit_of).collect();
    let &(_, front) = hits.iter().min_by(|a, b| a.1.z.total_cmp(&b.1.z))?;
    let is_level = |&triangle: &u32| {
        screen.facet(triangle).is_some_and(|facet| facet.plane.dot(front.extend(1.0)).abs() <= screen.view.tolerance)
    };
    let level = hits.iter().map(|&(triangle, _)| triangle).filter(is_level);
    level.min_by_key(|&triangle| (screen.figure.triangles[triangle as usize].cap.is_none(), triangle))
}
