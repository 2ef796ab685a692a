//! Finds the edges of a figure that some view may draw.

use super::{Edge, Figure, Triangle, walls};
use crate::drawing::segment::EdgeKind;
use crate::section::geometry::points::widen;
use glam::DVec3;
use rayon::prelude::*;

/// One side of one triangle.
#[derive(Clone, Copy, Default)]
pub(crate) struct Side {
    /// The two vertices, with the lesser first.
    pub(crate) ends: [u32; 2],
    pub(crate) triangle: u32,
    /// Whether the triangle runs from the greater end to the lesser.
    is_reversed: bool,
}

/// Lists the sides of all triangles, so that the sides of one edge are together.
pub(crate) fn sorted_sides(triangles: &[Triangle]) -> Vec<Side> {
    let sides_of = |(triangle, &Triangle { corners: [a, b, c], .. }): (u32, &Triangle)| {
        [(a, b), (b, c), (c, a)].map(|(from, to)| Side {
            ends: [from.min(to), from.max(to)],
            triangle,
            is_reversed: from > to,
        })
    };
    let all = || (0..).zip(triangles).flat_map(sides_of);

    // A counting sort by the lesser end leaves only a few sides at each vertex to compare.
    let vertex_count: usize =
        triangles.iter().flat_map(|triangle| triangle.corners).max().map_or(0, |last| last as usize + 1);
    let mut places: Vec<usize> = vec![0; vertex_count + 1];
    for side in all() {
        places[side.ends[0] as usize + 1] += 1;
    }
    for vertex in 0..vertex_count {
        places[vertex + 1] += places[vertex];
    }
    let mut sides: Vec<Side> = vec![Side::default(); 3 * triangles.len()];
    for side in all() {
        let place: &mut usize = &mut places[side.ends[0] as usize];
        sides[*place] = side;
        *place += 1;
    }
    sides.par_chunk_by_mut(|a, b| a.ends[0] == b.ends[0]).for_each(|run| run.sort_by_key(|side| side.ends[1]));
    sides
}

/// Finds the edges, in the order of their first triangles.
pub(crate) fn find(figure: &Figure, planes: &[(u32, [f32; 4])]) -> Vec<Edge> {
    let sides: Vec<Side> = sorted_sides(&figure.triangles);
    let (mut edges, is_in_a_wall): (Vec<Edge>, Vec<bool>) = rayon::join(
        || sides.par_chunk_by(|a, b| a.ends == b.ends).filter_map(|sides| edge_of(figure, planes, sides)).collect(),
        || walls::find(figure, &sides),
    );
    for edge in &mut edges {
        edge.borders_a_wall = edge.faces.iter().any(|&face| is_in_a_wall[face as usize]);
    }
    edges.par_sort_unstable_by_key(|edge| (edge.faces[0], edge.ends));
    edges
}

/// Classifies the edge that these sides share. Returns `None` for an edge within a flat face, which no view draws.
fn edge_of(figure: &Figure, planes: &[(u32, [f32; 4])], sides: &[Side]) -> Option<Edge> {
    let triangle_of = |side: &Side| &figure.triangles[side.triangle as usize];
    let first = &sides[0];
    let last = &sides[sides.len() - 1];
    let is_folded: bool = first.is_reversed == last.is_reversed;
    let [normal, other]: [DVec3; 2] = [first, last].map(|side| widen(triangle_of(side).normal));
    let other: DVec3 = if is_folded { -other } else { other };
    let cap: Option<&Triangle> = sides.iter().map(triangle_of).find(|triangle| triangle.cap.is_some());
    let is_within_a_cap: bool = sides.len() == 2 && cap.is_some() && triangle_of(first).cap == triangle_of(last).cap;

    let kind: EdgeKind = match sides.len() {
        // Rounding can turn a thin triangle of a cap any way.
        _ if is_within_a_cap && triangle_of(first).instance == triangle_of(last).instance => return None,
        _ if cap.is_some() => EdgeKind::Section,
        1 if lies_in_a_plane(figure, planes, first.ends) => EdgeKind::Section,
        2 if normal == other => return None,
        2 if is_crease(figure, [first, last].map(triangle_of), normal, other) => EdgeKind::Crease,
        2 => EdgeKind::Silhouette,
        _ => EdgeKind::Boundary,
    };
    let instance: u32 = cap.unwrap_or(triangle_of(first)).instance;
    let [start, end] = first.ends.map(|vertex| widen(figure.positions[vertex as usize]));
    let is_convex: bool = (normal.cross(other).dot(end - start) > 0.0) != first.is_reversed;
    Some(Edge {
        ends: first.ends,
        faces: [first.triangle, last.triangle],
        is_folded,
        is_convex,
        borders_a_wall: false,
        kind,
        instance,
    })
}

/// Whether two faces with these normals surely meet at more than the crease angle. Rounding must not pick some of the
/// facets of a prism that has exactly that angle, nor make a crease of a flat face at an angle of 0.
fn is_crease(figure: &Figure, faces: [&Triangle; 2], normal: DVec3, other: DVec3) -> bool {
    const MIN_MARGIN: f64 = 2e-4;
    const MAX_MARGIN: f64 = 0.02;
    if normal.dot(other) >= figure.crease_cosine {
        return false;
    }
    let excess: f64 = normal.cross(other).length().atan2(normal.dot(other)) - figure.crease_angle;
    excess > MAX_MARGIN || (excess > MIN_MARGIN && excess > faces.map(|face| figure.normal_error(face)).iter().sum())
}

/// Whether an edge lies in one of the planes, as the rim of a cut that has no cap does.
fn lies_in_a_plane(figure: &Figure, planes: &[(u32, [f32; 4])], ends: [u32; 2]) -> bool {
    planes.iter().any(|&(_, [a, b, c, d])| {
        let normal: DVec3 = widen([a, b, c]);
        let distance = |vertex: u32| (normal.dot(widen(figure.positions[vertex as usize])) + f64::from(d)).abs();
        ends.into_iter().all(|vertex| distance(vertex) < figure.tolerance() * normal.length())
    })
}
