//! Finds visible segments on the CPU, by a method that is written to be read.
//!
//! The reference clips nothing. It marks each place where an edge crosses a triangle's side or plane, and casts a ray
//! at each stretch between two marks.

use super::figure::{Edge, Figure};
use super::polygon::sides;
use super::segment::Segment;
use super::view::camera::Camera;
use super::view::facet::Facet;
use super::view::screen::{Screen, bounds};
use super::view::selection::is_drawn;
use super::view::space::View;
use crate::error::Result;
use crate::section::geometry::points::widen;
use glam::{DVec2, DVec3, DVec4};
use rayon::prelude::*;

/// Finds the segments that a [`Tracer`](crate::drawing::Tracer) gives, in `f64` and with no GPU.
///
/// # Errors
///
/// Fails if the camera is not valid, as when its direction is zero or a number of it is not finite.
pub fn reference(figure: &Figure, camera: &Camera) -> Result<Vec<Segment>> {
    let screen = Screen::new(figure, camera)?;
    Ok((0..figure.edges.len() as u32).into_par_iter().flat_map_iter(|edge| segments_of(&screen, edge)).collect())
}

pub(crate) fn segments_of(screen: &Screen, number: u32) -> Vec<Segment> {
    let figure: &Figure = screen.figure;
    let edge: &Edge = &figure.edges[number as usize];
    let Some(line) = Line::new(screen, edge).filter(|_| is_drawn(&screen.view, figure, edge, [1.0; 2])) else {
        return Vec::new();
    };
    let [start, end] = edge.ends.map(|vertex| widen(figure.positions[vertex as usize]));
    let segment = |Stretch { span, is_hidden }| Segment {
        ends: span.map(|share| start.lerp(end, share).as_vec3().into()),
        kind: edge.kind,
        is_hidden,
        instance: edge.instance,
        edge: number,
    };
    let segments = line.stretches().into_iter().map(segment);
    segments
        .filter(|segment| segment.ends[0] != segment.ends[1] && (figure.keeps_hidden || !segment.is_hidden))
        .collect()
}

#[derive(Clone, Copy)]
pub(crate) struct Stretch {
    pub(crate) span: [f64; 2],
    pub(crate) is_hidden: bool,
}

/// How a ray is judged, in tolerances.
#[derive(Clone, Copy)]
pub(crate) struct Rule {
    /// How far within each side the ray must pass.
    pub(crate) margin: f64,
    /// An edge that stays this close to the plane of a side is behind that side.
    pub(crate) tie: f64,
    /// How far behind the triangle the point must be.
    pub(crate) depth: f64,
}

const PLAIN: Rule = Rule { margin: 0.0, tie: 1.0, depth: 0.0 };

/// An edge in view space.
pub(crate) struct Line<'a> {
    screen: &'a Screen<'a>,
    ends: [DVec3; 2],
    /// The part that is in the frame.
    pub(crate) frame: [f64; 2],
    /// Stretches that are shorter than this are noise.
    pub(crate) speck: f64,
}

impl<'a> Line<'a> {
    pub(crate) fn new(screen: &'a Screen, edge: &Edge) -> Option<Self> {
        let view: &View = &screen.view;
        let ends: [DVec3; 2] = edge.ends.map(|vertex| view.point(screen.figure.positions[vertex as usize]));
        let frame: [f64; 2] = view.framed(ends)?;
        let speck: f64 = (4.0 * view.tolerance / view.apparent_length(ends)).min((frame[1] - frame[0]) / 4.0);
        Some(Self { screen, ends, frame, speck })
    }

    fn at(&self, share: f64) -> DVec3 {
        self.ends[0].lerp(self.ends[1], share)
    }

    /// Whether rounding could put a point on either side of the frame.
    pub(crate) fn is_at_the_frame(&self, share: f64) -> bool {
        let view: &View = &self.screen.view;
        let is_at =
            |plane: DVec4| plane.dot(self.at(share).extend(1.0)).abs() < view.tolerance * plane.truncate().length();
        view.frame().any(is_at)
    }

