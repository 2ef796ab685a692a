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

/// Copies each vertex when a triangle first uses it.
struct Output<'a> {
    vertices: &'a Vertices<'a>,
    renumbered: Vec<u32>,
    words: Vec<u32>,
    indices: Vec<u32>,
    origins: Vec<Origin>,
}

impl<'a> Output<'a> {
    const UNUSED: u32 = u32::MAX;

    fn new(vertices: &'a Vertices<'a>, triangle_count: usize) -> Self {
        let vertex_count: usize = vertices.positions().len();
        Self {
            vertices,
            renumbered: vec![Self::UNUSED; vertex_count],
            words: Vec::with_capacity(vertex_count.min(3 * triangle_count) * vertices.layout.stride_words()),
            indices: Vec::with_capacity(3 * triangle_count),
            origins: Vec::with_capacity(triangle_count),
        }
    }

    /// Adds the surface. The band's faces go back among the triangles that are inside, in the input's order.
    fn push_surface(&mut self, triangles: &Triangles, inside: &[u32], band: &[Face]) {
        let origin_of = |triangle: u32| Origin::Surface(triangles.source(triangle));
        let mut band = band.iter().peekable();
        for &triangle in inside {
            while let Some(face) = band.next_if(|face| face.owner.triangle < triangle) {
                self.push(face.corners, origin_of(face.owner.triangle));
            }
            self.push(triangles.corners()[triangle as usize], origin_of(triangle));
        }
        for face in band {
            self.push(face.corners, origin_of(face.owner.triangle));
        }
    }

    fn push(&mut self, corners: [u32; 3], origin: Origin) {
        for id in corners {
            if self.renumbered[id as usize] == Self::UNUSED {
                self.renumbered[id as usize] = (self.words.len() / self.vertices.layout.stride_words()) as u32;
                self.words.extend_from_slice(self.vertices.words(id));
            }
            self.indices.push(self.renumbered[id as usize]);
        }
        self.origins.push(origin);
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
