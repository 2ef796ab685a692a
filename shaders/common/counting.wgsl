// Atomic counters, for the stages that add to the ranges or append to a work list.

alias Counter = atomic<u32>;

// The number of an item's primitives that have each outcome, in OUTCOME_COUNT_BITS each.
alias OutcomeCounts = u32;
const OUTCOME_COUNT_BITS = 6u;
const OUTCOME_COUNT_MASK = (1u << OUTCOME_COUNT_BITS) - 1u;

fn with_outcome(outcome: u32, count: u32) -> OutcomeCounts {
    return select(count << (OUTCOME_COUNT_BITS * outcome), 0u, outcome == REJECTED);
}

fn count_outcomes(volume: u32, counts: OutcomeCounts) {
    var left = counts;
    while left != 0u {
        let outcome = firstTrailingBit(left) / OUTCOME_COUNT_BITS;
        let count = (left >> (OUTCOME_COUNT_BITS * outcome)) & OUTCOME_COUNT_MASK;
        atomicAdd(&ranges[range_of(volume)].outcomes[outcome], count);
        left &= ~(OUTCOME_COUNT_MASK << (OUTCOME_COUNT_BITS * outcome));
    }
}

// The indirect arguments of a dispatch that covers a work list, and then the list's length.
struct ListHead {
    groups: array<Counter, 3>,
    length: Counter,
}

@group(0) @binding(4) var<storage, read_write> next_list: ListHead;

// Appends `count` entries to the next list, and returns the first. The dispatch covers the entries that fit.
fn reserve(count: u32, capacity: u32) -> u32 {
    let first = atomicAdd(&next_list.length, count);
    let groups = (min(vec2u(first, first + count), vec2u(capacity)) + (GROUP_SIZE - 1u)) / GROUP_SIZE;
    if groups.y > groups.x {
        let size = vec3u(min(groups.y, GROUPS_ACROSS), (groups.y + GROUPS_ACROSS - 1u) / GROUPS_ACROSS, 1);
        for (var axis = 0u; axis < no_unroll(3u); axis++) {
            atomicMax(&next_list.groups[axis], size[axis]);
        }
    }
    return first;
}
