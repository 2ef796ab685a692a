//! The settings that a pipeline is specialised for.
//!
//! Each setting is a constant at the head of the shader. Settings are not overrides, because Safari refuses a pipeline
//! that is given an override which it does not use. They are not uniforms, because software drivers pay for the
//! branches that they do not take.

use super::fields::{FIELD_LINEAR, FIELD_PACKING_SHIFT, has_wide_words};
use super::sources::wgsl;
use crate::input::options::{Options, Precision, Space, Topology};
use crate::vertex::layout::VertexLayout;
use crate::volume::builder::MAX_PLANES;

/// The kind of primitive that the cutter takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    Points,
    Lines,
    #[default]
    Triangles,
    Polygons,
}

impl Shape {
    /// The corners of one output primitive.
    pub(crate) fn corner_count(self) -> u32 {
        match self {
            Self::Points => 1,
            Self::Lines => 2,
            Self::Triangles | Self::Polygons => 3,
        }
    }
}

/// The planes that a pipeline can take.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum PlaneSet {
    #[default]
    One,
    /// The pipeline has exactly the six sides of clip space, as constants.
    ClipSpace,
    Six,
    Fourteen,
}

impl PlaneSet {
    pub(crate) fn for_count(plane_count: usize) -> Self {
        match plane_count {
            0..=1 => Self::One,
            2..=6 => Self::Six,
            _ => Self::Fourteen,
        }
    }

    /// This set, and then the slower sets that take every volume that it does.
    pub(crate) fn and_wider(self) -> impl Iterator<Item = Self> {
        [self, Self::Six, Self::Fourteen].into_iter().filter(move |wider| wider.count() >= self.count())
    }

    pub(crate) fn count(self) -> usize {
        match self {
            Self::One => 1,
            Self::ClipSpace | Self::Six => 6,
            Self::Fourteen => MAX_PLANES,
        }
    }

    /// The declarations that the exported functions expect.
    pub(crate) fn source(self) -> String {
        if self == Self::ClipSpace {
            return wgsl!("functions/frustum").to_owned();
        }
        let count = self.count();
        format!(
            "const WGPU_CLIP_PLANES = {count}u;\nconst WGPU_CLIP_IS_FRUSTUM = false;\n\
             var<private> wgpu_clip_planes: array<vec4f, {count}>;\n"
        )
    }
}

/// The source that primitives are read from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Reads {
    /// The caller's vertices, in order.
    #[default]
    Vertices,
    /// The caller's indices.
    Indices,
    /// A prepared mesh, against one volume or several.
    Prepared,
    PreparedForMany,
    /// The meshes of a scene, each instance against its own volume.
    Scene,
}

