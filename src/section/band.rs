//! Sorts a mesh's triangles into those that pass as they are, those that go, and the *band*: the few that
//! touch a plane. All later work is on the band alone.

use super::plane::{Place, Plane};
use super::points::widen;
use super::vertices::Vertices;
use crate::mesh::MeshView;
use crate::{Clipped, Mesh, Options, Precision, Result, Stats, Topology, Volume, planes, reference};
use glam::Vec3;
use std::borrow::Cow;

/// The input as a triangle list.
pub(super) struct Triangles<'m> {
    indices: Cow<'m, [u32]>,
    /// The primitive of each triangle, unless that is the triangle's own number.
    sources: Option<Vec<u32>>,
}

impl<'m> Triangles<'m> {
    /// Takes the indices out of `view`. A polygon becomes a fan.
    pub(super) fn take(view: &mut MeshView<'m>) -> Self {
        if let Some(indices) = view.indices.take_if(|_| view.topology == Topology::TriangleList) {
            return Self { indices, sources: None };
        }
        let mut indices: Vec<u32> = Vec::new();
        let mut sources: Vec<u32> = Vec::new();
        let mut source: u32 = 0;
        view.for_each_primitive(|corners| {
            // An index that is out of range makes sure that an invalid polygon is dropped whole, and counted.
            let corners: &[u32] = if corners.len() == 3 || view.is_valid(corners) { corners } else { &[u32::MAX; 3] };
            for pair in corners[1..].windows(2) {
                indices.extend([corners[0], pair[0], pair[1]]);
                sources.push(source);
            }
            source += 1;
        });
        Self { indices: indices.into(), sources: Some(sources) }
    }

    pub(super) fn corners(&self) -> &[[u32; 3]] {
        self.indices.as_chunks::<3>().0
    }

    pub(super) fn source(&self, triangle: u32) -> u32 {
        self.sources.as_ref().map_or(triangle, |sources| sources[triangle as usize])
    }
}

/// A triangle of the band, or of a cap.
#[derive(Clone, Copy)]
pub(super) struct Face {
    pub(super) corners: [u32; 3],
    pub(super) owner: Owner,
    /// The cap that it is part of, unless it is surface.
    pub(super) cap: Option<u32>,
    /// Once a cutaway has begun, the number of the face that this is part of. Its own caps have none.
    pub(super) whole: Option<u32>,
}

/// An input triangle, and the solid that it is part of.
#[derive(Clone, Copy, Debug)]
pub(super) struct Owner {
    pub(super) triangle: u32,
    pub(super) solid: u32,
}

/// The diagonal of the bounds of the valid positions.
pub(super) fn mesh_size(positions: &[[f32; 3]]) -> f64 {
    let mut least = Vec3::INFINITY;
    let mut most = Vec3::NEG_INFINITY;
    for &position in positions.iter().filter(|&&position| is_valid(position)) {
        (least, most) = (least.min(position.into()), most.max(position.into()));
    }
    if least.is_finite() { widen(least.into()).distance(widen(most.into())) } else { 0.0 }
}

fn is_valid([x, y, z]: [f32; 3]) -> bool {
    planes::is_valid([x, y, z, 1.0])
}

/// Where a vertex is, with one bit for each plane.
#[derive(Clone, Copy)]
struct Code {
    not_kept: u16,
    removed: u16,
}

impl Code {
    /// No plane has this bit.
    const INVALID_BIT: u16 = 1 << 15;
    const INVALID: Self = Self { not_kept: Self::INVALID_BIT, removed: 0 };

    fn new(position: [f32; 3], planes: &[Plane]) -> Self {
        if !is_valid(position) {
            return Self::INVALID;
        }
        let mut code = Self { not_kept: 0, removed: 0 };
        for (plane_index, plane) in planes.iter().enumerate() {
            let place = plane.place(position);
            code.not_kept |= u16::from(place != Place::Kept) << plane_index;
            code.removed |= u16::from(place == Place::Removed) << plane_index;
        }
        code
    }
}

/// Triangles by their numbers, each list in the input's order.
#[derive(Default)]
pub(super) struct Sorted {
    pub(super) inside: Vec<u32>,
    pub(super) band: Vec<u32>,
    outside_count: u32,
    invalid_count: u32,
}

impl Sorted {
    pub(super) fn new(triangles: &Triangles, vertices: &Vertices, planes: &[Plane]) -> Self {
        let codes: Vec<Code> = vertices.positions().iter().map(|&position| Code::new(position, planes)).collect();
        let has_cutaway: bool = planes.iter().any(Plane::is_cutaway);
        let mut sorted = Self::default();
        for (triangle, corners) in (0_u32..).zip(triangles.corners()) {
            let [a, b, c] = corners.map(|id| codes.get(id as usize).copied().unwrap_or(Code::INVALID));
            let touched = a.not_kept | b.not_kept | c.not_kept;
            let beyond = a.removed & b.removed & c.removed;
            // The planes cut in turn. Each needs its whole section, also where a later one will remove it.
            let first_touched: u32 = touched.trailing_zeros();
            let is_settled: bool = first_touched == beyond.trailing_zeros();
            // Beyond a plane of a cutaway is kept, and within all of them is not.
            let is_kept = || planes.get(first_touched as usize).map_or(!has_cutaway, Plane::is_cutaway);
            if touched & Code::INVALID_BIT != 0 {
                sorted.invalid_count += 1;
            } else if !is_settled {
                sorted.band.push(triangle);
            } else if is_kept() {
                sorted.inside.push(triangle);
            } else {
                sorted.outside_count += 1;
            }
        }
        sorted
    }

    /// What a plain clip would count. Only the band has to be clipped to know.
    pub(super) fn stats(
        &self,
        triangles: &Triangles,
        vertices: &Vertices,
        volume: &Volume,
        precision: Precision,
    ) -> Result<Stats> {
        let corners = self.band.iter().flat_map(|&triangle| triangles.corners()[triangle as usize]);
        let positions: Vec<[f32; 3]> = corners.map(|id| vertices.position(id)).collect();
        let options = Options::new().with_precision(precision);
        let band: Clipped = reference::clip(&crate::VertexLayout::xyz(12, 0), options, &Mesh::new(&positions), volume)?;
        let mut stats: Stats = band.stats();
        stats.input = triangles.corners().len() as u32;
        stats.accepted += self.inside.len() as u32;
        stats.needed += self.inside.len() as u32;
        stats.rejected += self.outside_count;
        stats.invalid += self.invalid_count;
        Ok(stats)
    }
}
