// Adds a chunk to one range's counters, and turns those into indirect arguments that cover only what was
// written whole.

// An appended batch counted on a recording that did not run, so it has overwritten vertices that are in use.
const SPOILT = 4294967295u;

// Adds this chunk's primitives, vertices and cuts to the range's, and returns the sums.
fn add_chunk(range: u32) -> vec3u {
    var sizes = vec3u(0);
    for (var kind = 0u; kind < rolled(3u); kind++) {
        sizes = vec3u(sizes.yz, total_before(range, group_count(), kind));
        ranges[range].sizes[kind] = sizes.z;
    }
    return sizes;
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let range = thread_index(id);
    if range >= params.volume_count {
        return;
    }
    let own = &ranges[range];
    let sizes = add_chunk(range);
    if params.first_slot == 0u {
        (*own).input += min(params.input_count, slot_limit());
        (*own).fates[INVALID] += params.invalid_count;
    }

    var record = max((*own).record, params.record);
    record = select(SPOILT, record, params.relies_on == 0u || params.relies_on == record);
    (*own).record = record;
    let lacked_room = (*own).unexamined > 0u;
    if lacked_room {
        (*own).items = max((*own).items, list.w);
    }

    let written = min(min(sizes.x, params.primitive_room), ~(*own).first_lost);
    let chords = (*own).chords;
    let counts = vec3u(
        CORNERS * select(written, 0u, lacked_room || record == SPOILT),
        2u * min(sizes.z, params.cut_room),
        // Part of a loop would fill the wrong region, so caps are drawn whole or not at all.
        3u * select(chords, 0u, lacked_room || chords > params.cut_room),
    );
    let firsts = range * vec3u(CORNERS * params.primitive_room, 2u * params.cut_room, 0);
    // Each draw starts with its count, one instance, and its first index or vertex. The other words stay zero.
    for (var step = 0u; step < rolled(9u); step++) {
        let draw = u32(step >= 3u) + u32(step >= 6u);
        let word = step - 3u * draw;
        (*own).arguments[vec3u(0, 5, 9)[draw] + word] = vec3u(counts[draw], 1, firsts[draw])[word];
    }
}
