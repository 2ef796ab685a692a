//! The result of a capped cut.

use super::contour::{self, Contour};
use super::geometry::chain::sides;
use super::geometry::points::widen;
use super::geometry::vertices::position_in;
use crate::input::mesh::Mesh;
use crate::output::stats::Stats;
use crate::vertex::layout::VertexLayout;
use std::ops::Range;

/// Where a triangle of a [`Capped`] solid came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Origin {
    /// The triangle is all or part of this input primitive.
    Surface(u32),
    /// The triangle is part of a [`Cap`] on the plane with this id. A cap has vertices of its own, which are all zero
    /// but for their positions and the attributes that the [`Capper`](crate::section::Capper) names.
    Cap(u32),
}

/// The triangles that close one solid on one plane: one outline, less the cavities in it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cap {
    /// The id of the plane, as in [`Cut::plane`](crate::Cut::plane).
    pub plane: u32,
    /// The plane's unit normal, toward the side that is cut away.
    pub normal: [f32; 3],
    /// The number of the solid that the cap closes. All caps of a solid have the same number, and the numbers count
    /// from 0.
    ///
    /// A solid is a connected surface, with its cavities and with what bridges tie to it. Parts that touch are separate
    /// solids if each is closed by its own indices.
    pub solid: u32,
    /// An input primitive of that solid, from which to look up its material or name.
    pub source: u32,
    /// The cap's triangles, as a range of [`Capped::origins`].
    pub triangles: Range<usize>,
    /// The area of the cap.
    pub area: f64,
}

/// A cut solid with its caps: a triangle list in the input's layout, with the surface first.
///
/// If the input is closed and consistently wound, so is this mesh: each edge has an opposite with the same bits.
#[derive(Clone, Debug, PartialEq)]
pub struct Capped {
    pub(crate) layout: VertexLayout,
    pub(crate) instance: Option<u32>,
    pub(crate) words: Vec<u32>,
    pub(crate) indices: Vec<u32>,
    pub(crate) origins: Vec<Origin>,
    pub(crate) caps: Vec<Cap>,
    pub(crate) gap_count: usize,
    pub(crate) widest_gap: f64,
    pub(crate) uncapped: Vec<Contour>,
    pub(crate) stats: Stats,
}

impl Capped {
    /// The layout of [`Self::vertex_bytes`]: the input's, in one buffer.
    pub fn layout(&self) -> &VertexLayout {
        &self.layout
    }

    /// The index of the source instance, in a [`CappedScene`](crate::section::CappedScene).
    pub fn instance(&self) -> Option<u32> {
        self.instance
    }

    /// The vertices, all of which are used.
    pub fn vertex_bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.words)
    }

    /// Three indices for each triangle.
    pub fn indices(&self) -> &[u32] {
        &self.indices
    }

    /// The vertices and indices as a mesh, which can be clipped again.
    pub fn as_mesh(&self) -> Mesh<'_> {
        Mesh::new(&self.words).with_indices(&self.indices)
    }

    /// Where each triangle came from.
    pub fn origins(&self) -> &[Origin] {
        &self.origins
    }

    /// The caps, plane by plane.
    pub fn caps(&self) -> &[Cap] {
        &self.caps
    }

    /// The number of gaps in the mesh that were bridged to make the caps. A gap that a later plane removed counts too.
    pub fn gap_count(&self) -> usize {
        self.gap_count
    }

    /// The width of the widest gap that was bridged, or 0.
    pub fn widest_gap(&self) -> f64 {
        self.widest_gap
    }

    /// The cuts that have no cap, each with [the reason](Contour::opening). A contour is as its own plane left it, so
    /// it may reach past a later plane.
    pub fn uncapped(&self) -> &[Contour] {
        &self.uncapped
    }

    /// The statistics that a clip with no caps would give. A polygon counts as the triangles of its fan.
    pub fn stats(&self) -> Stats {
        self.stats
    }

    /// The borders of the caps, as loops. All run like those of a solid that is not inside out, so
    /// filling one plane's loops by the non-zero rule paints the union of its caps.
    pub fn outline(&self) -> Vec<Contour> {
        let stride = self.layout.stride_words();
        let position = |index: u32| position_in(&self.layout, &self.words[index as usize * stride..][..stride]);
        let mut loops: Vec<Contour> = Vec::new();
        for cap in &self.caps {
            // A contour runs the way of the surface, and so against its cap.
            let clockwise = |corners: &[u32; 3]| -> [[f32; 3]; 3] {
                let [a, b, c] = corners.map(position);
                let normal = (widen(b) - widen(a)).cross(widen(c) - widen(a));
                if normal.dot(widen(cap.normal)) < 0.0 { [a, b, c] } else { [c, b, a] }
            };
            let triangles = self.indices.as_chunks::<3>().0[cap.triangles.clone()].iter().map(clockwise);
            loops.extend(contour::join(cap.plane, triangles.flat_map(sides)));
        }
        loops
    }
}
