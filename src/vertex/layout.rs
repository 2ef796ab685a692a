//! Where the position and the attributes lie in a vertex.

use super::attribute::{Attribute, Interpolation};
use super::format::Format;
use crate::error::{Error, Result};

const MAX_STRIDE_BYTES: u32 = 2048;
/// A render pipeline takes this many attributes. The limit also keeps high precision under lavapipe's loop limit.
const MAX_ATTRIBUTES: usize = 16;

/// The shape of one vertex, in one buffer or several.
///
/// Strides and offsets are multiples of 4, but an attribute of one or two bytes can start at any multiple of its
/// size. Bytes that nothing describes are [flat](Interpolation::Flat). Mistakes are reported by the call that
/// takes the layout.
///
/// ```
/// use wgpu_clip::{Format, Interpolation, VertexLayout};
///
/// // struct Vertex { position: [f32; 3], normal: [f32; 3], uv: [f32; 2] }
/// let layout = VertexLayout::xyz(32, 0)
///     .with_attribute(12, Format::Float32x3, Interpolation::Perspective)
///     .with_attribute(24, Format::Float32x2, Interpolation::Perspective);
/// assert_eq!(layout.stride_bytes(), 32);
/// ```
///
/// Output is always interleaved: each vertex is its bytes from the first buffer, then from the second, and so on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct VertexLayout {
    stride_bytes: u32,
    /// The stride of each buffer. The strides add up to `stride_bytes`.
    pub(crate) buffer_strides: Vec<u32>,
    pub(crate) position: Attribute,
    pub(crate) attributes: Vec<Attribute>,
    locations: Locations,
}

/// The shader locations of the position and of each attribute. Locations only affect drawing, so two layouts that
/// differ in nothing else are equal.
#[derive(Clone, Debug)]
struct Locations(Vec<u32>);

impl PartialEq for Locations {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Locations {}

impl std::hash::Hash for Locations {
    fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
}

impl VertexLayout {
    /// A vertex whose position is three `f32`, with w = 1 implied.
    pub fn xyz(stride_bytes: u32, position_offset_bytes: u32) -> Self {
        Self::new(stride_bytes, position_offset_bytes, Format::Float32x3)
    }

    /// A vertex whose position is four `f32`, usually in clip space.
    pub fn xyzw(stride_bytes: u32, position_offset_bytes: u32) -> Self {
        Self::new(stride_bytes, position_offset_bytes, Format::Float32x4)
    }

    fn new(stride_bytes: u32, offset_bytes: u32, format: Format) -> Self {
        let position = Attribute { offset_bytes, format, interpolation: Interpolation::Perspective, buffer: 0 };
        Self::from_parts(vec![stride_bytes], vec![(0, position)])
    }

    /// Builds a layout from the position and then the attributes, each with its shader location.
    pub(crate) fn from_parts(buffer_strides: Vec<u32>, parts: Vec<(u32, Attribute)>) -> Self {
        let (locations, mut attributes): (Vec<u32>, Vec<Attribute>) = parts.into_iter().unzip();
        Self {
            stride_bytes: buffer_strides.iter().copied().fold(0, u32::saturating_add),
            buffer_strides,
            position: attributes.remove(0),
            attributes,
            locations: Locations(locations),
        }
    }

    /// Adds an attribute, up to 16. Attributes are numbered from 0 in the order of these calls, and their
    /// shader locations follow the position's, which is 0. The offset is within the last buffer.
    #[must_use]
    pub fn with_attribute(mut self, offset_bytes: u32, format: Format, interpolation: Interpolation) -> Self {
        let buffer: usize = self.buffer_strides.len() - 1;
        let offset_bytes: u32 = self.buffer_start(buffer).saturating_add(offset_bytes);
        self.attributes.push(Attribute { offset_bytes, format, interpolation, buffer });
        self.locations.0.push(self.locations.0.iter().max().map_or(0, |last| last.saturating_add(1)));
        self
    }

    /// Adds a buffer, for the attributes that follow.
    #[must_use]
    pub fn with_buffer(mut self, stride_bytes: u32) -> Self {
        self.buffer_strides.push(stride_bytes);
        self.stride_bytes = self.stride_bytes.saturating_add(stride_bytes);
        self
    }

    /// The distance from one vertex to the next. With several buffers, it is the sum of their strides.
    pub fn stride_bytes(&self) -> u32 {
        self.stride_bytes
    }

