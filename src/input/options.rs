//! The settings that stay the same from frame to frame.

use crate::error::{Error, Result};
use crate::vertex::layout::VertexLayout;

/// The index that ends a strip, fan or polygon. In 16-bit indices it is `u16::MAX`.
pub const RESTART: u32 = u32::MAX;

/// The most corners that a polygon may have. A larger one counts as invalid.
pub const MAX_POLYGON_CORNERS: usize = 16;

/// How indices form primitives. The output is always a list of points, lines or triangles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Topology {
    /// Each index is a point.
    PointList,
    /// Each pair of indices is a line.
    LineList,
    /// Line i is `(i, i + 1)`. [`RESTART`] begins a new strip.
    LineStrip,
    /// Each three indices are a triangle.
    #[default]
    TriangleList,
    /// Triangle i is `(i, i + 1 + i % 2, i + 2 - i % 2)`. [`RESTART`] begins a new strip.
    TriangleStrip,
    /// Triangle i is `(i + 1, i + 2, 0)`. [`RESTART`] begins a new fan.
    TriangleFan,
    /// Convex polygons of 3 to [`MAX_POLYGON_CORNERS`] corners, with [`RESTART`] between them.
    PolygonList,
}

impl Topology {
    /// The corners of one output primitive.
    pub(crate) fn corner_count(self) -> usize {
        match self {
            Self::PointList => 1,
            Self::LineList | Self::LineStrip => 2,
            _ => 3,
        }
    }

    /// Whether [`RESTART`] splits the indices into runs.
    pub(crate) fn has_runs(self) -> bool {
        !matches!(self, Self::PointList | Self::LineList | Self::TriangleList)
    }

    pub(crate) fn of_output(self) -> Self {
        if self == Self::PolygonList { Self::TriangleList } else { self.unrolled() }
    }

    /// The list topology that holds the same primitives, written out one by one.
    pub(crate) fn unrolled(self) -> Self {
        match self {
            Self::LineStrip => Self::LineList,
            Self::TriangleStrip | Self::TriangleFan => Self::TriangleList,
            other => other,
        }
    }
}

/// Which triangles and polygons are dropped for the way they face.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cull {
    /// No face is dropped.
    #[default]
    None,
    /// Back faces are dropped. Edge-on faces count as back faces.
    Back,
    /// Front faces are dropped.
    Front,
}

/// Which winding, seen through the volume's matrix, is the front.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FrontFace {
    /// Front faces are counter-clockwise: `det[x y w] > 0`.
    #[default]
    Ccw,
    /// Front faces are clockwise: `det[x y w] < 0`.
    Cw,
}

/// The order of the output primitives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// The output has the order of the input. Every run gives the same bits.
    #[default]
    Input,
    /// The output has the same primitives, in an order that is not promised. This lets a scene sort each mesh by
    /// location.
    Any,
}

/// The space of the output positions.
///
/// Outside [`Space::Input`] a position is four floats. It replaces an `xyzw` position. An `xyz`
/// position stays, and the four floats follow the vertex, whose stride grows by 16 bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Space {
    /// Positions stay in the space of the input, and the matrix only defines the volume.
    #[default]
    Input,
    /// Positions are multiplied by the volume's matrix.
    Clip,
    /// Positions are in normalised device coordinates: `(x/w, y/w, z/w, 1/w)`.
    Ndc,
    /// Positions are in [the viewport](crate::Volume::with_viewport): pixels with y down, depth, and `1/w`.
    Viewport,
}

/// The arithmetic that cuts a primitive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Precision {
    /// The cutter uses `f32`, with errors that are relative to the input vertices.
    #[default]
    Fast,
    /// The cutter uses integers, which gives exact side tests, correctly rounded vertices, and the same bits on every
    /// driver. Polygons are not supported.
    High,
}

/// What to clip and what to emit. The default is an ordered triangle list, with no culling.
///
/// ```
/// use wgpu_clip::*;
///
/// let ray: [[f32; 3]; 2] = [[0., 0., 0.], [1e20, 0., 0.]];
/// let exact_lines = Options::new().with_topology(Topology::LineList).with_precision(Precision::High);
/// let kept = reference::clip(&VertexLayout::xyz(12, 0), exact_lines, &Mesh::new(&ray), &Volume::from_box([-1.0; 3], [1.0; 3]))?;
/// assert_eq!(kept.primitives().flat_map(|line| line.positions()).last(), Some([1.0, 0.0, 0.0, 1.0]));
/// # Ok::<(), wgpu_clip::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Options {
    pub(crate) topology: Topology,
    pub(crate) cull: Cull,
    pub(crate) front_face: FrontFace,
    pub(crate) order: Order,
    pub(crate) space: Space,
    pub(crate) precision: Precision,
    pub(crate) negative_w: bool,
    pub(crate) source_ids: bool,
    pub(crate) edge_flags: bool,
    pub(crate) outlines: bool,
    pub(crate) live_caps: bool,
    pub(crate) origins: bool,
    pub(crate) section_only: bool,
}

