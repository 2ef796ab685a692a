//! An upload cache that remembers which prepared meshes are in the output's vertex buffer. Such a mesh needs no second
//! copy while nothing overwrites it.

use super::allocator::{VertexRange, overlap};
use crate::gpu::sync::fence::Fence;

#[derive(Debug, Default)]
pub(crate) struct UploadCache(Vec<Resident>);

#[derive(Debug)]
struct Resident {
    source: wgpu::Buffer,
    place: VertexRange,
    /// The fences of the recordings that copy the mesh. It is resident once any of them has run.
    fences: Vec<Fence>,
}

impl Resident {
    fn is(&self, source: &wgpu::Buffer, place: &VertexRange) -> bool {
        self.source == *source && self.place == *place
    }
}

impl UploadCache {
    pub(crate) fn holds(&self, source: &wgpu::Buffer, place: &VertexRange) -> bool {
        self.0.iter().any(|resident| resident.is(source, place) && resident.fences.iter().any(Fence::has_run))
    }

    /// Notes that a recording copies vertices to `place`. `source` is their buffer, if that never changes.
    pub(crate) fn overwrite(&mut self, place: &VertexRange, source: Option<&wgpu::Buffer>, fence: &Fence) {
        if let Some(same) = source.and_then(|source| self.0.iter_mut().find(|resident| resident.is(source, place))) {
            same.fences.retain(|earlier| !earlier.has_failed());
            return same.fences.push(fence.clone());
        }
        self.0.retain(|resident| !overlap(&resident.place, place));
        if let Some(source) = source {
            self.0.push(Resident { source: source.clone(), place: place.clone(), fences: vec![fence.clone()] });
        }
    }
}
