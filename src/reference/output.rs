//! Turns a clipped polygon into vertices, indices and outline segments.

use super::job::Job;
use crate::input::options::Space;
use crate::input::working_layout::own_origin;
use crate::output::clipped::{ALL_ORIGINAL, Clipped, Cut, edge_flag};
use crate::vertex::attribute::{Attribute, Interpolation};
use crate::volume::planes::{Planes, widen};
use std::array::from_fn;

/// What is left of a primitive, in the input's layout with any origins after it.
#[derive(Default)]
pub(crate) struct Piece {
    pub(crate) corners: Vec<PieceCorner>,
    /// This is false where the primitive only touches the volume.
    pub(crate) solid: bool,
}

pub(crate) struct PieceCorner {
    pub(crate) vertex: Vec<u32>,
    /// One bit for each plane that the corner lies on.
    pub(crate) on_planes: u32,
    pub(crate) edge_plane: Option<usize>,
}

/// Of neighbours in a ring that are in one place, keeps the last: its edge is the one with a length.
pub(crate) fn remove_repeats<T, P: PartialEq>(ring: &mut Vec<T>, place: impl Fn(&T) -> P) {
    let places: Vec<P> = ring.iter().map(place).collect();
    let mut differs = (0..places.len()).map(|i| places[i] != places[(i + 1) % places.len()]);
    ring.retain(|_| differs.next() == Some(true));
}

/// The vertex of a surviving corner. It keeps its own bits, but for what is flat in a primitive that was cut.
pub(crate) fn source_vertex(job: &Job, indices: &[u32], k: usize, sign: f32, whole: bool) -> Vec<u32> {
    let layout = job.mesh.layout;
    let own = job.mesh.vertex(indices[k]);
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

pub(crate) fn new_vertex(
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
    for (plane_index, axis, bound) in planes.sides() {
        let limit = bound * clip[3];
        let beyond = if bound > 0.0 { clip[axis] > limit } else { clip[axis] < limit };
        if beyond || (on_planes >> plane_index & 1 == 1 && clip[axis] != limit) {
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
pub(crate) fn push(job: &Job, piece: &Piece, out: &mut Clipped) -> bool {
    let corners: &[PieceCorner] = &piece.corners;
    if corners.len() >= 2 {
        for (k, plane_index) in corners.iter().enumerate().filter_map(|(k, corner)| Some((k, corner.edge_plane?))) {
            push_cut(job, [&corners[k], &corners[(k + 1) % corners.len()]], plane_index, out);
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
    let own = job.mesh.layout.position_of(&corner.vertex);
    let space = job.options.space;
    if space == Space::Input { own } else { project(&job.planes, space, own, corner.on_planes) }
}

pub(crate) fn push_cut(job: &Job, ends: [&PieceCorner; 2], plane_index: usize, out: &mut Clipped) {
    if job.options.outlines {
        let ends = ends.map(|corner| output_position(job, corner));
        out.outline.push(Cut { ends, plane: job.planes.ids[plane_index], source: out.stats.input, instance: None });
    }
}

/// Appends a vertex, and returns its index.
pub(crate) fn push_vertex(job: &Job, corner: &PieceCorner, out: &mut Clipped) -> u32 {
    let index = out.vertex_count() as u32;
    let start = out.words.len();
    out.words.extend(&corner.vertex);
    out.words.resize(start + out.layout.stride_words(), 0);
    out.layout.position.store(&mut out.words[start..], output_position(job, corner));
    index
}

/// Appends a point, a line, or a polygon as a fan around its first corner.
pub(crate) fn push_fan(out: &mut Clipped, count: usize, index: impl Fn(usize) -> u32, is_cut: impl Fn(usize) -> bool) {
    if count < 3 {
        out.indices.extend((0..count).map(index));
        return out.push_tag(out.stats.input, ALL_ORIGINAL);
    }
    for k in 1..count - 1 {
        let first_side: u8 = if k == 1 { edge_flag(0, is_cut(0)) } else { 0 };
        let last_side: u8 = if k == count - 2 { edge_flag(2, is_cut(count - 1)) } else { 0 };
        out.indices.extend([index(0), index(k), index(k + 1)]);
        out.push_tag(out.stats.input, first_side | edge_flag(1, is_cut(k)) | last_side);
    }
}
