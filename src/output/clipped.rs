//! The result of a clip, in CPU memory.

use super::stats::Stats;
use crate::error::{Error, Result};
use crate::input::mesh::Mesh;
use crate::input::options::{Options, Topology};
use crate::vertex::format::Format;
use crate::vertex::layout::VertexLayout;

/// The edge flags of a triangle that is not cut.
pub(crate) const ALL_ORIGINAL: u8 = 0b111;

/// The edge flag that says that the side from this corner is original, or is cut. A diagonal has neither.
pub(crate) fn edge_flag(corner: u8, is_cut: bool) -> u8 {
    1 << if is_cut { corner + 3 } else { corner }
}

/// Where one side of an output triangle came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Edge {
    /// The side is all or part of an edge of the input primitive.
    Original,
    /// A plane made the side.
    Cut,
    /// The side is inside the piece, and comes from splitting it into triangles.
    Diagonal,
}

/// One segment of an outline.
///
/// The segment follows the winding of the triangle that was cut. On a solid whose faces are counter-clockwise from
/// outside, it therefore has the material on its left when seen from the kept side.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cut {
    /// The start and the end, in the output space. They have the same bits as the output's vertices.
    pub ends: [[f32; 4]; 2],
    /// The id of the plane: a [`Side`](crate::Side), or 6 plus the number of a user plane.
    pub plane: u32,
    /// The input primitive that was cut.
    pub source: u32,
    /// The instance that was cut, in a [`Scene`](crate::Scene).
    pub instance: Option<u32>,
}

/// An indexed list of points, lines or triangles: the result of a clip, in CPU memory.
///
/// ```
/// use wgpu_clip::*;
///
/// let triangle: [[f32; 3]; 3] = [[0., 0., 0.], [2., 0., 0.], [0., 0.5, 0.]];
/// let left_of_one = Volume::everything().with_plane([-1.0, 0.0, 0.0, 1.0]);
/// let options = Options::new().with_source_ids(true).with_outlines(true);
/// let kept: Clipped = reference::clip(&VertexLayout::xyz(12, 0), options, &Mesh::new(&triangle), &left_of_one)?;
/// assert!(kept.primitives().all(|primitive| primitive.source() == Some(0)));
/// assert!(kept.outline()[0].ends.iter().all(|end| end[0] == 1.0));
/// # Ok::<(), wgpu_clip::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Clipped {
    pub(crate) layout: VertexLayout,
    pub(crate) options: Options,
    pub(crate) words: Vec<u32>,
    pub(crate) indices: Vec<u32>,
    pub(crate) sources: Vec<u32>,
    pub(crate) edges: Vec<u8>,
    pub(crate) outline: Vec<Cut>,
    pub(crate) stats: Stats,
    pub(crate) instance: Option<u32>,
}

impl Clipped {
    pub(crate) fn empty(input_layout: &VertexLayout, options: Options) -> Self {
        Self::with_output_layout(input_layout.output(options), options)
    }

    pub(crate) fn with_output_layout(layout: VertexLayout, options: Options) -> Self {
        Self {
            layout,
            options,
            words: Vec::new(),
            indices: Vec::new(),
            sources: Vec::new(),
            edges: Vec::new(),
            outline: Vec::new(),
            stats: Stats::default(),
            instance: None,
        }
    }

    /// Wraps geometry from elsewhere, such as your own shader, for [`check`](crate::check()).
    /// `mesh` is a list in the output layout, and `sources` has one entry for each of its primitives.
    /// The statistics are all zero.
    ///
    /// # Errors
    ///
    /// Fails if the mesh does not fit the output layout, if an index is out of range, or if `sources` has another
    /// length.
    pub fn from_parts(input_layout: &VertexLayout, options: Options, mesh: &Mesh, sources: &[u32]) -> Result<Self> {
        options.validate(input_layout)?;
        let empty =
            Self::empty(input_layout, options.with_source_ids(true).with_edge_flags(false).with_outlines(false));
        let view = mesh.view(&empty.layout, Topology::PointList)?;
        let mut indices: Vec<u32> = Vec::new();
        view.for_each_primitive(|index| indices.extend(index));
        if indices.len() != sources.len() * options.topology.corner_count() {
            let message =
                format!("{} indices do not make {} primitives; give one source for each", indices.len(), sources.len());
            return Err(Error::Input(message));
        }
        if let Some(index) = indices.iter().find(|&&i| i as usize >= view.vertex_count()) {
            return Err(Error::Input(format!("index {index} is past the {} vertices", view.vertex_count())));
        }
        let words = view.words.into_owned();
        Ok(Self { words, indices, sources: sources.to_vec(), ..empty })
    }

    /// The layout of [`Self::vertex_bytes`].
    pub fn layout(&self) -> &VertexLayout {
        &self.layout
    }

