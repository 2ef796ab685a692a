// After an overflow, chance has decided which segments fitted. This stage gives one edge the offset of its first
// segment, so that a second `trace` can list the segments that come first. Without an overflow it leaves that `trace`
// no edges.

@group(0) @binding(5) var<storage, read> counters: array<u32>;
@group(0) @binding(6) var<storage, read_write> selected: array<u32>;

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let edge = thread_index(id);
    let has_overflowed = counters[SEGMENT_COUNT] > params.capacity;
    if edge == 0u {
        selected[SELECTED_COUNT] = select(0u, selected[SELECTED_COUNT], has_overflowed);
        selected[IS_SECOND_TRACE] = 1u;
    }
    if has_overflowed && edge < params.edge_count {
        selected[first_place_at(edge)] = segments_before(edge);
    }
}
