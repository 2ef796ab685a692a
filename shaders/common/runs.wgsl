// Reads a batch of *runs*: strips, fans or polygons, between restarts.

// `work` starts with these words for each *block*: the indices that are one item's slots.
const RUN_WORDS = 4u;
// `find_runs` sets these two, which have one bit for each index that is a restart, and at which a primitive ends.
const RUN_RESTARTS = 0u;
const RUN_ENDS = 1u;
// `number_block` sets these two: the index at which the run in progress began, and the primitives before the block.
const RUN_START = 2u;
const RUN_SOURCES = 3u;

// `fenwick_trees` holds one tree over the blocks, which `find_runs` fills. Each entry is a sum of primitives, and then
// the greatest index at which a run begins.
const RUN_TREE_WORDS = 2u;

// Completes the words of a block, and returns its RUN_ENDS.
fn number_block(block: u32) -> u32 {
    var earlier_primitives = 0u;
    var start = 0u;
    for (var end = block; end != 0u; end &= end - 1u) {
        earlier_primitives += fenwick_trees[RUN_TREE_WORDS * (end - 1u)];
        start = max(start, fenwick_trees[RUN_TREE_WORDS * (end - 1u) + 1u]);
    }
    work[RUN_WORDS * block + RUN_START] = start;
    work[RUN_WORDS * block + RUN_SOURCES] = earlier_primitives;
    return work[RUN_WORDS * block + RUN_ENDS];
}

// Loads a primitive of a strip, fan or polygon list. Such a primitive has the slot of its last index.
fn load_from_run(slot: u32) -> Primitive {
    let at = RUN_WORDS * (slot / ITEM_SLOTS);
    let earlier = bits_below(slot % ITEM_SLOTS);
    let restarts = work[at + RUN_RESTARTS] & earlier;
    let first_of_block = slot & ~(ITEM_SLOTS - 1u);
    let start = select(work[at + RUN_START], first_of_block + firstLeadingBit(restarts) + 1u, restarts != 0u);
    let id = work[at + RUN_SOURCES] + countOneBits(work[at + RUN_ENDS] & earlier);
    if POLYGONS {
        return Primitive(vec3u(start, slot + 1u - start, 0), id);
    }
    var places = vec3u(slot - 1u, slot, slot);
    if CORNERS == 3u {
        let odd = (slot - start) & 1u;
        places = select(
            vec3u(slot - 2u, slot - 1u + odd, slot - odd),
            vec3u(slot - 1u, slot, start),
            params.is_fan == 1u,
        );
    }
    return Primitive(vec3u(load_index(places.x), load_index(places.y), load_index(places.z)), id);
}
