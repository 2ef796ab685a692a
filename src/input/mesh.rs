//! A mesh in CPU memory, and primitive assembly from its indices.

use super::options::{MAX_POLYGON_CORNERS, Options, RESTART, Topology};
use super::working_layout::own_origin;
use crate::error::{Error, Result, within};
use crate::vertex::layout::VertexLayout;
use crate::volume::planes;
use std::borrow::Cow;

/// Vertices and indices in CPU memory. On the GPU their counterpart is a [`Batch`](crate::Batch).
///
/// ```
/// use wgpu_clip::*;
///
/// let corners: [[f32; 3]; 4] = [[0., 0., 0.], [1., 0., 0.], [1., 1., 0.], [0., 1., 0.]];
/// let square = Mesh::new(&corners).with_indices(&[0, 1, 2, 0, 2, 3]);
/// let kept = reference::clip(&VertexLayout::xyz(12, 0), Options::new(), &square, &Volume::everything())?;
/// assert_eq!(kept.stats().accepted, 2);
/// # Ok::<(), wgpu_clip::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Mesh<'a> {
    buffers: Vec<Cow<'a, [u8]>>,
    pub(crate) indices: Option<Cow<'a, [u32]>>,
    short_indices: bool,
}

impl<'a> Mesh<'a> {
    /// A mesh of vertices with no indices. Only the bytes of the vertices matter: the [`VertexLayout`] gives them
    /// meaning.
    pub fn new<T: bytemuck::NoUninit>(vertices: &'a [T]) -> Self {
        Self { buffers: Vec::new(), indices: None, short_indices: false }.with_buffer(vertices)
    }

    /// Adds the next of the layout's [buffers](VertexLayout::with_buffer).
    #[must_use]
    pub fn with_buffer<T: bytemuck::NoUninit>(mut self, attributes: &'a [T]) -> Self {
        self.buffers.push(Cow::Borrowed(bytemuck::try_cast_slice(attributes).unwrap_or_default()));
        self
    }

    /// Adds 32-bit indices.
    #[must_use]
    pub fn with_indices(self, indices: &'a [u32]) -> Self {
        Self { indices: Some(indices.into()), short_indices: false, ..self }
    }

    /// Adds 16-bit indices.
    #[must_use]
    pub fn with_indices_u16(self, indices: &[u16]) -> Self {
        Self { indices: Some(indices.iter().map(|&i| u32::from(i)).collect()), short_indices: true, ..self }
    }

    pub(crate) fn to_owned_mesh(&self) -> Mesh<'static> {
        Mesh {
            buffers: self.buffers.iter().map(|bytes| Cow::Owned(bytes.to_vec())).collect(),
            indices: self.indices.as_ref().map(|indices| Cow::Owned(indices.to_vec())),
            short_indices: self.short_indices,
        }
    }

    /// A mesh that borrows these vertices, and has other indices.
    pub(crate) fn reindexed(&self, indices: Vec<u32>) -> Mesh<'_> {
        let buffers = self.buffers.iter().map(|bytes| Cow::Borrowed(&**bytes)).collect();
        Mesh { buffers, indices: Some(indices.into()), short_indices: false }
    }

    /// Checks that every buffer holds the same whole number of vertices, and returns that number.
    fn vertex_count(&self, layout: &VertexLayout) -> Result<usize> {
        let given = self.buffers.len();
        let expected = layout.buffer_strides.len();
        if given != expected {
            let message = format!("the mesh has {given} buffers, and its layout {expected}; see `Mesh::with_buffer`");
            return Err(Error::Input(message));
        }
        let count: usize = self.buffers[0].len() / layout.buffer_strides[0] as usize;
        for (number, (bytes, &stride)) in self.buffers.iter().zip(&layout.buffer_strides).enumerate() {
            let length = bytes.len();
            let stride = stride as usize;
            if !length.is_multiple_of(stride) {
                return Err(Error::Input(format!(
                    "{length} bytes of vertices are no multiple of the stride of {stride}; check the layout"
                )));
            }
            if length / stride != count {
                let own: usize = length / stride;
                let message =
                    format!("buffer {number} has {own} vertices, and the first {count}; give as many in each");
                return Err(Error::Input(message));
            }
        }
        Ok(count)
    }

    fn interleaved(&self, layout: &VertexLayout, vertex_count: usize) -> Cow<'_, [u32]> {
        if let [only] = &self.buffers[..]
            && let Ok(words) = bytemuck::try_cast_slice(only)
        {
            return Cow::Borrowed(words);
        }
        let mut words: Vec<u32> = vec![0; vertex_count * layout.stride_words()];
        for (number, (bytes, &stride)) in self.buffers.iter().zip(&layout.buffer_strides).enumerate() {
            let start = layout.buffer_start(number) as usize;
            let vertices = bytemuck::cast_slice_mut::<u32, u8>(&mut words).chunks_exact_mut(4 * layout.stride_words());
            for (vertex, part) in vertices.zip(bytes.chunks_exact(stride as usize)) {
                vertex[start..][..part.len()].copy_from_slice(part);
            }
        }
        Cow::Owned(words)
    }

    /// Checks the mesh against its layout.
    pub(crate) fn view<'m>(&'m self, layout: &'m VertexLayout, topology: Topology) -> Result<MeshView<'m>> {
        layout.validate()?;
        let vertex_count: usize = self.vertex_count(layout)?;
        let most = vertex_count.max(self.indices.as_ref().map_or(0, |indices| indices.len()));
        within("vertices or indices", most as u64, u64::from(u32::MAX - 1), "split the mesh")?;
        let words: Cow<[u32]> = self.interleaved(layout, vertex_count);
        let indices = self.indices.as_deref().map(|indices| match self.short_indices && topology.has_runs() {
            true => indices.iter().map(|&i| if i == u32::from(u16::MAX) { RESTART } else { i }).collect(),
            false => Cow::Borrowed(indices),
        });
        Ok(MeshView { words, indices, layout, topology })
    }
}

