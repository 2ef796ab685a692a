//! From a clipped polygon to vertices, indices and outline segments.

use super::cutaway::{self, Cutter as _, Marks};
use super::polygon::clip_by;
use super::{Boundary, Corner, Job, line, sutherland_hodgman};
use crate::attribute::Attribute;
use crate::clipped::ALL_ORIGINAL;
use crate::ears::Turn;
use crate::layout::own_origin;
use crate::planes::{Planes, axis_of, dot, widen};
use crate::{Clipped, Cut, Interpolation, Space};
use std::array::from_fn;
use std::ops::Range;

/// What is left of a primitive, in the input's layout with any origins after it.
#[derive(Default)]
pub(super) struct Piece {
    pub(super) corners: Vec<PieceCorner>,
    /// False where the primitive only touches the volume.
    pub(super) solid: bool,
}

pub(super) struct PieceCorner {
    pub(super) vertex: Vec<u32>,
    /// One bit for each plane that it lies on.
    pub(super) on_planes: u32,
    pub(super) edge_plane: Option<usize>,
}

/// Clips one primitive in `f64`, and rounds the result.
pub(super) fn cut(job: &Job, indices: &[u32], sign: f32, whole: bool) -> Piece {
    let cutter = Cutter::new(job, indices, sign);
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
pub(super) struct Cutter<'a> {
    job: &'a Job<'a>,
    indices: &'a [u32],
    sign: f32,
    source: Vec<Corner>,
}

impl<'a> Cutter<'a> {
    pub(super) fn new(job: &'a Job<'a>, indices: &'a [u32], sign: f32) -> Self {
        Self { job, indices, sign, source: job.corners(indices, sign) }
    }
}

impl cutaway::Cutter for Cutter<'_> {
    type Corner = Corner;

    fn subject(&self) -> (&Job<'_>, &[u32]) {
        (self.job, self.indices)
    }

    fn source(&self) -> Vec<Corner> {
        self.source.clone()
    }

    fn clip(&self, mut ring: Vec<Corner>, slots: Range<usize>) -> Vec<Corner> {
        if let (2, &[start, end]) = (self.indices.len(), &ring[..]) {
            return line::trim([start, end], &self.job.boundaries[slots]).map_or(Vec::new(), Vec::from);
        }
        for slot in slots {
            let was_flat: bool = ring.len() == 2;
            clip_by(&mut ring, slot, self.job.boundaries[slot]);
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
        const DOUBT: f64 = 1.0 / (1_u64 << 46) as f64;
        let [a, b, c] = corners.map(|corner| corner.weights);
        let term = |[i, j, k]: [usize; 3]| a[i] * b[j] * c[k];
        let plus: f64 = [[0, 1, 2], [1, 2, 0], [2, 0, 1]].map(term).iter().sum();
        let minus: f64 = [[0, 2, 1], [1, 0, 2], [2, 1, 0]].map(term).iter().sum();
        Turn::of_area(plus - minus, DOUBT * (plus + minus))
    }

    fn round(&self, corner: &Corner, plane_count: usize, whole: bool) -> PieceCorner {
        let Self { job, indices, sign, source } = self;
        let on = |slot: &usize| corner.distance(job.boundaries[*slot]) == 0.0;
        let on_planes = (0..plane_count).filter(on).map(|slot| 1 << slot).sum();
        let vertex = match corner.source {
            Some(k) => source_vertex(job, indices, k, *sign, whole),
            None => new_vertex(
                job,
                indices,
                settle(corner, &job.boundaries[..plane_count]),
                |attribute| attribute_at(job, indices, source, attribute, &corner.weights).map(|c| c as f32),
                |k| corner.weights[k] as f32,
            ),
        };
        PieceCorner { vertex, on_planes, edge_plane: corner.edge_plane }
    }
}

/// Of neighbours in a ring that are in one place, keeps the last: its edge is the one with a length.
pub(super) fn remove_repeats<T, P: PartialEq>(ring: &mut Vec<T>, place: impl Fn(&T) -> P) {
    let places: Vec<P> = ring.iter().map(place).collect();
    let mut differs = (0..places.len()).map(|i| places[i] != places[(i + 1) % places.len()]);
    ring.retain(|_| differs.next() == Some(true));
}

