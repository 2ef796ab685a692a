//! Packs submeshes whose attributes differ into one vertex layout.
//!
//! A vertex is its position, then the numbers that are interpolated, then those of labels. Each submesh fills the two
//! runs from their starts, in the order of its own attributes.

use crate::model::submesh::Submesh;
use wgpu_clip::{Format, Interpolation, VertexLayout};

const POSITION_WORDS: usize = 3;

#[derive(Clone, Copy)]
pub struct Packing {
    blended_count: usize,
    label_count: usize,
}

impl Packing {
    pub fn for_submeshes<'a>(submeshes: impl Iterator<Item = &'a Submesh> + Clone) -> Self {
        let widest = |is_label: bool| -> usize {
            let count =
                |submesh: &Submesh| submesh.attributes.iter().filter(|a| a.is_label == is_label).map(|a| a.width).sum();
            submeshes.clone().map(count).max().unwrap_or(0)
        };
        Self { blended_count: widest(false), label_count: widest(true) }
    }

    pub fn stride_words(self) -> usize {
        POSITION_WORDS + self.blended_count + self.label_count
    }

    /// The library's layout. It does not describe the labels, which makes them flat.
    pub fn layout(self) -> VertexLayout {
        const FORMATS: [Format; 4] = [Format::Float32, Format::Float32x2, Format::Float32x3, Format::Float32x4];
        let mut layout = VertexLayout::xyz(4 * self.stride_words() as u32, 0);
        for first in (0..self.blended_count).step_by(4) {
            let format: Format = FORMATS[(self.blended_count - first).min(4) - 1];
            layout = layout.with_attribute(4 * (POSITION_WORDS + first) as u32, format, Interpolation::Perspective);
        }
        layout
    }

    /// The first word of each of a submesh's attributes.
    pub fn offsets(self, submesh: &Submesh) -> Vec<usize> {
        let mut blended: usize = POSITION_WORDS;
        let mut labels: usize = POSITION_WORDS + self.blended_count;
        let mut offsets: Vec<usize> = Vec::new();
        for attribute in &submesh.attributes {
            let next: &mut usize = if attribute.is_label { &mut labels } else { &mut blended };
            offsets.push(*next);
            *next += attribute.width;
        }
        offsets
    }

    /// Adds a submesh's vertices, with these positions.
    pub fn pack(self, submesh: &Submesh, positions: impl Iterator<Item = [f32; 3]>, words: &mut Vec<f32>) {
        let offsets: Vec<usize> = self.offsets(submesh);
        let first: usize = words.len();
        words.resize(first + submesh.positions.len() * self.stride_words(), 0.0);
        for (number, (vertex, position)) in
            words[first..].chunks_exact_mut(self.stride_words()).zip(positions).enumerate()
        {
            vertex[..POSITION_WORDS].copy_from_slice(&position);
            for (attribute, &offset) in submesh.attributes.iter().zip(&offsets) {
                vertex[offset..][..attribute.width].copy_from_slice(attribute.row(number));
            }
        }
    }
}
