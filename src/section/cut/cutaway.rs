//! Subtracts a capped solid from the solid that it was cut from, which is how a cutaway is made.
//!
//! The removed solid's caps are turned over, and each face loses the parts that the removed solid has. The border of
//! what is left of a face is worked out edge by edge, so the result is closed if both solids are.

use super::band::Face;
use crate::math::ear_clipping::{self, Border, Turn};
use crate::section::geometry::chain::sides;
use crate::section::geometry::points::{key, widen};
use crate::section::geometry::split_edges::{Key, Position, SplitEdges};
use crate::section::geometry::vertices::Vertices;
use glam::DVec3;
use rustc_hash::FxHashSet;

/// Subtracts `removed`, which is what the cutaway's planes left of `faces`, with their caps. The result keeps the order
/// of `faces`.
pub(crate) fn subtract(faces: &[Face], removed: &[Face], splits: &SplitEdges, vertices: &mut Vertices) -> Vec<Face> {
    // A point that a later plane removed again is no corner of anything.
    let corners: FxHashSet<Key> =
        removed.iter().flat_map(|face| face.corners).map(|id| key(vertices.position(id))).collect();
    let mut parts: Vec<Vec<[u32; 3]>> = vec![Vec::new(); faces.len()];
    let mut caps: Vec<Face> = Vec::new();
    for face in removed {
        let [a, b, c] = face.corners;
        match face.whole {
            Some(number) => parts[number as usize].push(face.corners),
            None => caps.push(Face { corners: [a, c, b], ..*face }),
        }
    }

    let mut kept: Vec<Face> = Vec::with_capacity(faces.len() + caps.len());
    for (face, parts) in faces.iter().zip(parts) {
        let mut region = Region::default();
        for &part in &parts {
            let points: [usize; 3] = part.map(|id| region.point_of(id, vertices));
            for [from, to] in sides(points) {
                region.add_border(Border { ends: [to, from], is_inner: true });
            }
        }
        let mut is_changed: bool = !parts.is_empty();
        for ends in sides(face.corners) {
            let mut between: Vec<Position> = Vec::new();
            splits.follow(ends.map(|id| vertices.position(id)), 0, &mut between);
            between.retain(|&position| corners.contains(&key(position)));
            is_changed |= !between.is_empty();
            region.add_side(ends, &between, vertices);
        }
        if is_changed {
            kept.extend(region.triangles(face, vertices).into_iter().map(|corners| Face { corners, ..*face }));
        } else {
            kept.push(*face);
        }
    }
    kept.extend(caps);
    kept
}

/// What is left of one face.
#[derive(Default)]
struct Region {
    /// One vertex for each position.
    points: Vec<u32>,
    borders: Vec<Border>,
}

impl Region {
    fn find(&self, position: Position, vertices: &Vertices) -> Option<usize> {
        self.points.iter().position(|&id| vertices.position(id) == position)
    }

    fn point_of(&mut self, id: u32, vertices: &Vertices) -> usize {
        self.find(vertices.position(id), vertices).unwrap_or_else(|| {
            self.points.push(id);
            self.points.len() - 1
        })
    }

    /// Adds an edge to the border, or cancels it against its opposite.
    fn add_border(&mut self, border: Border) {
        let [from, to] = border.ends;
        if let Some(opposite) = self.borders.iter().position(|other| other.ends == [to, from]) {
            self.borders.swap_remove(opposite);
        } else if from != to {
            self.borders.push(border);
        }
    }

    /// Adds a side of the face, split as its neighbours have it.
    fn add_side(&mut self, ends: [u32; 2], between: &[Position], vertices: &mut Vertices) {
        let [start, end] = ends.map(|id| widen(vertices.position(id)));
        let mut path: Vec<usize> = vec![self.point_of(ends[0], vertices)];
        for &position in between {
            let share = (start.distance(widen(position)) / start.distance(end)).min(1.0) as f32;
            let known: Option<u32> = self.find(position, vertices).map(|point| self.points[point]);
            let id: u32 = known.unwrap_or_else(|| vertices.add_between(ends, share, position));
            path.push(self.point_of(id, vertices));
        }
        path.push(self.point_of(ends[1], vertices));
        for pair in path.windows(2) {
            self.add_border(Border { ends: [pair[0], pair[1]], is_inner: false });
        }
    }

    fn triangles(&self, face: &Face, vertices: &mut Vertices) -> Vec<[u32; 3]> {
        let [a, b, c] = face.corners.map(|id| widen(vertices.position(id)));
        let normal: DVec3 = (b - a).cross(c - a).normalize_or_zero();
        let rounding: DVec3 = 2.0 * f64::from(f32::EPSILON) * a.abs().max(b.abs()).max(c.abs());
        let turn = |points: [usize; 3]| {
            let [p, q, r] = points.map(|point| widen(vertices.position(self.points[point])));
            let error_bound: f64 =
                [q - p, r - q, p - r].iter().map(|side| normal.cross(*side).abs().dot(rounding)).sum();
            Turn::of_area((q - p).cross(r - p).dot(normal), error_bound)
        };
        let triangles: Vec<[usize; 3]> = ear_clipping::triangulate(&self.borders, &turn);
        let ids: Vec<u32> = self.points.iter().map(|&id| vertices.with_flat_words(id, face.corners[0])).collect();
        triangles.into_iter().map(|points| points.map(|point| ids[point])).collect()
    }
}