    /// Where the position starts within a vertex.
    pub fn position_offset_bytes(&self) -> u32 {
        self.position.offset_bytes
    }

    pub(crate) fn stride_words(&self) -> usize {
        self.stride_bytes as usize / 4
    }

    /// The offset in the interleaved vertex at which the bytes from one buffer start.
    pub(crate) fn buffer_start(&self, buffer: usize) -> u32 {
        self.buffer_strides[..buffer].iter().copied().fold(0, u32::saturating_add)
    }

    pub(crate) fn has_w(&self) -> bool {
        self.position.format == Format::Float32x4
    }

    pub(crate) fn position_of(&self, vertex: &[u32]) -> [f32; 4] {
        let words: &[u32] = &vertex[self.position.offset_bytes as usize / 4..];
        let w: f32 = if self.has_w() { f32::from_bits(words[3]) } else { 1.0 };
        [f32::from_bits(words[0]), f32::from_bits(words[1]), f32::from_bits(words[2]), w]
    }

    /// The position and then the attributes, each with its shader location.
    pub(crate) fn parts(&self) -> impl Iterator<Item = (u32, Attribute)> {
        self.locations.0.iter().copied().zip([self.position].into_iter().chain(self.attributes.iter().copied()))
    }

    /// A mask of the interpolated bits in each word of a vertex.
    pub(crate) fn interpolated_bits(&self) -> Vec<u32> {
        let mut masks: Vec<u32> = vec![0; self.stride_words()];
        for byte in self.parts().filter(|(_, part)| !part.is_flat()).flat_map(|(_, part)| part.bytes()) {
            masks[byte / 4] |= 0xff << (8 * (byte % 4));
        }
        masks
    }

    /// This layout with all its buffers joined into one.
    pub(crate) fn interleaved(&self) -> Self {
        let parts = self.parts().map(|(location, part)| (location, Attribute { buffer: 0, ..part }));
        Self::from_parts(vec![self.stride_bytes], parts.collect())
    }

    /// The interleaved layout, with one more attribute on the end.
    pub(crate) fn extended(&self, format: Format, interpolation: Interpolation) -> Self {
        Self::from_parts(vec![self.stride_bytes + format.size_bytes()], self.interleaved().parts().collect())
            .with_attribute(self.stride_bytes, format, interpolation)
    }

    pub(crate) fn validate(&self) -> Result<()> {
        let fail = |message: String| Err(Error::Layout(message));
        for &stride in self.buffer_strides.iter().chain([&self.stride_bytes]) {
            if stride == 0 || !stride.is_multiple_of(4) || stride > MAX_STRIDE_BYTES {
                return fail(format!("the stride is {stride} bytes; use a multiple of 4, up to {MAX_STRIDE_BYTES}"));
            }
        }
        if self.attributes.len() > MAX_ATTRIBUTES {
            return fail(format!("it has {} attributes; use at most {MAX_ATTRIBUTES}", self.attributes.len()));
        }
        let name = |i: usize| if i == 0 { "the position".to_owned() } else { format!("attribute {}", i - 1) };
        let mut owners: Vec<Option<usize>> = vec![None; self.stride_bytes as usize];
        for (i, (_, part)) in self.parts().enumerate() {
            let start: u32 = self.buffer_start(part.buffer);
            let stride: u32 = self.buffer_strides[part.buffer];
            let offset: u32 = part.offset_bytes - start;
            let alignment: u32 = part.format.size_bytes().min(4);
            if !offset.is_multiple_of(alignment) {
                return fail(format!("{} starts at byte {offset}; use a multiple of {alignment}", name(i)));
            }
            if part.format.is_integer() && !part.is_flat() {
                return fail(format!("{} is an integer; make it `Interpolation::Flat`", name(i)));
            }
            let Some(bytes) = owners[..(start + stride) as usize].get_mut(part.bytes()) else {
                let who: String = name(i);
                return fail(format!(
                    "{who}, at byte {offset}, ends past the stride of {stride}; move it or widen the stride"
                ));
            };
            if let Some(other) = bytes.iter().flatten().next() {
                return fail(format!("{} overlaps {}; give each its own bytes", name(i), name(*other)));
            }
            bytes.fill(Some(i));
        }
        Ok(())
    }
}
