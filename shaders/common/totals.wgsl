// Reads the totals that `reduce` has added up.

alias Counter = u32;

@group(0) @binding(19) var<storage, read_write> totals: array<u32>;

// The total of one of the SIZE_KINDS over earlier chunks and batches, and over the groups before `group` in this chunk.
fn total_before(range: u32, group: u32, kind: u32) -> u32 {
    var total = ranges[range].sizes[kind];
    for (var earlier = 0u; earlier < group; earlier++) {
        total += totals[group_at(range, earlier) + kind];
    }
    return total;
}
