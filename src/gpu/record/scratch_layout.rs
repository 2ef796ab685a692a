//! Lays out the scratch memory of one recording. `shaders/common/work.wgsl` describes its parts.

use crate::error::{Result, within};
use crate::gpu::input::scene::{SceneInput, Totals};
use crate::gpu::output::buffers::Capacities;
use crate::gpu::output::scratch::ScratchSizes;
use crate::gpu::pipeline::params::{ITEM_SLOTS, ITEM_WORDS, NODE_SLOTS, RUN_TREE_WORDS, RUN_WORDS};
use crate::gpu::pipeline::structs::Params;

/// Many volumes, or a scene, get at least this much scratch capacity, unless they cannot need it.
const SHARED_ITEMS: u64 = 1 << 18;
const SHARED_STRADDLERS: u64 = 1 << 20;
/// A scene that gives only its section gets this much instead, and more in proportion to its capacity for cuts.
const SECTION_ITEMS: u64 = 1 << 12;
const SECTION_STRADDLERS: u64 = 1 << 14;
/// The most bytes of scratch memory. The shaders pack an item's number into 26 bits, which this size stays within.
const MAX_BYTES: u64 = 1 << 31;
/// A group of nodes has three totals: primitives, vertices and cuts.
const GROUP_WORDS: u64 = 3;
/// The words of `ITEM_COPIES`.
const COPIES_WORDS: u32 = 3;

/// The amount of work that the scratch memory has to hold.
#[derive(Default)]
pub(crate) struct Load {
    /// The number of nodes in one range.
    nodes: u32,
    items: u64,
    item_words: u32,
    straddlers: u64,
    /// The words of the Fenwick trees of a scene.
    instance_tree_words: u64,
    /// The indices of the whole batch, if they form runs.
    pub(crate) run_indices: u32,
    pub(crate) outcode_count: u32,
}

impl Load {
    pub(crate) fn of_chunk(slot_count: u32, capacities: Capacities) -> Self {
        let volumes = u64::from(capacities.range_count);
        let slots = u64::from(slot_count);
        let clusters: u64 = slots.div_ceil(ITEM_SLOTS.into());
        // An earlier overflow may have asked for this many items.
        let min_items = u64::from(capacities.clusters);
        Self {
            nodes: slot_count.div_ceil(NODE_SLOTS),
            items: (volumes * clusters).min(clusters.max(SHARED_ITEMS).max(min_items)),
            item_words: ITEM_WORDS,
            straddlers: (volumes * slots).min(slots.max(SHARED_STRADDLERS).max(u64::from(ITEM_SLOTS) * min_items)),
            ..Self::default()
        }
    }

    pub(crate) fn of_scene(scene: &SceneInput, capacities: Capacities, is_section_only: bool) -> Self {
        let totals: Totals = scene.totals;
        let primitives = u64::from(capacities.primitives);
        let cuts = u64::from(capacities.cuts);
        let min_items = u64::from(capacities.clusters);
        let (items, straddlers) = match is_section_only {
            true => (SECTION_ITEMS + cuts / 2, SECTION_STRADDLERS + 2 * cuts),
            false => (SHARED_ITEMS.max(primitives / 16), SHARED_STRADDLERS),
        };
        // Rounding up keeps a growing scene from needing new buffers in every frame.
        Self {
            nodes: totals.nodes.next_power_of_two() as u32,
            items: totals.clusters.next_power_of_two().min(items.max(min_items)),
            item_words: ITEM_WORDS + COPIES_WORDS,
            straddlers: totals.valid.next_power_of_two().min(straddlers.max(u64::from(ITEM_SLOTS) * min_items)),
            instance_tree_words: (u64::from(scene.instance_count) + u64::from(scene.draw_slot_count))
                .next_power_of_two(),
            ..Self::default()
        }
    }
}

/// Sets the parameters that say where each part of the scratch memory is. No buffer may be larger than `limit`.
pub(crate) fn lay_out(load: &Load, limit: u64, params: &mut Params) -> Result<ScratchSizes> {
    let ranges = u64::from(params.volume_count);
    // A group has about as many nodes as there are groups.
    params.node_count = load.nodes;
    params.group_nodes = load.nodes.isqrt() + 1;

    let run_blocks = u64::from(load.run_indices.div_ceil(ITEM_SLOTS));
    let nodes_at = run_blocks * u64::from(RUN_WORDS);
    let items_at = nodes_at + ranges * u64::from(load.nodes);
    let addresses_at = items_at + load.items * u64::from(load.item_words);
    let records_at = addresses_at + load.straddlers;
    let outcodes_at = records_at + load.straddlers * u64::from(params.record_words);
    let work = 4 * (outcodes_at + u64::from(load.outcode_count));
    within("bytes of scratch memory", work, limit.min(MAX_BYTES), "clip fewer primitives or volumes at a time")?;

    params.item_capacity = load.items as u32;
    params.straddler_capacity = load.straddlers as u32;
    params.nodes_at = nodes_at as u32;
    params.items_at = items_at as u32;
    params.addresses_at = addresses_at as u32;
    params.records_at = records_at as u32;
    params.outcodes_at = outcodes_at as u32;
    let groups = params.node_count.div_ceil(params.group_nodes);
    Ok(ScratchSizes {
        work,
        item_sizes: 4 * load.items,
        totals: 4 * GROUP_WORDS * ranges * u64::from(groups),
        fenwick_trees: 4 * (run_blocks * u64::from(RUN_TREE_WORDS) + load.instance_tree_words),
    })
}
