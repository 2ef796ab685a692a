// Finds where the segments of an edge go, by a prefix sum over the counts that `trace` has added up.

@group(0) @binding(7) var<storage, read> sums: array<u32>;

fn segments_before(edge: u32) -> u32 {
    var total = 0u;
    var level_at = 0u;
    for (var level = 0u; level < SUM_LEVELS; level++) {
        let own = edge >> (SUM_SHIFT * level);
        let first = select((own >> SUM_SHIFT) << SUM_SHIFT, 0u, level + 1u == SUM_LEVELS);
        for (var earlier = first; earlier < own; earlier++) {
            total += sums[level_at + earlier];
        }
        level_at += sums_on(level);
    }
    return total;
}
