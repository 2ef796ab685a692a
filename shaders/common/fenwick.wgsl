// A Fenwick tree ("A new data structure for cumulative frequency tables", 1994) gives a prefix sum. Many invocations
// add to it at once, and a later stage reads the sum before any place. The sums do not depend on who added first.
//
// A stage declares `fenwick_trees` itself: with atomic words if it adds, and with plain words if it reads.

struct FenwickTree {
    at: u32,
    length: u32,
}

fn fenwick_add(tree: FenwickTree, place: u32, amount: u32) {
    for (var at = place; at < tree.length; at |= at + 1u) {
        atomicAdd(&fenwick_trees[tree.at + at], amount);
    }
}

fn fenwick_prefix_sum(tree: FenwickTree, place: u32) -> u32 {
    var sum = 0u;
    for (var end = place; end != 0u; end &= end - 1u) {
        sum += fenwick_trees[tree.at + end - 1u];
    }
    return sum;
}

// Inverts the prefix sum. Returns the place that the unit with this number belongs to, and which of that place's units
// it is.
fn fenwick_find(tree: FenwickTree, number: u32) -> vec2u {
    var found = vec2u(0, number);
    for (var step = 1u << firstLeadingBit(tree.length); step != 0u; step >>= 1u) {
        let end = found.x + step;
        let skipped = fenwick_trees[tree.at + min(end, tree.length) - 1u];
        found = select(found, vec2u(end, found.y - skipped), end <= tree.length && skipped <= found.y);
    }
    return found;
}
