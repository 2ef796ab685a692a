//! Finds the lines where two triangles pass through each other, after Möller, "A fast triangle-triangle
//! intersection test" (1997).

use super::{Edge, Figure, Triangle};
use crate::drawing::segment::EdgeKind;
use crate::section::geometry::points::widen;
use glam::DVec3;
use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use rustc_hash::FxHashSet;

/// Triangles that are closer to parallel than this sine, about a degree, have no line that rounding could not move.
const MIN_SINE: f64 = 0.02;

pub(crate) fn add(figure: &mut Figure) {
    let finder = Finder::new(figure);
    let lines: Vec<([[f32; 3]; 2], u32)> =
        (0..figure.triangles.len()).into_par_iter().flat_map_iter(|number| finder.lines_of(number)).collect();
    for (ends, triangle) in lines {
        let first = figure.positions.len() as u32;
        let instance: u32 = figure.triangles[triangle as usize].instance;
        figure.positions.extend(ends);
        figure.edges.push(Edge {
            ends: [first, first + 1],
            faces: [triangle; 2],
            is_folded: false,
            is_convex: false,
            borders_a_wall: false,
            kind: EdgeKind::Intersection,
            instance,
        });
    }
}

struct Finder<'a> {
    figure: &'a Figure,
    tree: RTree<GeomWithData<Rectangle<[f64; 3]>, usize>>,
    /// The edges that every view draws anyway.
    drawn: FxHashSet<[u32; 2]>,
}

fn bounds(figure: &Figure, triangle: &Triangle) -> AABB<[f64; 3]> {
    let [a, b, c] = figure.corners_of(triangle);
    AABB::from_corners((a.min(b).min(c) - figure.tolerance()).into(), (a.max(b).max(c) + figure.tolerance()).into())
}

impl<'a> Finder<'a> {
    fn new(figure: &'a Figure) -> Self {
        let entry = |(number, triangle)| GeomWithData::new(bounds(figure, triangle).into(), number);
        let drawn =
            figure.edges.iter().filter(|edge| edge.kind != EdgeKind::Silhouette).map(|edge| edge.ends).collect();
        Self { figure, tree: RTree::bulk_load(figure.triangles.iter().enumerate().map(entry).collect()), drawn }
    }

    /// The lines in which a triangle meets the triangles that come after it.
    fn lines_of(&self, number: usize) -> impl Iterator<Item = ([[f32; 3]; 2], u32)> {
        let own: &Triangle = &self.figure.triangles[number];
        let later = self
            .tree
            .locate_in_envelope_intersecting(bounds(self.figure, own))
            .filter(move |other| other.data > number);
        later
            .filter_map(move |other| Some((self.line_between(own, &self.figure.triangles[other.data])?, number as u32)))
    }

    fn line_between(&self, first: &Triangle, second: &Triangle) -> Option<[[f32; 3]; 2]> {
        let direction: DVec3 = widen(first.normal).cross(widen(second.normal));
        let shared_count: usize = first.corners.iter().filter(|corner| second.corners.contains(corner)).count();
        if shared_count >= 2 || direction.length() < MIN_SINE {
            return None;
        }
        let along = |point: &DVec3| direction.dot(*point);
        let in_order = |[a, b]: [DVec3; 2]| if along(&a) <= along(&b) { [a, b] } else { [b, a] };
        let one = in_order(self.chord(first, second)?);
        let other = in_order(self.chord(second, first)?);
        let start = in_order([one[0], other[0]])[1];
        let end = in_order([one[1], other[1]])[0];
        let is_long: bool = along(&end) - along(&start) > 4.0 * self.figure.tolerance() * direction.length();
        is_long.then(|| [start, end].map(|point| point.as_vec3().into()))
    }

    /// Where a triangle meets another's plane. A side that lies in the plane counts for the triangle that is above it.
    fn chord(&self, triangle: &Triangle, other: &Triangle) -> Option<[DVec3; 2]> {
        let corners: [DVec3; 3] = self.figure.corners_of(triangle);
        let normal = widen(other.normal);
        let on_plane = self.figure.corners_of(other)[0];
        let snapped = |height: f64| if height.abs() > self.figure.tolerance() { height } else { 0.0 };
        let heights: [f64; 3] = corners.map(|corner| snapped(normal.dot(corner - on_plane)));
        let mut points: Vec<DVec3> = Vec::new();
        for (from, to) in [(0, 1), (1, 2), (2, 0)] {
            let ends: [u32; 2] = [triangle.corners[from], triangle.corners[to]];
            if heights[from] == 0.0
                && heights[to] == 0.0
                && self.drawn.contains(&[ends[0].min(ends[1]), ends[0].max(ends[1])])
            {
                return None;
            }
            if (heights[from] > 0.0) != (heights[to] > 0.0) {
                points.push(corners[from].lerp(corners[to], heights[from] / (heights[from] - heights[to])));
            }
        }
        points.try_into().ok()
    }
}
