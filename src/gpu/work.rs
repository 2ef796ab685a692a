//! Lays out the scratch memory of one recording. `shaders/common/work.wgsl` describes its parts.

use super::output_buffers::Rooms;
use super::params::{ITEM_SLOTS, ITEM_WORDS, NODE_SLOTS, Params, RUN_TOTAL_WORDS, RUN_WORDS};
use super::scene::Totals;
use crate::Result;
use crate::error::within;

/// Many volumes, or a scene, get at least this much working room, unless they cannot need it.
const SHARED_ITEMS: u64 = 1 << 18;
const SHARED_STRADDLERS: u64 = 1 << 20;
/// The same for a scene's section alone, whose room should follow the cut.
const SECTION_ITEMS: u64 = 1 << 12;
const SECTION_STRADDLERS: u64 = 1 << 14;
/// The shaders pack an item's number into 26 bits, which this many bytes of items stay under.
const MOST_BYTES: u64 = 1 << 31;
/// Primitives, vertices and cuts.
const GROUP_WORDS: u64 = 3;
/// The words of `ITEM_COPIES`.
const COPIES_WORDS: u32 = 3;

/// What has to fit.
pub(super) struct Load {
    /// Those of one range.
    nodes: u32,
    items: u64,
    item_words: u32,
    straddlers: u64,
    /// The indices of the whole batch, if they form runs.
    pub(super) run_indices: u32,
    pub(super) outcode_count: u32,
}

impl Load {
    pub(super) fn of_chunk(slot_count: u32, rooms: Rooms) -> Self {
        let volumes = u64::from(rooms.range_count);
        let slots = u64::from(slot_count);
        let clusters: u64 = slots.div_ceil(ITEM_SLOTS.into());
        // What an earlier overflow asked for.
        let least_items = u64::from(rooms.clusters);
        Self {
            nodes: slot_count.div_ceil(NODE_SLOTS),
            items: (volumes * clusters).min(clusters.max(SHARED_ITEMS).max(least_items)),
            item_words: ITEM_WORDS,
            straddlers: (volumes * slots).min(slots.max(SHARED_STRADDLERS).max(u64::from(ITEM_SLOTS) * least_items)),
            run_indices: 0,
            outcode_count: 0,
        }
    }

    pub(super) fn of_scene(totals: Totals, rooms: Rooms, is_section_only: bool) -> Self {
        let primitives = u64::from(rooms.primitives);
        let cuts = u64::from(rooms.cuts);
        let least_items = u64::from(rooms.clusters);
        let (items, straddlers) = match is_section_only {
            true => (SECTION_ITEMS + cuts / 2, SECTION_STRADDLERS + 2 * cuts),
            false => (SHARED_ITEMS.max(primitives / 16), SHARED_STRADDLERS),
        };
        // Rounding up keeps a growing scene from needing new buffers in every frame.
        Self {
            nodes: totals.nodes.next_power_of_two() as u32,
            items: totals.clusters.next_power_of_two().min(items.max(least_items)),
            item_words: ITEM_WORDS + COPIES_WORDS,
            straddlers: totals.valid.next_power_of_two().min(straddlers.max(u64::from(ITEM_SLOTS) * least_items)),
            run_indices: 0,
            outcode_count: 0,
        }
    }
}

/// The sizes of the scratch buffers.
#[derive(Clone, Copy, Default)]
pub(super) struct WorkBytes {
    pub(super) work: u64,
    pub(super) item_sizes: u64,
    pub(super) totals: u64,
    pub(super) run_totals: u64,
}

/// Sets the parameters that say where each part is. No buffer may be larger than `limit`.
pub(super) fn lay_out(load: &Load, limit: u64, params: &mut Params) -> Result<WorkBytes> {
    let ranges = u64::from(params.volume_count);
    // A group has about as many nodes as there are groups.
    params.node_count = load.nodes;
    params.group_nodes = load.nodes.isqrt() + 1;
    params.run_node_count = load.run_indices.div_ceil(NODE_SLOTS);
    params.run_group_nodes = params.run_node_count.isqrt() + 1;

    let nodes_at = u64::from(load.run_indices.div_ceil(ITEM_SLOTS)) * u64::from(RUN_WORDS);
    let items_at = nodes_at + ranges * u64::from(load.nodes);
    let addresses_at = items_at + load.items * u64::from(load.item_words);
    let records_at = addresses_at + load.straddlers;
    let outcodes_at = records_at + load.straddlers * u64::from(params.record_words);
    let work = 4 * (outcodes_at + u64::from(load.outcode_count));
    within("bytes of scratch memory", work, limit.min(MOST_BYTES), "clip fewer primitives or volumes at a time")?;

    params.item_room = load.items as u32;
    params.straddler_room = load.straddlers as u32;
    params.nodes_at = nodes_at as u32;
    params.items_at = items_at as u32;
    params.addresses_at = addresses_at as u32;
    params.records_at = records_at as u32;
    params.outcodes_at = outcodes_at as u32;
    let groups = params.node_count.div_ceil(params.group_nodes);
    let run_groups = params.run_node_count.div_ceil(params.run_group_nodes);
    Ok(WorkBytes {
        work,
        item_sizes: 4 * load.items,
        totals: 4 * GROUP_WORDS * ranges * u64::from(groups),
        run_totals: 4 * u64::from(RUN_TOTAL_WORDS * (params.run_node_count + run_groups)),
    })
}
