//! A vertex attribute: where it lies in a vertex, and how its components are read and written.

use super::format::{Format, Kind};
use std::array::from_fn;
use std::ops::Range;

/// How an attribute gets its value at a new vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Interpolation {
    /// The value is linear in clip space, and so in world space. This is WGSL's default.
    Perspective,
    /// The value is linear on the screen, like WGSL's `@interpolate(linear)`.
    Linear,
    /// The value has the bits of the source primitive's first vertex, even where that vertex is cut away.
    Flat,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Attribute {
    /// The offset within the interleaved vertex, which joins all buffers.
    pub(crate) offset_bytes: u32,
    pub(crate) format: Format,
    pub(crate) interpolation: Interpolation,
    pub(crate) buffer: usize,
}

impl Attribute {
    pub(crate) fn is_flat(&self) -> bool {
        self.interpolation == Interpolation::Flat
    }

    pub(crate) fn bytes(&self) -> Range<usize> {
        let first = self.offset_bytes as usize;
        first..first.saturating_add(self.format.size_bytes() as usize)
    }

    /// The words that hold the attribute. An attribute of one or two bytes shares its word with others.
    pub(crate) fn words(&self) -> Range<usize> {
        self.bytes().start / 4..self.bytes().end.div_ceil(4)
    }

    /// Returns the word that holds a component, the component's lowest bit in that word, and a mask of its bits.
    fn place(&self, component: usize) -> (usize, u32, u32) {
        let bit: u32 = 8 * self.offset_bytes + component as u32 * self.format.component_bits();
        (bit as usize / 32, bit % 32, u32::MAX >> (32 - self.format.width(component)) << (bit % 32))
    }

    /// Reads the stored numbers, padded with zeros. Normalised components stay whole numbers, such as 0 to 255.
    pub(crate) fn stored(&self, vertex: &[u32]) -> [f32; 4] {
        let count: usize = self.format.component_count();
        if self.format.kind() == Kind::Float {
            let words: &[u32] = &vertex[self.offset_bytes as usize / 4..][..count];
            return from_fn(|i| words.get(i).map_or(0.0, |&word| f32::from_bits(word)));
        }
        let component = |i: usize| {
            let (word, shift, mask) = self.place(i);
            self.format.decode(i, (vertex[word] & mask) >> shift)
        };
        from_fn(|i| if i < count { component(i) } else { 0.0 })
    }

    /// The inverse of [`Self::stored`], for the formats that interpolate.
    pub(crate) fn store(&self, vertex: &mut [u32], stored: [f32; 4]) {
        for (i, &number) in stored[..self.format.component_count()].iter().enumerate() {
            let (word, shift, mask) = self.place(i);
            vertex[word] = vertex[word] & !mask | self.format.encode(i, number) << shift & mask;
        }
    }

    /// Reads the value that a shader would be given, padded with zeros.
    pub(crate) fn value(&self, vertex: &[u32]) -> [f32; 4] {
        let stored: [f32; 4] = self.stored(vertex);
        let [x, y, z, w] = from_fn(|i| stored[i] / self.format.unit(i));
        if self.format == Format::Unorm8x4Bgra { [z, y, x, w] } else { [x, y, z, w] }
    }
}
