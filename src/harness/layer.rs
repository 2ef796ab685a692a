//! One thing to draw, and how.

use crate::gpu::caps::stencil::painter::CapPainter;
use crate::gpu::output::append_buffer::AppendBuffer;
use crate::input::mesh::Mesh;
use crate::input::options::Topology;
use crate::math::matrix::IDENTITY;
use crate::vertex::layout::VertexLayout;
use crate::volume::builder::Volume;

/// How a layer meets what is already drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Blend {
    /// The nearest surface wins, by a z-buffer.
    #[default]
    Opaque,
    /// Colours add up, so cracks and doubled pixels show.
    Add,
    /// Each primitive goes over the last by its alpha, so order shows.
    Over,
}

#[derive(Clone, Debug)]
pub(crate) enum Geometry<'a> {
    Mesh(Mesh<'a>, &'a VertexLayout, Topology),
    Clipped(&'a AppendBuffer),
    Outline(&'a AppendBuffer),
    Caps(&'a CapPainter),
}

/// Something for [`Gpu::render`](super::Gpu::render) to draw. Its colour is attribute 0, interpolated
/// as the layout says, or white if there is none.
#[derive(Clone, Debug)]
pub struct Layer<'a> {
    pub(crate) geometry: Geometry<'a>,
    pub(crate) to_clip: [[f32; 4]; 4],
    pub(crate) tint: [f32; 4],
    pub(crate) blend: Blend,
    pub(crate) mask: Volume,
}

impl<'a> Layer<'a> {
    /// A mesh from CPU memory, which only the driver clips.
    pub fn mesh(mesh: Mesh<'a>, layout: &'a VertexLayout, topology: Topology) -> Self {
        Self::of(Geometry::Mesh(mesh, layout, topology))
    }

    /// The indirect draw of an append buffer.
    pub fn clipped(kept: &'a AppendBuffer) -> Self {
        Self::of(Geometry::Clipped(kept))
    }

    /// The outline of an append buffer.
    pub fn outline(kept: &'a AppendBuffer) -> Self {
        Self::of(Geometry::Outline(kept))
    }

    /// The caps of a painter from [`Gpu::cap_painter`](super::Gpu::cap_painter), as it was last updated.
    /// The other settings of the layer do not apply.
    pub fn caps(painter: &'a CapPainter) -> Self {
        Self::of(Geometry::Caps(painter))
    }

    fn of(geometry: Geometry<'a>) -> Self {
        Self { geometry, to_clip: IDENTITY, tint: [1.0; 4], blend: Blend::Opaque, mask: Volume::everything() }
    }

    /// Sets the matrix, as four columns, that takes positions to clip space.
    #[must_use]
    pub fn with_matrix(self, to_clip: [[f32; 4]; 4]) -> Self {
        Self { to_clip, ..self }
    }

    /// Multiplies the colour.
    #[must_use]
    pub fn with_tint(self, tint: [f32; 4]) -> Self {
        Self { tint, ..self }
    }

    /// Sets the blending.
    #[must_use]
    pub fn with_blend(self, blend: Blend) -> Self {
        Self { blend, ..self }
    }

    /// Discards the fragments outside a volume: the picture of a clip, made without clipping.
    #[must_use]
    pub fn with_mask(self, volume: &Volume) -> Self {
        Self { mask: volume.clone(), ..self }
    }
}
