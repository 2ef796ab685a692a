//! The data that the host and the shaders share. A test compares these structs with the WGSL.

use crate::planes::Planes;
use crate::{Format, Interpolation, VertexLayout};
use bytemuck::{Pod, Zeroable};

pub(super) const GROUP_SIZE: u32 = 64;
pub(super) const GROUPS_ACROSS: u32 = 32768;
pub(super) const SCAN_SIZE: u32 = 128;
pub(super) const VERTICES_EACH: u32 = 8;
pub(super) const HEADER_WORDS: u32 = 19;
pub(super) const ITEM_WORDS: u32 = 9;
pub(super) const STRADDLER_WORDS: u32 = 2;
pub(super) const RUN_WORDS: u32 = 4;
pub(super) const OUTLINE_VERTEX_BYTES: u64 = 24;
pub(super) const CHORDS_HEADER_BYTES: u64 = 64;
pub(super) const CHORD_BYTES: u64 = 48;

/// The rows that `volume.wgsl` describes.
pub(super) type VolumeRows = [[u32; 4]; 32];
pub(super) type Fields = [[u32; 4]; 48];

/// `Params` in `settings.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(super) struct Params {
    pub(super) zero: u32,
    pub(super) topology: u32,
    pub(super) space: u32,
    pub(super) front_sign: f32,
    pub(super) culls_front: u32,
    pub(super) vertex_count: u32,
    pub(super) first_vertex_word: u32,
    pub(super) stride: u32,
    pub(super) position_offset: u32,
    pub(super) field_count: u32,
    pub(super) index_count: u32,
    pub(super) first_index: u32,
    pub(super) short_indices: u32,
    pub(super) first_slot: u32,
    pub(super) slot_count: u32,
    pub(super) input_count: u32,
    pub(super) invalid_count: u32,
    pub(super) node_count: u32,
    pub(super) volume_count: u32,
    pub(super) first_copy: u32,
    pub(super) primitive_room: u32,
    pub(super) vertex_room: u32,
    pub(super) cut_room: u32,
    pub(super) item_room: u32,
    pub(super) straddler_room: u32,
    pub(super) runs_at: u32,
    pub(super) nodes_at: u32,
    pub(super) items_at: u32,
    pub(super) straddlers_at: u32,
    pub(super) queue_at: u32,
    pub(super) pad: [u32; 2],
    pub(super) volume: VolumeRows,
    pub(super) fields: Fields,
}

/// `Range` in `work.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(super) struct Range {
    pub(super) draw: [u32; 5],
    pub(super) draw_outline: [u32; 4],
    pub(super) draw_caps: [u32; 4],
    pub(super) primitives: u32,
    pub(super) vertices: u32,
    pub(super) cuts: u32,
    pub(super) chords: u32,
    pub(super) input: u32,
    pub(super) fates: [u32; 5],
    pub(super) first_lost: u32,
    pub(super) unexamined: u32,
    pub(super) items: u32,
    pub(super) pad: [u32; 6],
}

pub(super) fn volume_rows(planes: &Planes) -> VolumeRows {
    let mut rows = [[0.0_f32; 4]; 32];
    rows[..planes.list.len()].copy_from_slice(&planes.list);
    rows[14..17].copy_from_slice(&planes.screen_rows());
    rows[17..21].copy_from_slice(&planes.rows);
    rows[21..24].copy_from_slice(&[planes.eye(), planes.viewport_scale, planes.viewport_offset]);
    let mut rows: VolumeRows = bytemuck::cast(rows);
    rows[24] = [planes.ids.iter().map(|id| 1 << id).sum(), planes.is_identity().into(), planes.near.to_bits(), 0];
    rows
}

/// Describes all of a vertex but its position, as `load_field` reads it.
pub(super) fn fields(layout: &VertexLayout) -> Vec<u32> {
    let code = |words: std::ops::Range<usize>, kind: u32| words.start as u32 | (words.len() as u32) << 12 | kind << 16;
    let mut is_flat = vec![true; layout.stride_words()];
    is_flat[layout.position.words()].fill(false);
    let mut fields: Vec<u32> = Vec::new();
    for attribute in layout.attributes.iter().filter(|a| a.interpolation != Interpolation::Flat) {
        is_flat[attribute.words()].fill(false);
        let (linear, unorm) = (attribute.interpolation == Interpolation::Linear, attribute.format == Format::Unorm8x4);
        fields.push(code(attribute.words(), u32::from(linear) << 1 | u32::from(unorm) << 2));
    }
    let mut word = 0;
    while word < is_flat.len() {
        let length = is_flat[word..].iter().take(4).take_while(|&&flat| flat).count();
        fields.extend((length > 0).then(|| code(word..word + length, 1)));
        word += length.max(1);
    }
    fields
}
