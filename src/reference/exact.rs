//! Sutherland-Hodgman with no rounding until the end.
//!
//! A corner is its three weights, as big integers with no common scale. A crossing is a weighted
//! sum of two corners, so nothing is ever divided but the final coordinates.

use super::cutaway::{Cutter, Marks};
use super::fixed_point::{ONE, distance, exponent, product, quotient, scale, to_float};
use super::job::Job;
use super::output::{Piece, PieceCorner, new_vertex, remove_repeats, source_vertex};
use crate::math::ear_clipping::Turn;
use crate::vertex::attribute::{Attribute, Interpolation};
use num_bigint::{BigInt, Sign};
use std::array::from_fn;
use std::ops::Range;

/// The NaN that the shaders give too.
const NOT_A_NUMBER: u32 = 0x7fc0_0000;

type Triple = [BigInt; 3];

#[derive(Clone)]
pub(crate) struct Corner {
    weights: Triple,
    source: Option<usize>,
    edge_plane: Option<usize>,
    on_edges: u32,
}

fn dot(a: &Triple, b: &Triple) -> BigInt {
    &a[0] * &b[0] + &a[1] * &b[1] + &a[2] * &b[2]
}

/// The three positions of a primitive. A point or line repeats its first vertex, with no weight.
fn positions(job: &Job, indices: &[u32], sign: f32) -> [[f32; 4]; 3] {
    from_fn(|k| job.mesh.position(*indices.get(k).unwrap_or(&indices[0])).map(|c| c * sign))
}

/// The sign of `det[x y w]`.
pub(crate) fn facing(job: &Job, indices: &[u32], sign: f32) -> f64 {
    let positions = positions(job, indices, sign);
    let [x, y, w] = job.planes.screen_rows().map(|row| positions.map(|position| distance(row, position)));
    determinant_sign([&x, &y, &w])
}

fn determinant_sign([a, b, c]: [&Triple; 3]) -> f64 {
    let cross: Triple = from_fn(|i| &a[(i + 1) % 3] * &b[(i + 2) % 3] - &a[(i + 2) % 3] * &b[(i + 1) % 3]);
    to_float(dot(&cross, c).sign())
}

pub(crate) fn cut(job: &Job, indices: &[u32], sign: f32, whole: bool) -> Piece {
    let cutter = ExactCutter::new(job, indices, sign);
    let mut distinct = cutter.positions.to_vec();
    remove_repeats(&mut distinct, |&position| position);
    if !whole && indices.len() == 3 && distinct.len() < 3 {
        return Piece::default();
    }
    let mut ring: Vec<Corner> = cutter.source();
    let mut solid = true;
    for (plane_index, line) in cutter.lines.iter().enumerate() {
        solid &= clip_ring(&mut ring, plane_index, line);
    }
    if job.needs_positive_w() && !ring.iter().all(|corner| cutter.is_ahead(corner)) {
        return Piece::default();
    }
    Piece { corners: ring.iter().map(|corner| cutter.round(corner, cutter.lines.len(), whole)).collect(), solid }
}

/// One primitive, in integers.
pub(crate) struct ExactCutter<'a> {
    job: &'a Job<'a>,
    indices: &'a [u32],
    sign: f32,
    positions: [[f32; 4]; 3],
    /// The distances of the primitive's corners from each plane, and the corners' ws.
    lines: Vec<Triple>,
    ws: Triple,
}

impl<'a> ExactCutter<'a> {
    pub(crate) fn new(job: &'a Job<'a>, indices: &'a [u32], sign: f32) -> Self {
        let positions = positions(job, indices, sign);
        let distances = |plane: [f32; 4]| -> Triple { positions.map(|position| distance(plane, position)) };
        let lines: Vec<Triple> = job.planes.list.iter().map(|&plane| distances(plane)).collect();
        Self { job, indices, sign, positions, lines, ws: distances(job.planes.screen_rows()[2]) }
    }
}

impl Cutter for ExactCutter<'_> {
    type Corner = Corner;

    fn subject(&self) -> (&Job<'_>, &[u32]) {
        (self.job, self.indices)
    }

    fn source(&self) -> Vec<Corner> {
        let weights = |k: usize| from_fn(|i| u8::from(i == k).into());
        let corner = |k: usize| Corner { weights: weights(k), source: Some(k), edge_plane: None, on_edges: 0 };
        (0..self.indices.len()).map(corner).collect()
    }

    fn clip(&self, mut ring: Vec<Corner>, plane_indices: Range<usize>) -> Vec<Corner> {
        for plane_index in plane_indices {
            clip_ring(&mut ring, plane_index, &self.lines[plane_index]);
        }
        ring
    }

    fn marks(corner: &mut Corner) -> Marks<'_> {
        Marks { on_edges: &mut corner.on_edges, edge_plane: corner.edge_plane }
    }

    fn is_same(a: &Corner, b: &Corner) -> bool {
        a.weights == b.weights
    }

    fn is_ahead(&self, corner: &Corner) -> bool {
        dot(&corner.weights, &self.ws).sign() == Sign::Plus
    }

    fn turn(corners: [&Corner; 3]) -> Turn {
        Turn::of_area(determinant_sign(corners.map(|corner| &corner.weights)), 0.0)
    }

    fn round(&self, corner: &Corner, plane_count: usize, whole: bool) -> PieceCorner {
        let on = |plane_index: &usize| dot(&corner.weights, &self.lines[*plane_index]).sign() == Sign::NoSign;
        let vertex = match corner.source {
            Some(k) => source_vertex(self.job, self.indices, k, self.sign, whole),
            None => Blend { weights: &corner.weights, positions: self.positions }.vertex(self.job, self.indices),
        };
        let on_planes = (0..plane_count).filter(on).map(|plane_index| 1 << plane_index).sum();
        PieceCorner { vertex, on_planes, edge_plane: corner.edge_plane }
    }
}