impl Reads {
    pub(crate) fn is_prepared(self) -> bool {
        matches!(self, Self::Prepared | Self::PreparedForMany | Self::Scene)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Settings {
    pub(crate) shape: Shape,
    pub(crate) planes: PlaneSet,
    pub(crate) reads: Reads,
    /// Whether restarts split the indices into strips, fans or polygons.
    pub(crate) runs: bool,
    pub(crate) has_w: bool,
    /// Whether the output positions are in clip space or later.
    pub(crate) projects: bool,
    pub(crate) culls: bool,
    pub(crate) negative_w: bool,
    /// Whether the precision is high.
    pub(crate) exact: bool,
    /// Whether source ids and edge flags are written.
    pub(crate) tags: bool,
    pub(crate) outlines: bool,
    pub(crate) live_caps: bool,
    /// Whether any attribute is linear on the screen, and whether any is packed into fewer bits than a float.
    pub(crate) linear_fields: bool,
    pub(crate) packed_fields: bool,
    pub(crate) origins: bool,
    pub(crate) section_only: bool,
    /// Whether any volume has a cutaway.
    pub(crate) cutaway: bool,
    /// Whether vertices are loaded and stored four words at a time.
    pub(crate) wide_words: bool,
}

impl Settings {
    pub(crate) fn new(layout: &VertexLayout, options: Options, fields: &[u32], planes: PlaneSet, reads: Reads) -> Self {
        let shape = match options.topology {
            Topology::PointList => Shape::Points,
            Topology::LineList | Topology::LineStrip => Shape::Lines,
            Topology::TriangleList | Topology::TriangleStrip | Topology::TriangleFan => Shape::Triangles,
            Topology::PolygonList => Shape::Polygons,
        };
        Self {
            shape,
            planes,
            reads,
            runs: options.topology.has_runs() && !reads.is_prepared(),
            has_w: layout.has_w(),
            projects: options.space != Space::Input,
            culls: options.is_culling(),
            negative_w: options.negative_w,
            exact: options.precision == Precision::High,
            tags: options.source_ids || options.edge_flags,
            outlines: options.outlines,
            live_caps: options.live_caps,
            linear_fields: fields.iter().any(|field| field & FIELD_LINEAR != 0),
            packed_fields: fields.iter().any(|field| field >> FIELD_PACKING_SHIFT != 0),
            origins: options.origins,
            section_only: options.section_only,
            cutaway: false,
            wide_words: has_wide_words(layout, options, fields) && reads != Reads::Scene && shape != Shape::Polygons,
        }
    }

    /// These settings with a cutaway. The pipelines for one plane and for clip space take none, so they widen to six
    /// planes.
    pub(crate) fn with_cutaway(self) -> Self {
        let planes: PlaneSet = if self.planes == PlaneSet::Fourteen { self.planes } else { PlaneSet::Six };
        Self { planes, cutaway: true, ..self }
    }

    /// Whether outcodes are computed for each vertex, ahead of `classify`.
    pub(crate) fn shares_outcodes(self) -> bool {
        self.reads == Reads::Indices && self.shape != Shape::Polygons
    }

    /// The words of one piece in a straddler's record, as the files in `shaders` use them.
    pub(crate) fn piece_words(self) -> u32 {
        const ROUTE_WORDS: u32 = 2;
        let has_many_planes: bool = self.planes == PlaneSet::Fourteen;
        let side_words: u32 = if has_many_planes { 3 } else { 1 };
        let frustum_words: u32 = u32::from(self.exact && self.projects) * if has_many_planes { 4 } else { 2 };
        let link_words = u32::from(has_many_planes || self.outlines || self.cutaway);
        let ring_words: u32 = side_words + frustum_words + link_words;
        // The first word has the sizes, and in high precision the last has the vertices to refine.
        1 + u32::from(self.exact)
            + match self.shape {
                Shape::Polygons => 1,
                _ if self.cutaway => 2 * ring_words + ROUTE_WORDS,
                _ => ring_words,
            }
    }

    /// The words of a straddler's record, which holds two pieces with negative w.
    pub(crate) fn record_words(self) -> u32 {
        self.piece_words() * if self.negative_w { 2 } else { 1 }
    }

    /// Whether accepted primitives point into a copy of the batch's vertices.
    pub(crate) fn copies_vertices(self) -> bool {
        !self.projects && !self.section_only && self.shape != Shape::Polygons && self.reads != Reads::Scene
    }

    /// The settings that are on or off, by their names in WGSL.
    pub(crate) fn switches(self) -> [(&'static str, bool); 20] {
        // The cutter has to cull too if `classify` lets some culled faces through.
        let lets_some_through: bool = self.negative_w || self.live_caps || self.exact || self.shape == Shape::Polygons;
        [
            ("POLYGONS", self.shape == Shape::Polygons),
            ("INDEXED", self.reads == Reads::Indices),
            ("PREPARED", self.reads.is_prepared()),
            ("MANY_VOLUMES", matches!(self.reads, Reads::PreparedForMany | Reads::Scene)),
            ("SCENE", self.reads == Reads::Scene),
            ("RUNS", self.runs),
            ("HAS_W", self.has_w),
            ("PROJECTS", self.projects),
            ("CULLS", self.culls),
            ("CULLS_PIECES", self.culls && lets_some_through),
            ("NEGATIVE_W", self.negative_w),
            ("EXACT", self.exact),
            ("TAGS", self.tags),
            ("OUTLINES", self.outlines),
            ("CAPS", self.live_caps),
            ("LINEAR_FIELDS", self.linear_fields),
            ("PACKED_FIELDS", self.packed_fields),
            ("ORIGINS", self.origins),
            ("SURFACES", !self.section_only),
            ("CUTAWAY", self.cutaway),
        ]
    }
}
