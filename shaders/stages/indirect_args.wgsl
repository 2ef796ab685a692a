// Adds a chunk to one range's counters, and turns those into indirect arguments that cover only what was
// written whole.

// This value marks a range whose appended batch relied on a recording that did not run, and so overwrote vertices that
// are in use.
const POISONED = 0xffffffffu;

// Adds this chunk's primitives, vertices and cuts to the range's, and returns the sums.
fn add_chunk(range: u32) -> vec3u {
    var sizes = vec3u(0);
    for (var kind = 0u; kind < no_unroll(SIZE_KINDS); kind++) {
        sizes = vec3u(sizes.yz, total_before(range, group_count(), kind));
        ranges[range].sizes[kind] = sizes.z;
    }
    return sizes;
}

// Writes the indirect arguments, given the counts of the three draws and of the dispatch. A draw starts with its count,
// one instance, and its first index or vertex, and its other words stay zero. The dispatch is its count, 1 and 1.
fn store_arguments(range: u32, counts: vec4u) {
    const STARTS = vec4u(0, 5, 9, 13);
    let third_words = vec4u(range * CORNERS * params.primitive_capacity, range * 2u * params.cut_capacity, 0, 1);
    // One loop for all twelve words is one store to compile.
    for (var step = 0u; step < no_unroll(12u); step++) {
        let which = dot(vec3u(vec3u(step) >= vec3u(3, 6, 9)), vec3u(1));
        let word = step - 3u * which;
        ranges[range].arguments[STARTS[which] + word] = vec3u(counts[which], 1, third_words[which])[word];
    }
}

fn run(range: u32) {
    if range >= params.volume_count {
        return;
    }
    let own = &ranges[range];
    let sizes = add_chunk(range);
    if params.first_slot == 0u {
        (*own).input += min(params.input_count, slot_limit());
        (*own).outcomes[INVALID] += params.invalid_count;
    }

    var record = max((*own).record, params.record);
    record = select(POISONED, record, params.relies_on == 0u || params.relies_on == record);
    (*own).record = record;
    let ran_out = (*own).unexamined > 0u;
    if ran_out {
        (*own).items = max((*own).items, list.w);
    }

    let written = min(min(sizes.x, params.primitive_capacity), ~(*own).first_lost);
    // Part of a loop would fill the wrong region, so caps are drawn whole or not at all.
    let chord_count = select((*own).chords, 0u, ran_out || (*own).chords > params.cut_capacity);
    let counts = vec4u(
        CORNERS * select(written, 0u, ran_out || record == POISONED),
        2u * min(sizes.z, params.cut_capacity),
        3u * chord_count,
        min((chord_count + GROUP_SIZE - 1u) / GROUP_SIZE, GROUPS_ACROSS),
    );
    store_arguments(range, counts);
}
