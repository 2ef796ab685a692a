//! The result of a capped cut.

use super::chain::sides;
use super::points::widen;
use super::vertices::position_in;
use super::{Contour, contour};
use crate::{Mesh, Stats, VertexLayout};
use std::ops::Range;

/// Where a triangle of a [`Capped`] solid came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Origin {
    /// All or part of this input primitive.
    Surface(u32),
    /// A [`Cap`] on the plane with this id. Its vertices are its own, and all zero but for their positions
    /// and the attributes that the [`Capper`](super::Capper) names.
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
    /// Which solid it closes. All caps of a solid have the same number, and the numbers count from 0.
    ///
    /// A solid is a connected surface, with its cavities and with what bridges tie to it. Parts that touch
    /// are separate solids if each is closed by its own indices.
    pub solid: u32,
    /// An input primitive of that solid, from which to look up its material or name.
    pub source: u32,
    /// Its triangles, as places in [`Capped::origins`].
    pub triangles: Range<usize>,
    /// The sum of their areas.
    pub area: f64,
}

/// A cut solid with its caps: a triangle list in the input's layout, the surface first.
///
/// If the input is closed and consistently wound, so is this: each edge has an opposite with the same bits.
#[derive(Clone, Debug, PartialEq)]
pub struct Capped {
    pub(super) layout: VertexLayout,
    pub(super) instance: Option<u32>,
    pub(super) words: Vec<u32>,
    pub(super) indices: Vec<u32>,
    pub(super) origins: Vec<Origin>,
    pub(super) caps: Vec<Cap>,
    pub(super) gap_count: usize,
    pub(super) widest_gap: f64,
    pub(super) uncapped: Vec<Contour>,
    pub(super) stats: Stats,
}

impl Capped {
    /// The layout of [`Self::vertex_bytes`]: the input's, in one buffer.
    pub fn layout(&self) -> &VertexLayout {
        &self.layout
    }

    /// The instance that this is what is left of, in a [`CappedScene`](super::CappedScene).
    pub fn instance(&self) -> Option<u32> {
        self.instance
    }

    /// The vertices. Each is used.
    pub fn vertex_bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.words)
    }

    /// Three indices for each triangle.
    pub fn indices(&self) -> &[u32] {
        &self.indices
    }

    /// The vertices and indices, as input to something else.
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

    /// How many gaps in the mesh were bridged to make the caps. One that a later plane removed counts too.
    pub fn gap_count(&self) -> usize {
        self.gap_count
    }

    /// The width of the widest of those, or 0.
    pub fn widest_gap(&self) -> f64 {
        self.widest_gap
    }

    /// The cuts that have no cap, each with [the reason](Contour::opening). Each is as its own plane left
    /// it, so it may reach past a later plane.
    pub fn uncapped(&self) -> &[Contour] {
        &self.uncapped
    }

    /// What a clip with no caps would count. A polygon counts as the triangles of its fan.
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