    /// Divides the edge into visible and hidden stretches, in order.
    pub(crate) fn stretches(&self) -> Vec<Stretch> {
        let mut marks: Vec<f64> = self.frame.to_vec();
        let on_screen: [DVec2; 2] = self.frame.map(|share| self.screen.view.project(self.at(share)));
        for (_, facet) in self.screen.near(&on_screen).filter(|(_, facet)| self.is_ever_behind(facet, 1.0)) {
            marks.extend(self.marks_of(facet).filter(|&share| self.frame[0] < share && share < self.frame[1]));
        }
        marks.sort_by(f64::total_cmp);

        let mut stretches: Vec<Stretch> = Vec::new();
        let mut last_occluder: Option<&Facet> = None;
        for pair in marks.windows(2).filter(|pair| pair[0] < pair[1]) {
            let middle: f64 = pair[0].midpoint(pair[1]);
            last_occluder =
                last_occluder.filter(|facet| self.hides(facet, middle, PLAIN)).or_else(|| self.occluder(middle, PLAIN));
            extend(&mut stretches, Stretch { span: [pair[0], pair[1]], is_hidden: last_occluder.is_some() });
        }
        // A crack in a wall goes first, and then what only grazes the edge.
        self.without_specks(self.without_specks(stretches, false), true)
    }

    fn without_specks(&self, stretches: Vec<Stretch>, are_hidden: bool) -> Vec<Stretch> {
        let has_others: bool = stretches.len() > 1;
        let mut merged: Vec<Stretch> = Vec::new();
        for Stretch { span, is_hidden } in stretches {
            let is_speck: bool = has_others && is_hidden == are_hidden && span[1] - span[0] <= self.speck;
            extend(&mut merged, Stretch { span, is_hidden: is_hidden != is_speck });
        }
        merged
    }

    /// The planes through the eye and each side, facing in.
    fn side_planes(&self, facet: &Facet) -> impl Iterator<Item = DVec4> {
        let center: DVec3 = facet.corners.iter().sum::<DVec3>() / 3.0;
        sides(&facet.corners).map(move |[from, to]| {
            let normal: DVec3 = self.screen.view.view_ray(from).cross(to - from).normalize_or_zero();
            normal.extend(-normal.dot(from)) * normal.dot(center - from).signum()
        })
    }

    fn marks_of(&self, facet: &Facet) -> impl Iterator<Item = f64> {
        // Where the frame cuts a triangle, the outline of what is left counts too.
        let is_cut: bool = facet.framed.is_some();
        let of_outline = sides(facet.polygon()).filter(move |_| is_cut).map(|[from, to]| from.cross(to).extend(0.0));
        self.side_planes(facet).chain([facet.plane]).chain(of_outline).map(|plane| {
            let [at_start, at_end] = self.ends.map(|end| plane.dot(end.extend(1.0)));
            at_start / (at_start - at_end)
        })
    }

    /// A face that the edge only touches, such as its own, hides nothing.
    fn is_ever_behind(&self, facet: &Facet, slack: f64) -> bool {
        self.ends.iter().any(|end| facet.plane.dot(end.extend(1.0)) > slack * self.screen.view.tolerance)
    }

    /// A triangle that hides the edge at one point.
    pub(crate) fn occluder(&self, share: f64, rule: Rule) -> Option<&'a Facet> {
        let on_screen: [DVec2; 1] = [self.screen.view.project(self.at(share))];
        self.screen.near(&on_screen).map(|(_, facet)| facet).find(|facet| self.hides(facet, share, rule))
    }

    fn hides(&self, facet: &Facet, share: f64, rule: Rule) -> bool {
        let view: &View = &self.screen.view;
        let point: DVec3 = self.at(share);
        let is_behind: bool = facet.plane.dot(point.extend(1.0)) > rule.depth * view.tolerance;
        if !is_behind || !self.is_ever_behind(facet, 1.0 / rule.tie) {
            return false;
        }
        let is_within = |plane: DVec4| {
            let is_tie: bool =
                self.ends.iter().all(|end| plane.dot(end.extend(1.0)).abs() <= rule.tie * view.tolerance);
            is_tie || plane.dot(point.extend(1.0)) >= rule.margin * view.tolerance
        };
        let hit: DVec3 = view.unproject(view.project(point), facet.plane);
        let bounds = bounds(view, facet.polygon());
        self.side_planes(facet).all(is_within)
            && hit.z >= view.near + rule.margin * view.tolerance
            && rstar::Envelope::contains_point(&bounds, &view.project(point).into())
    }
}

fn extend(stretches: &mut Vec<Stretch>, next: Stretch) {
    match stretches.last_mut() {
        Some(last) if last.is_hidden == next.is_hidden => last.span[1] = next.span[1],
        _ => stretches.push(next),
    }
}
