//! Describes a vertex's attributes to the cutter as *fields*: runs of up to four words that are treated alike.
//! `shaders/cutter/fields.wgsl` reads the description.

use crate::input::options::Options;
use crate::input::working_layout::ORIGIN_WORDS;
use crate::vertex::attribute::{Attribute, Interpolation};
use crate::vertex::format::Kind;
use crate::vertex::layout::VertexLayout;
use std::ops::Range;

/// A field is described by one word, which has its offset in the low bits and these above them.
pub(crate) const FIELD_COUNT_SHIFT: u32 = 12;
pub(crate) const FIELD_FLAT: u32 = 1 << 16;
pub(crate) const FIELD_LINEAR: u32 = 1 << 17;
pub(crate) const FIELD_CORNERS: u32 = 1 << 18;
pub(crate) const FIELD_WEIGHTS: u32 = 1 << 19;
pub(crate) const FIELD_PACKING_SHIFT: u32 = 20;

/// The parts of a field's packing: see `packing.wgsl`.
const UNORM: u32 = 1;
pub(crate) const SNORM: u32 = 2;
pub(crate) const HALF: u32 = 3;
pub(crate) const PACKING_COUNT_SHIFT: u32 = 2;
pub(crate) const PACKING_BYTE_SHIFT: u32 = 5;
pub(crate) const PACKING_BITS_SHIFT: u32 = 7;

pub(crate) fn fields(layout: &VertexLayout, options: Options) -> Vec<u32> {
    if options.section_only {
        return Vec::new();
    }
    // A word with any flat bits is written whole, before the attributes that have the rest of it.
    let is_flat: Vec<bool> = layout.interpolated_bits().into_iter().map(|bits| bits != u32::MAX).collect();
    let mut fields: Vec<u32> = Vec::new();
    let mut word: usize = 0;
    while word < is_flat.len() {
        let length: usize = is_flat[word..].iter().take(4).take_while(|&&flat| flat).count();
        if length > 0 {
            fields.push(place(word..word + length) | FIELD_FLAT);
        }
        word += length.max(1);
    }
    for attribute in layout.attributes.iter().filter(|attribute| !attribute.is_flat()) {
        let linear: u32 = if attribute.interpolation == Interpolation::Linear { FIELD_LINEAR } else { 0 };
        fields.push(place(attribute.words()) | linear | packing(attribute) << FIELD_PACKING_SHIFT);
    }
    if options.origins {
        let corners: usize = layout.stride_words();
        let weights: usize = corners + ORIGIN_WORDS / 2;
        fields
            .extend([place(corners..weights) | FIELD_CORNERS, place(weights..corners + ORIGIN_WORDS) | FIELD_WEIGHTS]);
    }
    fields
}

pub(crate) const WIDE_WORD_BYTES: u32 = 16;

/// Whether the position and each field fill an aligned `vec4u`, which the stages then move in one piece.
pub(crate) fn has_wide_words(layout: &VertexLayout, options: Options, fields: &[u32]) -> bool {
    let has_wide_position: bool = layout.has_w() && layout.position_offset_bytes().is_multiple_of(WIDE_WORD_BYTES);
    let has_wide_fields: bool = fields.iter().copied().all(is_wide) && !options.section_only;
    has_wide_position && has_wide_fields && layout.stride_bytes().is_multiple_of(WIDE_WORD_BYTES)
}

/// Whether a field is four whole words that start on a multiple of four.
fn is_wide(field: u32) -> bool {
    let word_count: u32 = (field % FIELD_FLAT) >> FIELD_COUNT_SHIFT;
    field.is_multiple_of(4) && word_count == 4 && field >> FIELD_PACKING_SHIFT == 0
}

fn place(words: Range<usize>) -> u32 {
    words.start as u32 | (words.len() as u32) << FIELD_COUNT_SHIFT
}

fn packing(&Attribute { format, offset_bytes, .. }: &Attribute) -> u32 {
    let kind: u32 = match format.kind() {
        Kind::Unorm => UNORM,
        Kind::Snorm => SNORM,
        Kind::Half => HALF,
        Kind::Float | Kind::Uint | Kind::Sint => return 0,
    };
    kind | (format.component_count() as u32) << PACKING_COUNT_SHIFT
        | (offset_bytes % 4) << PACKING_BYTE_SHIFT
        | format.component_bits() << PACKING_BITS_SHIFT
}
