// After an overflow, chance has decided which segments found room. This gives one edge the place of its first segment,
// so that a second `trace` can list those that come first. Otherwise it leaves that `trace` no edges.

@group(0) @binding(5) var<storage, read> counters: array<u32>;
@group(0) @binding(6) var<storage, read_write> chosen: array<u32>;

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let edge = thread_index(id);
    let has_overflowed = counters[SEGMENT_COUNT] > params.capacity;
    if edge == 0u {
        chosen[CHOSEN_COUNT] = select(0u, chosen[CHOSEN_COUNT], has_overflowed);
        chosen[IS_SECOND_TRACE] = 1u;
    }
    if has_overflowed && edge < params.edge_count {
        chosen[first_place_at(edge)] = segments_before(edge);
    }
}