/// Clips by one plane. Returns false if the ring only touches what is kept.
fn clip_ring(ring: &mut Vec<Corner>, plane_index: usize, line: &Triple) -> bool {
    let distances: Vec<BigInt> = ring.iter().map(|corner| dot(&corner.weights, line)).collect();
    let has = |sign: Sign| distances.iter().any(|d| d.sign() == sign);
    let crossing = |kept: usize, lost: usize, edge_plane: Option<usize>| -> Corner {
        let weights =
            from_fn(|i| &distances[kept] * &ring[lost].weights[i] - &distances[lost] * &ring[kept].weights[i]);
        Corner { weights, source: None, edge_plane, on_edges: ring[kept].on_edges & ring[lost].on_edges }
    };
    let mut kept: Vec<Corner> = Vec::new();
    for (i, here) in ring.iter().enumerate() {
        let j = (i + 1) % ring.len();
        match (distances[i].sign(), distances[j].sign()) {
            (Sign::Minus, Sign::Plus) => kept.push(crossing(j, i, here.edge_plane)),
            (Sign::Minus, _) => {}
            // A segment crosses once, in the place of the end that it loses.
            (Sign::Plus, Sign::Minus) if ring.len() > 2 => {
                kept.extend([here.clone(), crossing(i, j, Some(plane_index))])
            }
            (Sign::NoSign, Sign::Minus) => kept.push(Corner { edge_plane: Some(plane_index), ..here.clone() }),
            _ => kept.push(here.clone()),
        }
    }
    *ring = kept;
    has(Sign::Plus) || !has(Sign::Minus)
}

/// Interpolates positions and attributes at one new corner.
struct Blend<'a> {
    weights: &'a Triple,
    positions: [[f32; 4]; 3],
}

impl Blend<'_> {
    /// The weighted sum of `a * b` over the source vertices, and its scale.
    fn sum(&self, a: [f32; 3], b: [f32; 3], top: Option<i32>) -> (BigInt, i32) {
        let counts =
            |k: &usize| self.weights[*k].sign() != Sign::NoSign && exponent(a[*k]) != 0 && exponent(b[*k]) != 0;
        let size = |k: usize| exponent(a[k]) + exponent(b[k]) - scale(self.positions[k]);
        let top = top.or((0..3).filter(counts).map(size).max()).unwrap_or(0);
        let term = |k: usize| &self.weights[k] * product(a[k], b[k], top + scale(self.positions[k]));
        ((0..3).filter(counts).map(term).sum(), top)
    }

    /// `sum(weight * factor * value) / sum(weight * factor)`.
    fn mean(&self, factors: [f32; 3], values: [f32; 3], top: Option<i32>) -> f32 {
        if (0..3).any(|k| self.weights[k].sign() != Sign::NoSign && !values[k].is_finite()) {
            return f32::from_bits(NOT_A_NUMBER);
        }
        let ((numerator, high), (denominator, low)) =
            (self.sum(factors, values, top), self.sum(factors, [1.0; 3], None));
        quotient(&numerator, &denominator, high - low)
    }

    fn vertex(&self, job: &Job, indices: &[u32]) -> Vec<u32> {
        // Coordinates are quantized as distances are, so a corner on a side lands exactly on it.
        let position = from_fn(|i| self.mean([1.0; 3], self.positions.map(|p| p[i]), Some(ONE)));
        let row = job.planes.screen_rows()[2];
        let w = self.positions.map(|p| (row[0] * p[0] + row[1] * p[1]) + (row[2] * p[2] + row[3] * p[3]));
        let value_of = |attribute: &Attribute| -> [f32; 4] {
            let values: [[f32; 4]; 3] = from_fn(|k| attribute.stored(job.mesh.vertex(indices[k % indices.len()])));
            let factors = if attribute.interpolation == Interpolation::Linear { w } else { [1.0; 3] };
            from_fn(|i| self.mean(factors, values.map(|value| value[i]), None))
        };
        let weight_of = |k: usize| self.mean([1.0; 3], from_fn(|i| f32::from(i == k)), None);
        new_vertex(job, indices, position, value_of, weight_of)
    }
}
