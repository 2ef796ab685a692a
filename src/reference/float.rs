//! Cuts one primitive in `f64`.

use super::corner::{Boundary, Corner};
use super::cutaway::{Cutter, Marks};
use super::job::Job;
use super::line;
use super::output::{Piece, PieceCorner, new_vertex, remove_repeats, source_vertex};
use super::polygon::{clip_by, sutherland_hodgman};
use crate::math::ear_clipping::Turn;
use crate::vertex::attribute::{Attribute, Interpolation};
use crate::volume::planes::{axis_of, dot, widen};
use std::array::from_fn;
use std::ops::Range;

/// Clips one primitive in `f64`, and rounds the result.
pub(crate) fn cut(job: &Job, indices: &[u32], sign: f32, whole: bool) -> Piece {
    let cutter = FloatCutter::new(job, indices, sign);
    let (ring, solid) = match cutter.source[..] {
        _ if whole => (cutter.source.clone(), true),
        [start, end] => (line::trim([start, end], &job.boundaries).map_or(Vec::new(), Vec::from), true),
        _ => {
            let mut distinct = cutter.source.clone();
            remove_repeats(&mut distinct, |corner| corner.position);
            if distinct.len() < 3 {
                return Piece::default();
            }
            sutherland_hodgman(distinct, &job.boundaries)
        }
    };
    if job.needs_positive_w() && !ring.iter().all(|corner| job.is_ahead(corner.position)) {
        return Piece::default();
    }
    let mut corners: Vec<PieceCorner> =
        ring.iter().map(|corner| cutter.round(corner, job.boundaries.len(), whole)).collect();
    if !whole {
        remove_repeats(&mut corners, |corner| job.mesh.layout.position_of(&corner.vertex));
    }
    Piece { corners, solid }
}

/// One primitive, in `f64`.
pub(crate) struct FloatCutter<'a> {
    job: &'a Job<'a>,
    indices: &'a [u32],
    sign: f32,
    source: Vec<Corner>,
}

impl<'a> FloatCutter<'a> {
    pub(crate) fn new(job: &'a Job<'a>, indices: &'a [u32], sign: f32) -> Self {
        Self { job, indices, sign, source: job.corners(indices, sign) }
    }
}

impl Cutter for FloatCutter<'_> {
    type Corner = Corner;

    fn subject(&self) -> (&Job<'_>, &[u32]) {
        (self.job, self.indices)
    }

    fn source(&self) -> Vec<Corner> {
        self.source.clone()
    }

    fn clip(&self, mut ring: Vec<Corner>, plane_indices: Range<usize>) -> Vec<Corner> {
        if let (2, &[start, end]) = (self.indices.len(), &ring[..]) {
            return line::trim([start, end], &self.job.boundaries[plane_indices]).map_or(Vec::new(), Vec::from);
        }
        for plane_index in plane_indices {
            let was_flat: bool = ring.len() == 2;
            clip_by(&mut ring, plane_index, self.job.boundaries[plane_index]);
            // A ring of two corners is crossed twice in one place.
            if was_flat && ring.len() == 3 {
                remove_repeats(&mut ring, |corner| corner.weights);
            }
        }
        ring
    }

    fn marks(corner: &mut Corner) -> Marks<'_> {
        Marks { on_edges: &mut corner.on_edges, edge_plane: corner.edge_plane }
    }

    fn is_same(a: &Corner, b: &Corner) -> bool {
        a.weights == b.weights && a.position == b.position
    }

    fn is_ahead(&self, corner: &Corner) -> bool {
        self.job.is_ahead(corner.position)
    }

    fn turn(corners: [&Corner; 3]) -> Turn {
        const ERROR_BOUND: f64 = 1.0 / (1_u64 << 46) as f64;
        let [a, b, c] = corners.map(|corner| corner.weights);
        let term = |[i, j, k]: [usize; 3]| a[i] * b[j] * c[k];
        let plus: f64 = [[0, 1, 2], [1, 2, 0], [2, 0, 1]].map(term).iter().sum();
        let minus: f64 = [[0, 2, 1], [1, 0, 2], [2, 1, 0]].map(term).iter().sum();
        Turn::of_area(plus - minus, ERROR_BOUND * (plus + minus))
    }

    fn round(&self, corner: &Corner, plane_count: usize, whole: bool) -> PieceCorner {
        let Self { job, indices, sign, source } = self;
        let on = |plane_index: &usize| corner.distance(job.boundaries[*plane_index]) == 0.0;
        let on_planes = (0..plane_count).filter(on).map(|plane_index| 1 << plane_index).sum();
        let vertex = match corner.source {
            Some(k) => source_vertex(job, indices, k, *sign, whole),
            None => new_vertex(
                job,
                indices,
                snap(corner, &job.boundaries[..plane_count]),
                |attribute| attribute_at(job, indices, source, attribute, &corner.weights).map(|c| c as f32),
                |k| corner.weights[k] as f32,
            ),
        };
        PieceCorner { vertex, on_planes, edge_plane: corner.edge_plane }
    }
}

/// Rounds a new corner, having put it exactly on each axis plane that it is on or beyond.
fn snap(corner: &Corner, boundaries: &[Boundary]) -> [f32; 4] {
    let mut position = corner.position;
    for Boundary { plane, .. } in boundaries.iter().rev().copied().filter(|&b| corner.distance(b) <= 0.0) {
        if let Some(axis) = axis_of(plane) {
            position[axis] = -plane[3] * position[3] / plane[axis];
        }
    }
    position.map(|c| c as f32 + 0.0)
}

/// The value of an interpolated attribute at the point that has these weights.
pub(crate) fn attribute_at(
    job: &Job,
    indices: &[u32],
    source: &[Corner],
    attribute: &Attribute,
    weights: &[f64],
) -> [f64; 4] {
    let w_row = widen(job.planes.rows[3]);
    let on_screen = |k: usize| weights[k] * dot(w_row, source[k].position);
    let linear =
        attribute.interpolation == Interpolation::Linear && (0..source.len()).map(on_screen).sum::<f64>() > 0.0;
    let (mut sum, mut total) = ([0.0; 4], 0.0);
    for (k, &index) in indices.iter().enumerate().filter(|&(k, _)| weights[k] != 0.0) {
        let weight = if linear { on_screen(k) } else { weights[k] };
        let value = widen(attribute.stored(job.mesh.vertex(index)));
        (sum, total) = (from_fn(|i| sum[i] + weight * value[i]), total + weight);
    }
    sum.map(|c: f64| c / total)
}
