//! Input in CPU memory, and how its indices form primitives.

use crate::{Error, MAX_POLYGON_CORNERS, RESTART, Result, Topology, VertexLayout, planes};
use std::borrow::Cow;

/// Vertices and indices in CPU memory. On the GPU their counterpart is a [`Batch`](crate::Batch).
#[derive(Clone, Debug)]
pub struct Mesh<'a> {
    bytes: &'a [u8],
    pub(crate) indices: Option<Cow<'a, [u32]>>,
    short_indices: bool,
}

impl<'a> Mesh<'a> {
    /// Vertices with no indices. Only their bytes matter: the [`VertexLayout`] gives those meaning.
    pub fn new<T: bytemuck::NoUninit>(vertices: &'a [T]) -> Self {
        Self { bytes: bytemuck::try_cast_slice(vertices).unwrap_or_default(), indices: None, short_indices: false }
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

    /// Checks the mesh against its layout.
    pub(crate) fn view<'m>(&'m self, layout: &'m VertexLayout, topology: Topology) -> Result<MeshView<'m>> {
        layout.validate()?;
        let (length, stride) = (self.bytes.len(), layout.stride_bytes() as usize);
        if !length.is_multiple_of(stride) {
            return Err(Error::Input(format!(
                "{length} bytes of vertices are no multiple of the stride of {stride}; check the layout"
            )));
        }
        let most = (length / stride).max(self.indices.as_ref().map_or(0, |indices| indices.len()));
        crate::error::within("vertices or indices", most as u64, u64::from(u32::MAX - 1), "split the mesh")?;
        let words = bytemuck::try_cast_slice(self.bytes)
            .map_or_else(|_| Cow::Owned(bytemuck::pod_collect_to_vec(self.bytes)), Cow::Borrowed);
        let indices = self.indices.as_deref().map(|indices| match self.short_indices && topology.has_runs() {
            true => indices.iter().map(|&i| if i == u32::from(u16::MAX) { RESTART } else { i }).collect(),
            false => Cow::Borrowed(indices),
        });
        Ok(MeshView { words, indices, layout, topology })
    }
}

/// A mesh together with what gives it meaning.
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
            return indices.chunks_exact(self.topology.corner_count()).for_each(visit);
        }
        for run in indices.split(|&i| i == RESTART).filter(|run| !run.is_empty()) {
            let triangles = 0..run.len().saturating_sub(2);
            match self.topology {
                Topology::LineStrip => run.windows(2).for_each(&mut visit),
                Topology::TriangleStrip => {
                    triangles.for_each(|i| visit(&[run[i], run[i + 1 + i % 2], run[i + 2 - i % 2]]))
                }
                Topology::TriangleFan => triangles.for_each(|i| visit(&[run[i + 1], run[i + 2], run[0]])),
                _ => visit(run),
            }
        }
    }
}
