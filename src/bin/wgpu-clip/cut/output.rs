//! One form for the library's two kinds of result.

use wgpu_clip::Clipped;
use wgpu_clip::section::{Cap, Capped, Origin};

/// What the library gives for an instance, with caps or without.
pub struct Output<'a> {
    pub instance: u32,
    pub words: &'a [f32],
    pub indices: &'a [u32],
    /// The source of each primitive but the caps, which come last.
    pub sources: Vec<u32>,
    pub caps: &'a [Cap],
}

impl<'a> From<&'a Clipped> for Output<'a> {
    fn from(kept: &'a Clipped) -> Self {
        Self {
            instance: kept.instance().unwrap_or(0),
            words: bytemuck::cast_slice(kept.vertex_bytes()),
            indices: kept.indices(),
            sources: kept.primitives().filter_map(|primitive| primitive.source()).collect(),
            caps: &[],
        }
    }
}

impl<'a> From<&'a Capped> for Output<'a> {
    fn from(kept: &'a Capped) -> Self {
        let source = |origin: &Origin| if let Origin::Surface(source) = *origin { Some(source) } else { None };
        Self {
            instance: kept.instance().unwrap_or(0),
            words: bytemuck::cast_slice(kept.vertex_bytes()),
            indices: kept.indices(),
            sources: kept.origins().iter().filter_map(source).collect(),
            caps: kept.caps(),
        }
    }
}

impl<'a> Output<'a> {
    pub fn without_caps(self) -> Self {
        Self { caps: &[], ..self }
    }

    pub fn vertex(&self, index: u32, stride_words: usize) -> &'a [f32] {
        &self.words[index as usize * stride_words..][..stride_words]
    }

    pub fn position(&self, index: u32, stride_words: usize) -> [f32; 3] {
        std::array::from_fn(|axis| self.words[index as usize * stride_words + axis])
    }

    /// The corners and the source of each triangle of the surface.
    pub fn surface(&self) -> impl Iterator<Item = (&'a [u32; 3], u32)> {
        self.indices.as_chunks().0.iter().zip(self.sources.iter().copied())
    }

    pub fn triangles_of(&self, cap: &Cap) -> &'a [[u32; 3]] {
        &self.indices.as_chunks().0[cap.triangles.clone()]
    }
}
