// Turns each range's counters into indirect arguments that cover only what was written whole.

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let volume = thread_index(id);
    if volume >= params.volume_count {
        return;
    }
    let range = &ranges[volume];
    atomicAdd(&(*range).input, params.input_count);
    count_fate(volume, INVALID, params.invalid_count);

    var primitives = min(min(atomicLoad(&(*range).primitives), params.primitive_room), ~atomicLoad(&(*range).first_lost));
    if atomicLoad(&(*range).unexamined) > 0u {
        atomicMax(&(*range).items, get_work(ITEM_COUNT));
        primitives = 0u;
    }
    (*range).draw = array(primitives * CORNERS, 1u, volume * params.primitive_room * CORNERS, 0u, 0u);
    let cuts = min(atomicLoad(&(*range).cuts), params.cut_room);
    (*range).draw_outline = array(2u * cuts, 1u, 2u * volume * params.cut_room, 0u);
    // Part of a loop would fill the wrong region, so caps are drawn whole or not at all.
    let chords = atomicLoad(&(*range).chords);
    (*range).draw_caps = array(select(0u, 3u * chords, chords <= params.cut_room), 1u, 0u, 0u);
}