impl Options {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets how indices form primitives.
    #[must_use]
    pub fn with_topology(self, topology: Topology) -> Self {
        Self { topology, ..self }
    }

    /// Sets which faces are dropped.
    #[must_use]
    pub fn with_cull(self, cull: Cull) -> Self {
        Self { cull, ..self }
    }

    /// Sets which winding is the front.
    #[must_use]
    pub fn with_front_face(self, front_face: FrontFace) -> Self {
        Self { front_face, ..self }
    }

    /// Sets the order of the output.
    #[must_use]
    pub fn with_order(self, order: Order) -> Self {
        Self { order, ..self }
    }

    /// Sets the space of the output positions.
    #[must_use]
    pub fn with_space(self, space: Space) -> Self {
        Self { space, ..self }
    }

    /// Sets the arithmetic.
    #[must_use]
    pub fn with_precision(self, precision: Precision) -> Self {
        Self { precision, ..self }
    }

    /// Also keeps the points whose negation is inside, negated. A primitive can then leave two
    /// pieces, the positive one first, and each is culled by its own winding on the screen.
    /// It needs `xyzw` positions.
    #[must_use]
    pub fn with_negative_w(self, negative_w: bool) -> Self {
        Self { negative_w, ..self }
    }

    /// Records which input primitive each output primitive came from.
    #[must_use]
    pub fn with_source_ids(self, source_ids: bool) -> Self {
        Self { source_ids, ..self }
    }

    /// Records the [`Edge`](crate::Edge) kind of each side of each output triangle.
    #[must_use]
    pub fn with_edge_flags(self, edge_flags: bool) -> Self {
        Self { edge_flags, ..self }
    }

    /// Records the [`Cut`](crate::Cut) segments along which planes cut triangles.
    /// Culled triangles leave none, so closed loops need [`Cull::None`].
    #[must_use]
    pub fn with_outlines(self, outlines: bool) -> Self {
        Self { outlines, ..self }
    }

    /// Records what [`LiveCaps`](crate::LiveCaps) or a [`CapPainter`](crate::CapPainter) needs to draw a cut solid as solid.
    #[must_use]
    pub fn with_live_caps(self, live_caps: bool) -> Self {
        Self { live_caps, ..self }
    }

    /// Adds two attributes to each vertex, after its own: the numbers of three source vertices (`Uint32x3`), and
    /// their weights (`Float32x3`). With them your shader can interpolate any other data that it has for those vertices.
    ///
    /// The weights are those of a [perspective](crate::Interpolation::Perspective) attribute. A vertex that no
    /// plane made names itself three times, with the weights 1, 0 and 0. Polygons are not supported.
    #[must_use]
    pub fn with_origins(self, origins: bool) -> Self {
        Self { origins, ..self }
    }

    /// Gives only outlines and live caps, for an engine that draws its own surfaces. No vertex is copied and no
    /// primitive written, and a plain number as a [`Capacity`](crate::Capacity) counts segments.
    #[must_use]
    pub fn with_section_only(self, section_only: bool) -> Self {
        Self { section_only, ..self }
    }

    /// Whether a face whose `det[x y w]` is `determinant` is dropped.
    pub(crate) fn culls(&self, determinant: f64) -> bool {
        let front = if self.front_face == FrontFace::Ccw { determinant > 0.0 } else { determinant < 0.0 };
        self.is_culling() && front == (self.cull == Cull::Front)
    }

    pub(crate) fn is_culling(&self) -> bool {
        self.cull != Cull::None && self.topology.corner_count() == 3
    }

    pub(crate) fn validate_for_cutaway(&self) -> Result<()> {
        let message = if self.topology == Topology::PolygonList {
            "a cutaway does not take polygons; pass them as triangle fans"
        } else if self.negative_w {
            "a cutaway does not take negative w; turn that off"
        } else {
            return Ok(());
        };
        Err(Error::Options(message.to_owned()))
    }

    pub(crate) fn validate(&self, layout: &VertexLayout) -> Result<()> {
        layout.validate()?;
        let polygons: bool = self.topology == Topology::PolygonList;
        let faces: bool = self.topology.corner_count() == 3;
        let message = if polygons && self.precision == Precision::High {
            "high precision does not take polygons; pass them as triangle fans"
        } else if self.negative_w && !layout.has_w() {
            "negative w needs four-float positions; use `VertexLayout::xyzw`"
        } else if (self.outlines || self.edge_flags) && !faces {
            "outlines and edge flags need triangles or polygons; turn them off for points and lines"
        } else if self.live_caps && (polygons || !faces || self.negative_w) {
            "live caps need triangles, without negative w; change the topology or turn one off"
        } else if polygons && self.origins {
            "origins have three corners, so they do not take polygons; pass them as triangle fans"
        } else if self.section_only && !self.outlines && !self.live_caps {
            "a section alone is its outline and its caps; turn on outlines or live caps"
        } else if self.section_only && self.origins {
            "a section alone has no vertices to give origins to; turn one off"
        } else {
            return Ok(());
        };
        Err(Error::Options(message.to_owned()))
    }
}
