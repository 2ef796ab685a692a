//! Where the position and the attributes lie in a vertex.

use crate::{Error, Result, Space};

const MAX_STRIDE_BYTES: u32 = 2048;
/// As many as a render pipeline takes. It also keeps high precision under the loop limit of lavapipe.
const MAX_ATTRIBUTES: usize = 16;

/// How an attribute is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// One `f32`.
    Float32,
    /// Two `f32`.
    Float32x2,
    /// Three `f32`.
    Float32x3,
    /// Four `f32`.
    Float32x4,
    /// Four bytes, each standing for 0 to 1.
    Unorm8x4,
    /// One 32-bit integer of either sign. It must be [`Interpolation::Flat`].
    Uint32,
}

impl Format {
    pub(crate) fn word_count(self) -> usize {
        match self {
            Self::Float32 | Self::Unorm8x4 | Self::Uint32 => 1,
            Self::Float32x2 => 2,
            Self::Float32x3 => 3,
            Self::Float32x4 => 4,
        }
    }

    pub(crate) fn component_count(self) -> usize {
        if self == Self::Unorm8x4 { 4 } else { self.word_count() }
    }
}

/// How an attribute gets its value at a new vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Interpolation {
    /// Linear in clip space, and so in world space: WGSL's default.
    Perspective,
    /// Linear on the screen, like WGSL's `@interpolate(linear)`.
    Linear,
    /// The bits of the source primitive's first vertex, even where that vertex is cut away.
    Flat,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Attribute {
    pub(crate) offset_bytes: u32,
    pub(crate) format: Format,
    pub(crate) interpolation: Interpolation,
}

impl Attribute {
    pub(crate) fn words(&self) -> std::ops::Range<usize> {
        let first = self.offset_bytes as usize / 4;
        first..first + self.format.word_count()
    }

    /// The stored components, padded with zeros. Bytes of a colour come as 0 to 255.
    pub(crate) fn stored(&self, vertex: &[u32]) -> [f32; 4] {
        let words = &vertex[self.words()];
        match self.format {
            Format::Unorm8x4 => words[0].to_le_bytes().map(f32::from),
            Format::Uint32 => [words[0] as f32, 0.0, 0.0, 0.0],
            _ => std::array::from_fn(|i| words.get(i).map_or(0.0, |&w| f32::from_bits(w))),
        }
    }

    /// The inverse of [`Self::stored`], for the formats that interpolate.
    pub(crate) fn store(&self, vertex: &mut [u32], value: [f32; 4]) {
        let words = &mut vertex[self.words()];
        if self.format == Format::Unorm8x4 {
            words[0] = u32::from_le_bytes(value.map(|v| (v + 0.5) as u8));
        } else {
            words.iter_mut().zip(value).for_each(|(word, v)| *word = v.to_bits());
        }
    }
}

/// The shape of one interleaved vertex.
///
/// The stride and all offsets are multiples of 4. Bytes that nothing describes are
/// [flat](Interpolation::Flat). Mistakes are reported by the call that takes the layout.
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
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct VertexLayout {
    stride_bytes: u32,
    pub(crate) position: Attribute,
    pub(crate) attributes: Vec<Attribute>,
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
        let position = Attribute { offset_bytes, format, interpolation: Interpolation::Perspective };
        Self { stride_bytes, position, attributes: Vec::new() }
    }

    /// Adds an attribute, up to 16. Attributes are numbered from 0 in the order of these calls.
    #[must_use]
    pub fn with_attribute(mut self, offset_bytes: u32, format: Format, interpolation: Interpolation) -> Self {
        self.attributes.push(Attribute { offset_bytes, format, interpolation });
        self
    }

    /// The distance from one vertex to the next.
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

    pub(crate) fn has_w(&self) -> bool {
        self.position.format == Format::Float32x4
    }

    pub(crate) fn position_of(&self, vertex: &[u32]) -> [f32; 4] {
        let [x, y, z, w] = self.position.stored(vertex);
        [x, y, z, if self.has_w() { w } else { 1.0 }]
    }

    /// The layout of the output. Three floats have no room for a projected position, so that goes
    /// on the end, and the original becomes the last attribute.
    pub(crate) fn output(&self, space: Space) -> Self {
        if space == Space::Input || self.has_w() {
            return self.clone();
        }
        let attributes = self.attributes.iter().copied().chain([self.position]).collect();
        Self { attributes, ..Self::xyzw(self.stride_bytes + 16, self.stride_bytes) }
    }

    pub(crate) fn validate(&self) -> Result<()> {
        let fail = |message: String| Err(Error::Layout(message));
        let stride = self.stride_bytes;
        if stride == 0 || !stride.is_multiple_of(4) || stride > MAX_STRIDE_BYTES {
            return fail(format!("the stride is {stride} bytes; use a multiple of 4, up to {MAX_STRIDE_BYTES}"));
        }
        if self.attributes.len() > MAX_ATTRIBUTES {
            return fail(format!("it has {} attributes; use at most {MAX_ATTRIBUTES}", self.attributes.len()));
        }
        let name = |i: usize| if i == 0 { "the position".to_owned() } else { format!("attribute {}", i - 1) };
        let mut owners: Vec<Option<usize>> = vec![None; self.stride_words()];
        for (i, part) in [&self.position].into_iter().chain(&self.attributes).enumerate() {
            let (who, offset) = (name(i), part.offset_bytes);
            if !offset.is_multiple_of(4) {
                return fail(format!("{who} starts at byte {offset}; use a multiple of 4"));
            }
            if part.format == Format::Uint32 && part.interpolation != Interpolation::Flat {
                return fail(format!("{who} is an integer; make it `Interpolation::Flat`"));
            }
            let Some(words) = owners.get_mut(part.words()) else {
                return fail(format!(
                    "{who}, at byte {offset}, ends past the stride of {stride}; move it or widen the stride"
                ));
            };
            if let Some(other) = words.iter().flatten().next() {
                return fail(format!("{who} overlaps {}; give each its own bytes", name(*other)));
            }
            words.fill(Some(i));
        }
        Ok(())
    }
}
