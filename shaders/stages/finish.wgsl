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

    var primitives = select(min(min(sizes.x, params.primitive_room), ~(*own).first_lost), 0u, record == SPOILT);
    if (*own).unexamined > 0u {
        (*own).items = max((*own).items, list.w);
        primitives = 0u;
    }
    // Part of a loop would fill the wrong region, so caps are drawn whole or not at all.
    let chords = select(0u, (*own).chords, (*own).chords <= params.cut_room && (*own).unexamined == 0u);
    var arguments = array<u32, 13>(
        primitives * CORNERS, 1u, range * params.primitive_room * CORNERS, 0u, 0u,
        2u * min(sizes.z, params.cut_room), 1u, 2u * range * params.cut_room, 0u,
        3u * chords, 1u, 0u, 0u,
    );
    for (var word = 0u; word < rolled(13u); word++) {
        (*own).arguments[word] = arguments[word];
    }
}