/// A mesh with its layout and topology. Its buffers are interleaved.
pub(crate) struct MeshView<'m> {
    pub(crate) words: Cow<'m, [u32]>,
    pub(crate) indices: Option<Cow<'m, [u32]>>,
    pub(crate) layout: &'m VertexLayout,
    pub(crate) topology: Topology,
}

impl MeshView<'_> {
    pub(crate) fn vertex_count(&self) -> usize {
        self.words.len() / self.layout.stride_words()
    }

    pub(crate) fn index_count(&self) -> usize {
        self.indices.as_ref().map_or(self.vertex_count(), |indices| indices.len())
    }

    pub(crate) fn vertex(&self, index: u32) -> &[u32] {
        let stride = self.layout.stride_words();
        &self.words[index as usize * stride..][..stride]
    }

    pub(crate) fn position(&self, index: u32) -> [f32; 4] {
        self.layout.position_of(self.vertex(index))
    }

    /// The vertices, each followed by its origin if the options ask for one.
    pub(crate) fn working_words(&self, options: Options) -> Cow<'_, [u32]> {
        if !options.origins {
            return Cow::Borrowed(&self.words);
        }
        let with_origin = |index: u32| self.vertex(index).iter().copied().chain(own_origin(index));
        (0..self.vertex_count() as u32).flat_map(with_origin).collect()
    }

    /// The indices, for the [unrolled](Topology::unrolled) topology.
    pub(crate) fn unrolled(&self) -> Cow<'_, [u32]> {
        match &self.indices {
            Some(indices) if self.topology.unrolled() == self.topology => Cow::Borrowed(indices),
            _ => {
                let mut list: Vec<u32> = Vec::new();
                self.for_each_primitive(|corners| list.extend(corners));
                Cow::Owned(list)
            }
        }
    }

    pub(crate) fn is_valid(&self, corners: &[u32]) -> bool {
        (self.topology.corner_count()..=MAX_POLYGON_CORNERS).contains(&corners.len())
            && corners.iter().all(|&i| (i as usize) < self.vertex_count() && planes::is_valid(self.position(i)))
    }

    /// Calls `visit` with the vertex indices of each primitive, in order. As in a draw call, indices
    /// left over at the end of a list or a run form nothing.
    pub(crate) fn for_each_primitive(&self, mut visit: impl FnMut(&[u32])) {
        let counted: Vec<u32>;
        let indices = match &self.indices {
            Some(indices) => indices.as_ref(),
            None => {
                counted = (0..self.vertex_count() as u32).collect();
                &counted
            }
        };
        if !self.topology.has_runs() {
            for corners in indices.chunks_exact(self.topology.corner_count()) {
                visit(corners);
            }
            return;
        }
        for run in indices.split(|&i| i == RESTART).filter(|run| !run.is_empty()) {
            if self.topology == Topology::PolygonList {
                visit(run);
                continue;
            }
            for (i, corners) in run.windows(self.topology.corner_count()).enumerate() {
                match (self.topology, corners) {
                    (Topology::TriangleFan, &[_, b, c]) => visit(&[b, c, run[0]]),
                    (Topology::TriangleStrip, &[a, b, c]) if i % 2 == 1 => visit(&[a, c, b]),
                    _ => visit(corners),
                }
            }
        }
    }
}
