//! The data that the host and the shaders share. A test compares these structs with the WGSL.

use crate::planes::Planes;
use crate::volume::MAX_PLANES;
use bytemuck::{Pod, Zeroable};

pub(super) const GROUP_SIZE: u32 = 64;
pub(super) const GROUPS_ACROSS: u32 = 32768;
pub(super) const CARRY_GROUPS: u32 = 1024;
pub(super) const VERTICES_EACH: u32 = 8;
/// The slots of an item or a cluster, and of a node.
pub(super) const ITEM_SLOTS: u32 = 32;
pub(super) const NODE_SLOTS: u32 = NODE_ITEMS * ITEM_SLOTS;
pub(super) const NODE_ITEMS: u32 = 32;
/// Those of a scene have three more.
pub(super) const ITEM_WORDS: u32 = 11;
pub(super) const RUN_WORDS: u32 = 4;
pub(super) const RUN_TOTAL_WORDS: u32 = 2;
pub(super) const LIST_HEAD_BYTES: u64 = 16;
pub(super) const TAG_BYTES: u64 = 8;
/// Those of a scene have four more.
pub(super) const OUTLINE_VERTEX_BYTES: u64 = 24;
pub(super) const CHORDS_HEADER_BYTES: u64 = 64;
pub(super) const CHORD_BYTES: u64 = 48;

/// The rows of a volume after its planes, as `volume.wgsl` describes them.
pub(super) const SCREEN_ROWS: usize = MAX_PLANES;
pub(super) const MATRIX_ROWS: usize = 17;
pub(super) const EYE_ROW: usize = 21;
pub(super) const VIEWPORT_ROWS: usize = 22;
pub(super) const FLAGS_ROW: usize = 24;
/// The rows of an instance beside its planes.
pub(super) const INSTANCE_EXTRA_ROWS: u32 = 6;

pub(super) const ROW_BYTES: u64 = size_of::<[u32; 4]>() as u64;
pub(super) const NO_LIMIT: u32 = u32::MAX;

pub(super) type VolumeRows = [[u32; 4]; 32];
pub(super) type Fields = [[u32; 4]; 48];

/// `Params` in `params.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(super) struct Params {
    pub(super) zero: u32,
    pub(super) is_fan: u32,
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
    pub(super) volume_count: u32,
    pub(super) node_count: u32,
    pub(super) group_nodes: u32,
    pub(super) run_node_count: u32,
    pub(super) run_group_nodes: u32,
    pub(super) first_copy: u32,
    pub(super) primitive_room: u32,
    pub(super) vertex_room: u32,
    pub(super) cut_room: u32,
    pub(super) item_room: u32,
    pub(super) straddler_room: u32,
    pub(super) record_words: u32,
    pub(super) piece_words: u32,
    pub(super) nodes_at: u32,
    pub(super) items_at: u32,
    pub(super) addresses_at: u32,
    pub(super) records_at: u32,
    pub(super) outcodes_at: u32,
    pub(super) first_cluster_box: u32,
    pub(super) record: u32,
    pub(super) relies_on: u32,
    pub(super) options_number: u32,
    pub(super) index_limit: u32,
    pub(super) instance_count: u32,
    pub(super) pad: [u32; 3],
    pub(super) volume: VolumeRows,
    pub(super) fields: Fields,
}

/// `Range` in `ranges.wgsl`: the draws and the counters of one range of the output.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(super) struct RangeRecord {
    pub(super) draw: [u32; 5],
    pub(super) draw_outline: [u32; 4],
    pub(super) draw_caps: [u32; 4],
    pub(super) dispatch_chords: [u32; 3],
    pub(super) primitives: u32,
    pub(super) vertices: u32,
    pub(super) cuts: u32,
    pub(super) chords: u32,
    pub(super) input: u32,
    pub(super) fates: [u32; 5],
    pub(super) first_lost: u32,
    pub(super) unexamined: u32,
    pub(super) items: u32,
    pub(super) inconsistent: u32,
    pub(super) pad: u32,
    pub(super) record: u32,
}

pub(super) fn volume_rows(planes: &Planes) -> VolumeRows {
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

/// The workgroups in x and y that hold this many invocations: see `thread_index` in the shaders.
pub(super) fn groups_for(invocations: u32) -> [u32; 2] {
    let groups = invocations.div_ceil(GROUP_SIZE);
    [groups.min(GROUPS_ACROSS), groups.div_ceil(GROUPS_ACROSS)]
}
