//! Snaps new points, by no more than rounding has moved them, so that a manifold stays one in `f32`.
//!
//! Rounding can put neighbours on the rim out of order, which would fold the surface between them, so such points are
//! merged. It can also put two edges in one place, which would then have four faces, so such points are moved apart.

use crate::math::disjoint_sets::DisjointSets;
use crate::section::geometry::plane::{Plane, PlaneSide};
use crate::section::geometry::points::{key, widen};
use crate::section::geometry::vertices::Vertices;
use glam::DVec3;
use rustc_hash::{FxHashMap, FxHashSet};

/// No point moves further than this many units in the last place.
const MAX_STEPS: u32 = 8;

type Key = [u32; 3];

/// A corner of what is left of a triangle.
#[derive(Clone, Copy)]
pub(crate) enum Corner {
    /// A vertex on the kept side.
    Kept(u32),
    /// A vertex on the plane.
    On(u32),
    /// A new vertex, on the crossing edge with this number.
    New(usize),
}

/// What is left of a triangle that has corners on both sides.
pub(crate) struct Piece {
    pub(crate) source: [u32; 3],
    pub(crate) corners: Vec<Corner>,
}

/// The points of the rim. One point stands for all copies of a vertex, or of a crossing edge.
struct RimPoints {
    /// The positions. Those of the mesh's own vertices come first, and never move.
    positions: Vec<[f32; 3]>,
    of_vertex: FxHashMap<Key, u32>,
    of_edge: Vec<u32>,
    /// The sets of merged points. The least member of a set gives its position.
    merged: DisjointSets,
}

/// The final positions of the points that the clipper put at `crossings`, on `edges` between `vertices`.
pub(crate) fn snap_points(
    pieces: &[Piece],
    edges: &[[u32; 2]],
    crossings: &[[f32; 3]],
    vertices: &Vertices,
    planes: &[Plane],
) -> Vec<[f32; 3]> {
    let mut rim = RimPoints::new(pieces, edges, crossings, vertices);
    for piece in pieces {
        rim.merge_if_close(piece, vertices);
    }
    rim.separate_twins(pieces, vertices, planes);
    rim.of_edge.iter().map(|&point| rim.positions[rim.merged.root(point) as usize]).collect()
}

impl RimPoints {
    fn new(pieces: &[Piece], edges: &[[u32; 2]], crossings: &[[f32; 3]], vertices: &Vertices) -> Self {
        let mut positions: Vec<[f32; 3]> = Vec::new();
        let mut add = |position: [f32; 3]| -> u32 {
            positions.push(position);
            positions.len() as u32 - 1
        };
        let mut of_vertex: FxHashMap<Key, u32> = FxHashMap::default();
        for corner in pieces.iter().flat_map(|piece| &piece.corners) {
            if let Corner::On(id) = *corner {
                of_vertex.entry(key(vertices.position(id))).or_insert_with(|| add(vertices.position(id)));
            }
        }
        let mut known: FxHashMap<[Key; 2], u32> = FxHashMap::default();
        let point_of = |(ends, &crossing): (&[u32; 2], &[f32; 3])| -> u32 {
            *known.entry(ends.map(|id| key(vertices.position(id)))).or_insert_with(|| add(crossing))
        };
        let of_edge: Vec<u32> = edges.iter().zip(crossings).map(point_of).collect();
        Self { merged: DisjointSets::new(positions.len()), positions, of_vertex, of_edge }
    }

    /// The point of a corner, unless that is off the plane.
    fn point(&mut self, corner: Corner, vertices: &Vertices) -> Option<u32> {
        match corner {
            Corner::Kept(_) => None,
            Corner::On(id) => Some(self.merged.root(self.of_vertex[&key(vertices.position(id))])),
            Corner::New(edge) => Some(self.merged.root(self.of_edge[edge])),
        }
    }

    fn is_movable(&self, point: u32) -> bool {
        point as usize >= self.of_vertex.len()
    }

