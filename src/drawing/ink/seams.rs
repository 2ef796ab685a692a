//! Drops the parts of a mark that have the same surface on both sides, by casting a ray to each side.

use super::mark::{Mark, Pen};
use crate::drawing::figure::Triangle;
use crate::drawing::segment::EdgeKind;
use crate::drawing::view::screen::{Facet, Screen, sides};
use glam::{DVec2, DVec3, DVec4};

/// How many tolerances the rays are from the mark.
const REACH: f64 = 4.0;
/// Faces that are within about half a degree are in one plane.
const FLAT_COSINE: f64 = 0.999_96;

#[derive(Default)]
pub(crate) struct Kept {
    /// The spans that are kept, as shares of the mark's length.
    pub(crate) spans: Vec<[f64; 2]>,
    pub(crate) joined_caps: Vec<[u32; 2]>,
}

/// `near` holds the numbers of the marks that may touch this one.
pub(crate) fn without_seams(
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
    let least: f64 = 4.0 * REACH * mark.screen_tolerance / mark.length();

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
    let is_on = |left: f64| left.abs() <= REACH * mark.screen_tolerance;
    let crosses: bool = !is_on(left_a) && !is_on(left_b) && left_a * left_b < 0.0;
    let crossing: f64 = a + (b - a) * left_a / (left_a - left_b);
    [(is_on(left_a), a), (is_on(left_b), b), (crosses, crossing)]
        .into_iter()
        .filter_map(|(meets, share)| meets.then_some(share))
}

/// Whether a hidden mark has the same surfaces on both sides, as the diagonal of a face that is there twice does.
pub(crate) fn is_hidden_seam(screen: &Screen, mark: &Mark) -> bool {
    let [start, end] = mark.segment.ends.map(|end| screen.view.point(end));
    let is_seam_at = |share: f64| {
        let point: DVec3 = start.lerp(end, share);
        let on_screen: DVec2 = screen.view.project(point);
        let through = |beside: DVec2| -> Vec<(u32, &Facet)> {
            let all = at_point(screen, beside).into_iter();
            all.filter(|(_, facet)| facet.plane.dot(point.extend(1.0)).abs() <= screen.view.tolerance).collect()
        };
        let [left, right] = beside(mark, on_screen).map(through);
        let all_go_on = |from: &[(u32, &Facet)], to: &[(u32, &Facet)]| {
            from.iter().all(|&one| to.iter().any(|&other| are_one_surface(screen, mark, on_screen, [one, other])))
        };
        !left.is_empty() && left.len() == right.len() && all_go_on(&left, &right) && all_go_on(&right, &left)
    };
    mark.pen == Pen::Hidden && mark.segment.kind == EdgeKind::Boundary && [0.47, 0.09, 0.93].into_iter().all(is_seam_at)
}

/// The triangles that are seen on the two sides of a point of the mark, if they are one surface.
fn seam_at<'a>(screen: &Screen<'a>, mark: &Mark, share: f64) -> Option<[&'a Triangle; 2]> {
    let [left, right] = beside(mark, mark.at(share));
    let pair: [(u32, &Facet); 2] = [nearest(screen, left)?, nearest(screen, right)?];
    let triangles: [&Triangle; 2] = pair.map(|(triangle, _)| &screen.figure.triangles[triangle as usize]);
    are_one_surface(screen, mark, mark.at(share), pair).then_some(triangles)
}

fn beside(mark: &Mark, point: DVec2) -> [DVec2; 2] {
    let aside: DVec2 = (mark.ends[1] - mark.ends[0]).normalize().perp() * REACH * mark.screen_tolerance;
    [point + aside, point - aside]
}

fn are_one_surface(screen: &Screen, mark: &Mark, point: DVec2, pair: [(u32, &Facet); 2]) -> bool {
    let [a, b] = pair.map(|(triangle, _)| &screen.figure.triangles[triangle as usize]);
    let [plane, other] = pair.map(|(_, facet)| facet.plane);
    let is_crack: bool = mark.segment.kind == EdgeKind::Boundary && a.instance == b.instance;
    let min_cosine: f64 = if is_crack { screen.figure.crease_cosine.clamp(0.5, FLAT_COSINE) } else { FLAT_COSINE };
    let step = |from: DVec4, to: DVec4| to.dot(screen.view.unproject(point, from).extend(1.0)).abs();
    let is_smooth: bool = plane.truncate().dot(other.truncate()) >= min_cosine
        && step(plane, other).max(step(other, plane)) <= REACH * screen.view.tolerance;
    is_smooth && a.material == b.material && a.cap.is_some() == b.cap.is_some()
}

/// The triangles that a line of sight passes through.
fn at_point<'s>(screen: &'s Screen, point: DVec2) -> Vec<(u32, &'s Facet)> {
    let holds = |facet: &Facet| {
        let on_screen = || sides(&facet.polygon).map(|ends| ends.map(|end| screen.view.project(end)));
        let turns = || on_screen().map(|[from, to]| (to - from).perp_dot(point - from));
        turns().all(|turn| turn >= 0.0) || turns().all(|turn| turn <= 0.0)
    };
    screen.near(&[point]).filter(|(_, facet)| holds(facet)).collect()
}

/// The triangle that is seen at a point. Among those in one plane, it is a cap, or else the first.
fn nearest<'s>(screen: &'s Screen, point: DVec2) -> Option<(u32, &'s Facet)> {
    let all: Vec<(u32, &Facet)> = at_point(screen, point);
    let hits = all.iter().map(|(_, facet)| screen.view.unproject(point, facet.plane));
    let front: DVec3 = hits.min_by(|a, b| a.z.total_cmp(&b.z))?;
    let level = all.into_iter().filter(|(_, facet)| facet.plane.dot(front.extend(1.0)).abs() <= screen.view.tolerance);
    level.min_by_key(|&(triangle, _)| (screen.figure.triangles[triangle as usize].cap.is_none(), triangle))
}