/// Rounds a new corner, having put it exactly on each axis plane that it is on or beyond.
fn settle(corner: &Corner, boundaries: &[Boundary]) -> [f32; 4] {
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

/// A surviving corner: its own bits, but for what is flat in a primitive that was cut.
pub(super) fn source_vertex(job: &Job, indices: &[u32], k: usize, sign: f32, whole: bool) -> Vec<u32> {
    let (layout, own) = (job.mesh.layout, job.mesh.vertex(indices[k]));
    let mut vertex = job.mesh.vertex(indices[if whole { k } else { 0 }]).to_vec();
    for ((word, own), bits) in vertex.iter_mut().zip(own).zip(&job.interpolated_bits) {
        *word = *word & !bits | own & bits;
    }
    if job.options.origins {
        vertex.extend(own_origin(indices[k]));
    }
    if sign < 0.0 {
        layout.position.store(&mut vertex, layout.position_of(own).map(|c| 0.0 - c));
    }
    vertex
}

pub(super) fn new_vertex(
    job: &Job,
    indices: &[u32],
    position: [f32; 4],
    value_of: impl Fn(&Attribute) -> [f32; 4],
    weight_of: impl Fn(usize) -> f32,
) -> Vec<u32> {
    let mut vertex = job.mesh.vertex(indices[0]).to_vec();
    job.mesh.layout.position.store(&mut vertex, position);
    for attribute in job.mesh.layout.attributes.iter().filter(|a| a.interpolation != Interpolation::Flat) {
        attribute.store(&mut vertex, value_of(attribute));
    }
    if job.options.origins {
        // A line repeats its last corner.
        vertex.extend((0..3).map(|k| indices[k.min(indices.len() - 1)]));
        vertex.extend((0..3).map(|k| weight_of(k).to_bits()));
    }
    vertex
}

/// Takes a position that is inside the volume to an output space other than the input's.
pub(crate) fn project(planes: &Planes, space: Space, position: [f32; 4], on_planes: u32) -> [f32; 4] {
    let mut clip = position;
    if !planes.is_identity() {
        clip = planes.to_clip(widen(position)).map(|c| c as f32);
        clip[3] = clip[3].max(f32::MIN_POSITIVE);
    }
    for (slot, axis, bound) in planes.sides() {
        let limit = bound * clip[3];
        let beyond = if bound > 0.0 { clip[axis] > limit } else { clip[axis] < limit };
        if beyond || (on_planes >> slot & 1 == 1 && clip[axis] != limit) {
            clip[axis] = limit;
        }
    }
    let finite = |c: f32| c.clamp(f32::MIN, f32::MAX);
    let ndc = [clip[0], clip[1], clip[2], 1.0].map(|c| finite(c / clip[3]));
    match space {
        Space::Input | Space::Clip => clip,
        Space::Ndc => ndc,
        Space::Viewport => from_fn(|i| finite(ndc[i] * planes.viewport_scale[i] + planes.viewport_offset[i])),
    }
}

/// Appends a piece and its outline. Returns whether it made any primitive.
pub(super) fn push(job: &Job, piece: &Piece, out: &mut Clipped) -> bool {
    let corners: &[PieceCorner] = &piece.corners;
    if corners.len() >= 2 {
        for (k, slot) in corners.iter().enumerate().filter_map(|(k, corner)| Some((k, corner.edge_plane?))) {
            push_cut(job, [&corners[k], &corners[(k + 1) % corners.len()]], slot, out);
        }
    }
    if !piece.solid || corners.len() < job.options.topology.corner_count() {
        return false;
    }
    let first = out.vertex_count();
    for corner in corners {
        push_vertex(job, corner, out);
    }
    push_fan(out, corners.len(), |k| (first + k) as u32, |k| corners[k].edge_plane.is_some());
    true
}

fn output_position(job: &Job, corner: &PieceCorner) -> [f32; 4] {
    let (own, space) = (job.mesh.layout.position_of(&corner.vertex), job.options.space);
    if space == Space::Input { own } else { project(&job.planes, space, own, corner.on_planes) }
}

pub(super) fn push_cut(job: &Job, ends: [&PieceCorner; 2], slot: usize, out: &mut Clipped) {
    if job.options.outlines {
        let ends = ends.map(|corner| output_position(job, corner));
        out.outline.push(Cut { ends, plane: job.planes.ids[slot], source: out.stats.input, instance: None });
    }
}

/// Returns its index.
pub(super) fn push_vertex(job: &Job, corner: &PieceCorner, out: &mut Clipped) -> u32 {
    let (index, start) = (out.vertex_count() as u32, out.words.len());
    out.words.extend(&corner.vertex);
    out.words.resize(start + out.layout.stride_words(), 0);
    out.layout.position.store(&mut out.words[start..], output_position(job, corner));
    index
}

/// Appends a point, a line, or a polygon as a fan around its first corner.
pub(super) fn push_fan(out: &mut Clipped, count: usize, index: impl Fn(usize) -> u32, is_cut: impl Fn(usize) -> bool) {
    if count < 3 {
        out.indices.extend((0..count).map(index));
        return out.push_tag(out.stats.input, ALL_ORIGINAL);
    }
    for k in 1..count - 1 {
        let flag = |side: u8, edge: usize, outer: bool| u8::from(outer) << (side + 3 * u8::from(is_cut(edge)));
        out.indices.extend([index(0), index(k), index(k + 1)]);
        out.push_tag(out.stats.input, flag(0, 0, k == 1) | flag(1, k, true) | flag(2, count - 1, k == count - 2));
    }
}
