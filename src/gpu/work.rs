//! Lays out the scratch memory of one recording. `shaders/common/work.wgsl` describes its parts.

use super::params::{ITEM_SLOTS, ITEM_WORDS, NODE_SLOTS, Params, RUN_TOTAL_WORDS, RUN_WORDS, STRADDLER_WORDS};
use crate::Result;
use crate::error::within;

/// Many volumes get at least this much working room, or what one volume can need if that is more.
const SHARED_ITEMS: u64 = 1 << 18;
const SHARED_STRADDLERS: u64 = 1 << 20;
/// The shaders pack an item's number into 26 bits, which this many bytes of items stay under.
const MOST_BYTES: u64 = 1 << 31;
/// Primitives, vertices and cuts.
const GROUP_WORDS: u64 = 3;

/// What has to fit.
pub(super) struct Load {
    pub(super) chunk_slots: u32,
    /// The indices of the whole batch, if they form runs.
    pub(super) run_indices: u32,
    pub(super) outcode_count: u32,
    pub(super) volume_count: u32,
    /// The items that an earlier overflow asked for.
    pub(super) least_items: u32,
}

/// The sizes of the scratch buffers.
#[derive(Clone, Copy, Default)]
pub(super) struct WorkBytes {
    pub(super) work: u64,
    pub(super) item_sizes: u64,
    pub(super) totals: u64,
    pub(super) run_totals: u64,
}

/// The nodes that hold `slots`, and how many of them make a group: about as many as there are groups.
fn nodes_and_group(slots: u32) -> (u32, u32) {
    let nodes = slots.div_ceil(NODE_SLOTS);
    (nodes, nodes.isqrt() + 1)
}

/// Sets the parameters that say where each part is. No buffer may be larger than `limit`.
pub(super) fn lay_out(load: &Load, limit: u64, params: &mut Params) -> Result<WorkBytes> {
    let volumes = u64::from(load.volume_count);
    let slots = u64::from(load.chunk_slots);
    let clusters = slots.div_ceil(ITEM_SLOTS.into());
    let least_items = u64::from(load.least_items);
    let items = (volumes * clusters).min(clusters.max(SHARED_ITEMS).max(least_items));
    let straddlers = (volumes * slots).min(slots.max(SHARED_STRADDLERS).max(u64::from(ITEM_SLOTS) * least_items));
    (params.node_count, params.group_nodes) = nodes_and_group(load.chunk_slots);
    (params.run_node_count, params.run_group_nodes) = nodes_and_group(load.run_indices);

    let nodes_at = u64::from(load.run_indices.div_ceil(ITEM_SLOTS)) * u64::from(RUN_WORDS);
    let items_at = nodes_at + volumes * u64::from(params.node_count);
    let straddlers_at = items_at + items * u64::from(ITEM_WORDS);
    let queue_at = straddlers_at + straddlers * u64::from(STRADDLER_WORDS);
    let outcodes_at = queue_at + straddlers;
    let work = 4 * (outcodes_at + u64::from(load.outcode_count));
    within("bytes of scratch memory", work, limit.min(MOST_BYTES), "use a smaller mesh, or fewer volumes at a time")?;

    params.item_room = items as u32;
    params.straddler_room = straddlers as u32;
    params.nodes_at = nodes_at as u32;
    params.items_at = items_at as u32;
    params.straddlers_at = straddlers_at as u32;
    params.queue_at = queue_at as u32;
    params.outcodes_at = outcodes_at as u32;
    let groups = params.node_count.div_ceil(params.group_nodes);
    let run_groups = params.run_node_count.div_ceil(params.run_group_nodes);
    Ok(WorkBytes {
        work,
        item_sizes: 4 * items,
        totals: 4 * GROUP_WORDS * volumes * u64::from(groups),
        run_totals: 4 * u64::from(RUN_TOTAL_WORDS * (params.run_node_count + run_groups)),
    })
}
