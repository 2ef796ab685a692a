//! Assembles the faces that a job has left into a [`Capped`] mesh.

use super::capped::{Cap, Capped, Origin};
use super::cut::band::{Face, Triangles};
use super::geometry::points::widen;
use super::geometry::vertices::{Vertices, position_in};
use super::job::{Job, PendingCap};
use crate::vertex::attribute::Attribute;
use glam::DVec3;
use rustc_hash::FxHashMap;

/// The attributes in which caps get a value.
#[derive(Clone, Copy, Default)]
pub(crate) struct CapAttributes {
    pub(crate) normal: Option<Attribute>,
    pub(crate) uv: Option<Attribute>,
}

impl CapAttributes {
    /// Gives a vertex of a cap its normal, and its UVs on a plane with these axes.
    pub(crate) fn set_cap_attributes(self, vertex: &mut [u32], normal: DVec3, axes: [DVec3; 2], position: DVec3) {
        if let Some(attribute) = self.normal {
            attribute.store(vertex, (normal.as_vec3() * attribute.format.unit(0)).extend(0.0).into());
        }
        if let Some(attribute) = self.uv {
            let [u, v] = axes.map(|axis| axis.dot(position) as f32);
            attribute.store(vertex, [u, v, 0.0, 0.0]);
        }
    }
}

/// Numbers each vertex when a triangle first uses it.
struct Output<'a> {
    vertices: &'a Vertices<'a>,
    /// One more than the new number of each vertex, or 0 if it has none yet. Zeros take no memory until they are written.
    successors: Vec<u32>,
    vertex_count: u32,
    words: Vec<u32>,
    indices: Vec<u32>,
    origins: Vec<Origin>,
}

impl<'a> Output<'a> {
    fn new(vertices: &'a Vertices<'a>, triangle_count: usize) -> Self {
        Self {
            vertices,
            successors: vec![0; vertices.count()],
            vertex_count: 0,
            words: Vec::with_capacity(vertices.count().min(3 * triangle_count) * vertices.layout.stride_words()),
            indices: Vec::with_capacity(3 * triangle_count),
            origins: Vec::with_capacity(triangle_count),
        }
    }

    /// Adds the surface. The band's faces go back among the triangles that are inside, in the input's order.
    fn push_surface(&mut self, triangles: &Triangles, mut inside: &[u32], band: &[Face]) {
        let origin_of = |triangle: u32| Origin::Surface(triangles.source(triangle));
        let corners: &[[u32; 3]] = triangles.corners();
        for face in band.iter().map(Some).chain([None]) {
            let count: usize =
                face.map_or(inside.len(), |face| inside.partition_point(|&each| each <= face.owner.triangle));
            let run: &[u32] = inside.split_off(..count).unwrap_or_default();
            self.origins.extend(run.iter().map(|&triangle| origin_of(triangle)));
            self.push_corners(run.iter().map(|&triangle| corners[triangle as usize]));
            if let Some(face) = face {
                self.push(face.corners, origin_of(face.owner.triangle));
            }
        }
    }

    fn push(&mut self, corners: [u32; 3], origin: Origin) {
        self.push_corners([corners].into_iter());
        self.origins.push(origin);
    }

    fn push_corners(&mut self, triangles: impl Iterator<Item = [u32; 3]>) {
        let first: usize = self.indices.len();
        self.indices.extend(triangles.flatten());
        for index in &mut self.indices[first..] {
            let successor: &mut u32 = &mut self.successors[*index as usize];
            if *successor == 0 {
                self.vertex_count += 1;
                *successor = self.vertex_count;
                match self.vertices.words(*index) {
                    &[x, y, z] => self.words.extend([x, y, z]),
                    words => self.words.extend_from_slice(words),
                }
            }
            *index = *successor - 1;
        }
    }

    /// Gives the vertices from `first_word` on the normal and UVs of a cap.
    fn set_cap_attributes(&mut self, first_word: usize, pending_cap: &PendingCap, attributes: CapAttributes) {
        let layout = self.vertices.layout;
        let axes: [DVec3; 2] = pending_cap.plane.axes();
        for vertex in self.words[first_word..].chunks_exact_mut(layout.stride_words()) {
            let position: DVec3 = widen(position_in(layout, vertex));
            attributes.set_cap_attributes(vertex, pending_cap.plane.outward(), axes, position);
        }
    }
}

pub(crate) fn assemble(mut job: Job, attributes: CapAttributes) -> Capped {
    let mut out = Output::new(&job.vertices, job.inside.len() + job.faces.len());
    let (band, cap_faces) = job.faces.split_at(job.faces.partition_point(|face| face.cap.is_none()));
    out.push_surface(&job.triangles, &job.inside, band);

    let mut caps: Vec<Cap> = Vec::new();
    let mut gaps: Vec<f64> = Vec::new();
    let mut solid_numbers: FxHashMap<u32, u32> = FxHashMap::default();
    for faces in cap_faces.chunk_by(|a, b| a.cap == b.cap) {
        let Some(pending_cap) = faces[0].cap.map(|cap| &job.caps[cap as usize]) else { continue };
        let first_word = out.words.len();
        let first_triangle = out.origins.len();
        for face in faces {
            out.push(face.corners, Origin::Cap(pending_cap.plane.id));
        }
        out.set_cap_attributes(first_word, pending_cap, attributes);
        let next_number = solid_numbers.len() as u32;
        caps.push(Cap {
            plane: pending_cap.plane.id,
            normal: pending_cap.plane.outward().as_vec3().into(),
            solid: *solid_numbers.entry(job.solids.root(pending_cap.owner.solid)).or_insert(next_number),
            source: job.triangles.source(pending_cap.owner.triangle),
            triangles: first_triangle..out.origins.len(),
            area: faces.iter().map(|face| area(face, &job.vertices)).sum(),
        });
        gaps.extend(&pending_cap.gaps);
    }
    Capped {
        layout: job.vertices.layout.interleaved(),
        instance: None,
        words: out.words,
        indices: out.indices,
        origins: out.origins,
        caps,
        gap_count: gaps.len(),
        widest_gap: gaps.into_iter().fold(0.0, f64::max),
        uncapped: job.uncapped,
        stats: job.stats,
    }
}

fn area(face: &Face, vertices: &Vertices) -> f64 {
    let [a, b, c] = face.corners.map(|id| widen(vertices.position(id)));
    (b - a).cross(c - a).length() / 2.0
}
