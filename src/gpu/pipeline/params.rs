//! The data that the host and the shaders share. A test compares these constants and structs with the WGSL.

use super::structs::Params;
use crate::volume::builder::MAX_PLANES;
use crate::volume::planes::Planes;
use bytemuck::{Pod, Zeroable};

pub(crate) const GROUP_SIZE: u32 = 64;
pub(crate) const GROUPS_ACROSS: u32 = 32768;
pub(crate) const MIGRATE_GROUPS: u32 = 1024;
pub(crate) const VERTICES_EACH: u32 = 8;
/// The number of slots in an item or a cluster, and in a node.
pub(crate) const ITEM_SLOTS: u32 = 32;
pub(crate) const NODE_SLOTS: u32 = NODE_ITEMS * ITEM_SLOTS;
pub(crate) const NODE_ITEMS: u32 = 32;
/// The words of an item's record. An item of a scene has three more.
pub(crate) const ITEM_WORDS: u32 = 11;
pub(crate) const RUN_WORDS: u32 = 4;
pub(crate) const RUN_TREE_WORDS: u32 = 2;
pub(crate) const LIST_HEAD_BYTES: u64 = 16;
pub(crate) const TAG_BYTES: u64 = 8;
/// The size of an outline vertex. In a scene it has four more bytes.
pub(crate) const OUTLINE_VERTEX_BYTES: u64 = 24;
pub(crate) const CHORDS_HEADER_BYTES: u64 = 64;
pub(crate) const CHORD_BYTES: u64 = 48;

/// The rows of a volume that follow its planes, as `volume.wgsl` describes them.
pub(crate) const SCREEN_ROWS: usize = MAX_PLANES;
pub(crate) const MATRIX_ROWS: usize = 17;
pub(crate) const EYE_ROW: usize = 21;
pub(crate) const VIEWPORT_ROWS: usize = 22;
pub(crate) const FLAGS_ROW: usize = 24;
/// The number of rows that an instance has beside its planes.
pub(crate) const INSTANCE_EXTRA_ROWS: u32 = 6;

/// The bit at which a vertex's number within its cluster starts, in an index of a scene: see `input.wgsl`.
pub(crate) const LOCAL_SHIFT: u32 = 24;
/// The words of `DrawIndexedIndirectArgs`.
pub(crate) const DRAW_WORDS: u32 = 5;

pub(crate) const ROW_BYTES: u64 = size_of::<[u32; 4]>() as u64;
pub(crate) const NO_LIMIT: u32 = u32::MAX;

pub(crate) type VolumeRows = [[u32; 4]; 32];

/// All that the uniform buffer holds. This is `Uniforms` in `params.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Uniforms {
    pub(crate) params: Params,
    pub(crate) volume: VolumeRows,
    pub(crate) fields: [u32; 192],
}

impl Uniforms {
    pub(crate) fn new(params: Params, volume: VolumeRows, fields: &[u32]) -> Self {
        Self { params, volume, fields: std::array::from_fn(|k| fields.get(k).copied().unwrap_or(0)) }
    }
}

/// The indirect arguments and the counters of one range of the output. This is `Range` in `ranges.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct RangeRecord {
    pub(crate) draw: [u32; 5],
    pub(crate) draw_outline: [u32; 4],
    pub(crate) draw_caps: [u32; 4],
    pub(crate) dispatch_chords: [u32; 3],
    pub(crate) primitives: u32,
    pub(crate) vertices: u32,
    pub(crate) cuts: u32,
    pub(crate) chords: u32,
    pub(crate) input: u32,
    pub(crate) outcomes: [u32; 5],
    pub(crate) first_lost: u32,
    pub(crate) unexamined: u32,
    pub(crate) items: u32,
    pub(crate) inconsistent: u32,
    pub(crate) pad: u32,
    pub(crate) record: u32,
}

pub(crate) fn volume_rows(planes: &Planes) -> VolumeRows {
    let mut rows: VolumeRows = Zeroable::zeroed();
    let mut put = |first: usize, floats: &[[f32; 4]]| {
        rows[first..first + floats.len()].copy_from_slice(bytemuck::cast_slice(floats));
    };
    put(0, &planes.list);
    put(SCREEN_ROWS, &planes.screen_rows());
    put(MATRIX_ROWS, &planes.rows);
    put(EYE_ROW, &[planes.eye()]);
    put(VIEWPORT_ROWS, &[planes.viewport_scale, planes.viewport_offset]);
    let plane_ids: u32 = planes.ids.iter().map(|id| 1 << id).sum();
    rows[FLAGS_ROW] = [plane_ids, planes.is_identity().into(), planes.near.to_bits(), planes.cutaway_bits()];
    rows
}

/// The number of workgroups in x and y that hold this many invocations: see `thread_index` in the shaders.
pub(crate) fn groups_for(invocations: u32) -> [u32; 2] {
    let groups = invocations.div_ceil(GROUP_SIZE);
    [groups.min(GROUPS_ACROSS), groups.div_ceil(GROUPS_ACROSS)]
}
