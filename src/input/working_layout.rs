//! Derives the layouts that the cutter works in and writes from the input's layout and the options.

use super::options::{Options, Space};
use crate::vertex::attribute::{Attribute, Interpolation};
use crate::vertex::format::Format;
use crate::vertex::layout::VertexLayout;

/// What [`Options::with_origins`] adds to a vertex: three corners and three weights.
pub(crate) const ORIGIN_WORDS: usize = 6;

/// The origin of a vertex that no plane made.
pub(crate) fn own_origin(vertex: u32) -> [u32; ORIGIN_WORDS] {
    [vertex, vertex, vertex, 1_f32.to_bits(), 0, 0]
}

impl VertexLayout {
    /// The layout that the cutter works in: interleaved, and with an origin if the options ask for one.
    pub(crate) fn working(&self, options: Options) -> Self {
        if !options.origins {
            return self.interleaved();
        }
        self.extended(Format::Uint32x3, Interpolation::Flat).extended(Format::Float32x3, Interpolation::Perspective)
    }

    /// The layout of the output. A projected position does not fit in three floats, so it goes on the end of the
    /// vertex, and the original position becomes the last attribute.
    pub(crate) fn output(&self, options: Options) -> Self {
        let working: Self = self.working(options);
        if options.space == Space::Input || self.has_w() {
            return working;
        }
        let longer: Self = working.extended(Format::Float32x4, Interpolation::Perspective);
        let mut parts: Vec<(u32, Attribute)> = longer.parts().collect();
        parts.swap(0, longer.attributes.len());
        Self::from_parts(longer.buffer_strides, parts)
    }
}
