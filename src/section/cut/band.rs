//! Sorts a mesh's triangles into those that pass as they are, those that go, and the *band*: the few that touch a
//! plane. All later work is on this narrow band alone.

use crate::error::Result;
use crate::input::mesh::{Mesh, MeshView};
use crate::input::options::{Options, Precision, Topology};
use crate::output::clipped::Clipped;
use crate::output::stats::Stats;
use crate::reference;
use crate::section::geometry::bounds::is_valid;
use crate::section::geometry::plane::{Plane, PlaneSide};
use crate::section::geometry::points::key;
use crate::section::geometry::vertices::Vertices;
use crate::vertex::layout::VertexLayout;
use crate::volume::builder::Volume;
use std::borrow::Cow;

/// The input as a triangle list.
pub(crate) struct Triangles<'m> {
    indices: Cow<'m, [u32]>,
    /// The source primitive of each triangle, or `None` if each triangle is its own source.
    sources: Option<Vec<u32>>,
}

impl<'m> Triangles<'m> {
    /// Takes the indices out of `view`. A polygon becomes a fan.
    pub(crate) fn take(view: &mut MeshView<'m>) -> Self {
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

    pub(crate) fn corners(&self) -> &[[u32; 3]] {
        self.indices.as_chunks::<3>().0
    }

    pub(crate) fn source(&self, triangle: u32) -> u32 {
        self.sources.as_ref().map_or(triangle, |sources| sources[triangle as usize])
    }
}

/// A triangle of the band, or of a cap.
#[derive(Clone, Copy)]
pub(crate) struct Face {
    pub(crate) corners: [u32; 3],
    pub(crate) owner: Owner,
    /// The cap that the face is part of, or `None` for a face of the surface.
    pub(crate) cap: Option<u32>,
    /// During a cutaway, the number of the earlier face that this one is part of. The cutaway's own caps have none.
    pub(crate) whole: Option<u32>,
}

/// An input triangle, and the solid that it is part of.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Owner {
    pub(crate) triangle: u32,
    pub(crate) solid: u32,
}

/// The outcode of a vertex, as two masks with one bit for each plane.
#[derive(Clone, Copy)]
struct Code {
    not_kept: u16,
    removed: u16,
    /// A hash of the position, which spares nearly all triangles a look at theirs.
    hash: u16,
}

impl Code {
    /// This bit marks an invalid vertex. No plane uses it.
    const INVALID_BIT: u16 = 1 << 15;
    const INVALID: Self = Self { not_kept: Self::INVALID_BIT, removed: 0, hash: 0 };

    fn new(position: [f32; 3], planes: &[Plane]) -> Self {
        if !is_valid(position.into()) {
            return Self::INVALID;
        }
        let [x, y, z] = key(position);
        let hash = ((x ^ y.rotate_left(11) ^ z.rotate_left(22)).wrapping_mul(0x9e37_79b9) >> 16) as u16;
        let mut code = Self { not_kept: 0, removed: 0, hash };
        for (plane_index, plane) in planes.iter().enumerate() {
            let place = plane.side_of(position);
            code.not_kept |= u16::from(place != PlaneSide::Kept) << plane_index;
            code.removed |= u16::from(place == PlaneSide::Removed) << plane_index;
        }
        code
    }
}

/// The numbers of the triangles in each class, in the input's order.
#[derive(Default)]
pub(crate) struct Sorted {
    /// This leaves out a triangle with two corners in one place, which would give its neighbours' edge four faces.
    pub(crate) inside: Vec<u32>,
    collapsed_count: u32,
    pub(crate) band: Vec<u32>,
    outside_count: u32,
    invalid_count: u32,
}

impl Sorted {
    pub(crate) fn new(triangles: &Triangles, vertices: &Vertices, planes: &[Plane]) -> Self {
        let codes: Vec<Code> = vertices.input_positions().iter().map(|&position| Code::new(position, planes)).collect();
        let has_cutaway: bool = planes.iter().any(Plane::is_cutaway);
        let mut sorted = Self { inside: Vec::with_capacity(triangles.corners().len()), ..Self::default() };
        for (triangle, corners) in (0_u32..).zip(triangles.corners()) {
            let code_of = |corner: usize| codes.get(corners[corner] as usize).unwrap_or(&Code::INVALID);
            let (a, b, c) = (code_of(0), code_of(1), code_of(2));
            let touched = a.not_kept | b.not_kept | c.not_kept;
            let beyond = a.removed & b.removed & c.removed;
            // The planes cut in turn. Each needs its whole section, also where a later one will remove it.
            let first_touched: u32 = touched.trailing_zeros();
            let is_settled: bool = first_touched == beyond.trailing_zeros();
            // A triangle beyond a plane of a cutaway is kept, and a triangle within all of them is not.
            let is_kept = || planes.get(first_touched as usize).map_or(!has_cutaway, Plane::is_cutaway);
            if touched & Code::INVALID_BIT != 0 {
                sorted.invalid_count += 1;
            } else if !is_settled {
                sorted.band.push(triangle);
            } else if !is_kept() {
                sorted.outside_count += 1;
            } else if (a.hash == b.hash || b.hash == c.hash || c.hash == a.hash)
                && !planes.is_empty()
                && vertices.is_collapsed(*corners)
            {
                sorted.collapsed_count += 1;
            } else {
                sorted.inside.push(triangle);
            }
        }
        sorted
    }

    /// The statistics of a plain clip. Only the band has to be clipped to find them.
    pub(crate) fn stats(
        &self,
        triangles: &Triangles,
        vertices: &Vertices,
        volume: &Volume,
        precision: Precision,
    ) -> Result<Stats> {
        let corners = self.band.iter().flat_map(|&triangle| triangles.corners()[triangle as usize]);
        let positions: Vec<[f32; 3]> = corners.map(|id| vertices.position(id)).collect();
        let options = Options::new().with_precision(precision);
        let band: Clipped = reference::clip(&VertexLayout::xyz(12, 0), options, &Mesh::new(&positions), volume)?;
        let mut stats: Stats = band.stats();
        stats.input = triangles.corners().len() as u32;
        stats.accepted += self.inside.len() as u32 + self.collapsed_count;
        stats.needed += self.inside.len() as u32 + self.collapsed_count;
        stats.rejected += self.outside_count;
        stats.invalid += self.invalid_count;
        Ok(stats)
    }
}
