// For the stages that add to the ranges' counters, or to a list for a later stage.

alias Counter = atomic<u32>;

// How many of an item's primitives have each fate, in FATE_COUNT_BITS each.
alias FateCounts = u32;
const FATE_COUNT_BITS = 6u;
const FATE_COUNT_MASK = (1u << FATE_COUNT_BITS) - 1u;

fn with_fate(fate: u32, count: u32) -> FateCounts {
    return select(count << (FATE_COUNT_BITS * fate), 0u, fate == REJECTED);
}

fn count_fates(volume: u32, counts: FateCounts) {
    var left = counts;
    while left != 0u {
        let fate = firstTrailingBit(left) / FATE_COUNT_BITS;
        atomicAdd(&ranges[range_of(volume)].fates[fate], (left >> (FATE_COUNT_BITS * fate)) & FATE_COUNT_MASK);
        left &= ~(FATE_COUNT_MASK << (FATE_COUNT_BITS * fate));
    }
}

// The length of a list in `work`, after the indirect arguments of a dispatch that covers it.
struct ListHead {
    groups: array<Counter, 3>,
    length: Counter,
}

@group(0) @binding(4) var<storage, read_write> next_list: ListHead;

// Returns the first of `count` new entries. The dispatch covers those that fit.
fn reserve(count: u32, room: u32) -> u32 {
    let first = atomicAdd(&next_list.length, count);
    let groups = (min(vec2u(first, first + count), vec2u(room)) + (GROUP_SIZE - 1u)) / GROUP_SIZE;
    if groups.y > groups.x {
        let size = vec3u(min(groups.y, GROUPS_ACROSS), (groups.y + GROUPS_ACROSS - 1u) / GROUPS_ACROSS, 1);
        for (var axis = 0u; axis < rolled(3u); axis++) {
            atomicMax(&next_list.groups[axis], size[axis]);
        }
    }
    return first;
}