    /// The vertices that the indices refer to.
    pub fn vertex_bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.words)
    }

    /// One, two or three indices for each primitive.
    pub fn indices(&self) -> &[u32] {
        &self.indices
    }

    /// The vertices and indices as a mesh, which can be clipped again.
    pub fn as_mesh(&self) -> Mesh<'_> {
        Mesh::new(&self.words).with_indices(&self.indices)
    }

    /// The cut segments. There are none without [`Options::with_outlines`].
    pub fn outline(&self) -> &[Cut] {
        &self.outline
    }

    /// The counts of what became of the input.
    pub fn stats(&self) -> Stats {
        self.stats
    }

    /// The index of the source instance, in a [`ClippedScene`](crate::ClippedScene).
    pub fn instance(&self) -> Option<u32> {
        self.instance
    }

    /// The primitives, in the order in which they are drawn.
    pub fn primitives(&self) -> impl ExactSizeIterator<Item = Primitive<'_>> {
        let count = self.indices.len() / self.options.topology.corner_count();
        (0..count).map(|index| Primitive { clipped: self, index })
    }

    pub(crate) fn vertex_count(&self) -> usize {
        self.words.len() / self.layout.stride_words()
    }

    pub(crate) fn vertex(&self, index: u32) -> &[u32] {
        let stride = self.layout.stride_words();
        &self.words[index as usize * stride..][..stride]
    }

    /// The word at which the origin starts in a vertex. No later attribute has the origin's format.
    pub(crate) fn origin_word(&self) -> Option<usize> {
        let corners = self.layout.attributes.iter().rfind(|attribute| attribute.format == Format::Uint32x3);
        corners.filter(|_| self.options.origins).map(|corners| corners.words().start)
    }

    /// Records the source and the edge flags of one primitive, as far as the options ask for them.
    pub(crate) fn push_tag(&mut self, source: u32, edges: u8) {
        if self.options.source_ids {
            self.sources.push(source);
        }
        if self.options.edge_flags {
            self.edges.push(edges);
        }
    }

    /// Appends the result for the input primitives that come next.
    pub(crate) fn append(&mut self, other: &Self) {
        let first_vertex = self.vertex_count() as u32;
        let first_source = self.stats.input;
        self.words.extend(&other.words);
        self.indices.extend(other.indices.iter().map(|i| i + first_vertex));
        self.sources.extend(other.sources.iter().map(|s| s + first_source));
        self.edges.extend(&other.edges);
        self.outline.extend(other.outline.iter().map(|&cut| Cut { source: cut.source + first_source, ..cut }));
        self.stats += other.stats;
    }
}

/// One point, line or triangle of a [`Clipped`].
#[derive(Clone, Copy)]
pub struct Primitive<'a> {
    clipped: &'a Clipped,
    index: usize,
}

impl std::fmt::Debug for Primitive<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "primitive {} at {:?}", self.index, self.positions().collect::<Vec<_>>())
    }
}

impl<'a> Primitive<'a> {
    /// The index of the source primitive in its batch. It is `None` without [`Options::with_source_ids`].
    pub fn source(&self) -> Option<u32> {
        self.clipped.sources.get(self.index).copied()
    }

    /// The index of the source instance, in a [`ClippedScene`](crate::ClippedScene).
    pub fn instance(&self) -> Option<u32> {
        self.clipped.instance
    }

    /// The position of each corner, in the output space. w is 1 where the layout has none.
    pub fn positions(&self) -> impl ExactSizeIterator<Item = [f32; 4]> + use<'a> {
        let layout = &self.clipped.layout;
        self.vertices().map(|vertex| layout.position_of(vertex))
    }

    /// The value of an attribute at each corner, padded with zeros. Normalised numbers come as a shader gets them. The
    /// iterator is empty if the layout has no such attribute.
    pub fn attribute(&self, attribute: usize) -> impl Iterator<Item = [f32; 4]> + use<'a> {
        let attribute = self.clipped.layout.attributes.get(attribute);
        self.vertices().filter_map(move |vertex| Some(attribute?.value(vertex)))
    }

    /// The indices of three source vertices and their weights, for each corner. The iterator is empty without
    /// [`Options::with_origins`].
    pub fn origins(&self) -> impl Iterator<Item = ([u32; 3], [f32; 3])> + use<'a> {
        let first_word: Option<usize> = self.clipped.origin_word();
        self.vertices().filter_map(move |vertex| {
            let &[a, b, c, x, y, z] = vertex[first_word?..].first_chunk()?;
            Some(([a, b, c], [x, y, z].map(f32::from_bits)))
        })
    }

    /// The kind of the side from each corner to the next. It is `None` without [`Options::with_edge_flags`].
    pub fn edges(&self) -> Option<[Edge; 3]> {
        let flags = self.clipped.edges.get(self.index)?;
        Some([0, 1, 2].map(|corner| match corner {
            _ if flags & edge_flag(corner, false) != 0 => Edge::Original,
            _ if flags & edge_flag(corner, true) != 0 => Edge::Cut,
            _ => Edge::Diagonal,
        }))
    }

    pub(crate) fn vertices(&self) -> impl ExactSizeIterator<Item = &'a [u32]> + use<'a> {
        let clipped = self.clipped;
        let corners = self.clipped.options.topology.corner_count();
        clipped.indices[self.index * corners..][..corners].iter().map(|&i| clipped.vertex(i))
    }
}