    fn merge_if_close(&mut self, piece: &Piece, vertices: &Vertices) {
        let mut ends = piece.corners.iter().filter_map(|&corner| self.point(corner, vertices));
        let (Some(a), Some(b)) = (ends.next(), ends.next()) else { return };
        let apart: DVec3 = (widen(self.positions[a as usize]) - widen(self.positions[b as usize])).abs();
        let reach: DVec3 = rounding(piece.source.map(|id| widen(vertices.position(id))));
        if self.is_movable(a.max(b)) && apart.cmple(reach).all() {
            self.merged.join(a, b);
        }
    }

    /// Finds points in one place that would also share the far end of an edge, and moves all but the first.
    fn separate_twins(&mut self, pieces: &[Piece], vertices: &Vertices, planes: &[Plane]) {
        let is_loose: Vec<bool> = self.loose_points(pieces);
        let mut starts: FxHashMap<[Key; 2], u32> = FxHashMap::default();
        let mut twins: Vec<u32> = Vec::new();
        for piece in pieces {
            let position_of = |corner: &Corner| -> [f32; 3] {
                match *corner {
                    Corner::Kept(id) | Corner::On(id) => vertices.position(id),
                    Corner::New(edge) => self.positions[self.merged.root(self.of_edge[edge]) as usize],
                }
            };
            let places: Vec<Key> = piece.corners.iter().map(position_of).map(key).collect();
            for (&corner, &here) in piece.corners.iter().zip(&places) {
                let Some(point) = self.point(corner, vertices).filter(|&point| !is_loose[point as usize]) else {
                    continue;
                };
                for &there in places.iter().filter(|&&there| there != here) {
                    let first: u32 = *starts.entry([here, there]).or_insert(point);
                    if first != point && self.is_movable(first.max(point)) {
                        twins.push(first.max(point));
                    }
                }
            }
        }
        twins.sort_unstable();
        twins.dedup();
        let mut steps: FxHashMap<Key, u32> = FxHashMap::default();
        let taken: FxHashSet<Key> =
            if twins.is_empty() { FxHashSet::default() } else { self.positions.iter().copied().map(key).collect() };
        for point in twins {
            let position: [f32; 3] = self.positions[point as usize];
            let step: &mut u32 = steps.entry(key(position)).or_default();
            let free = (*step + 1..=MAX_STEPS)
                .map(|count| (count, stepped(position, count, planes)))
                .find(|(_, to)| !taken.contains(&key(*to)));
            if let Some((count, to)) = free {
                (*step, self.positions[point as usize]) = (count, to);
            }
        }
    }

    /// The points whose edges do not have two faces each. The mesh is no manifold there, and may rely on
    /// their meeting, as at a T-junction.
    fn loose_points(&mut self, pieces: &[Piece]) -> Vec<bool> {
        let mut face_counts: Vec<u32> = vec![0; self.positions.len()];
        for corner in pieces.iter().flat_map(|piece| &piece.corners) {
            if let Corner::New(edge) = *corner {
                face_counts[self.of_edge[edge] as usize] += 1;
            }
        }
        let mut is_loose: Vec<bool> = vec![false; self.positions.len()];
        for point in (self.of_vertex.len()..self.positions.len()).filter(|&point| face_counts[point] != 2) {
            is_loose[self.merged.root(point as u32) as usize] = true;
        }
        is_loose
    }
}

/// How far rounding may move a new point of this triangle along each axis, but never far for its size.
fn rounding([a, b, c]: [DVec3; 3]) -> DVec3 {
    let longest_side = a.distance(b).max(b.distance(c)).max(c.distance(a));
    let reach: DVec3 = a.abs().max(b.abs()).max(c.abs());
    (4.0 * f64::from(f32::EPSILON) * reach).min(DVec3::splat(longest_side / 64.0))
}

/// A position a few units in the last place away, along the axis that leaves its planes least.
fn stepped(mut position: [f32; 3], count: u32, planes: &[Plane]) -> [f32; 3] {
    let own_planes = planes.iter().filter(|plane| plane.side_of(position) == PlaneSide::On);
    let axis: usize = own_planes.map(|plane| plane.outward().abs()).sum::<DVec3>().min_position();
    let unit = (f32::EPSILON * position[axis].abs()).max(f32::EPSILON.powi(2) * widen(position).length() as f32);
    position[axis] += count as f32 * unit.max(f32::MIN_POSITIVE);
    position
}
