// Writes an item's accepted primitives in order, and leaves a gap for each straddler between them.

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let item = thread_index(id);
    if item >= item_count() {
        return;
    }
    let at = item_at(item);
    let volume = item_volume(item);
    let first_slot = item_first_slot(item);
    let first_place = get_work(at + ITEM_PLACES);
    var accepted = get_work(at + ITEM_ACCEPTED);
    var straddling = get_work(at + ITEM_STRADDLING);
    var entry = params.straddlers_at + get_work(at + ITEM_FIRST_STRADDLER) * STRADDLER_WORDS + 1u;

    // Packed, and relative to the item's places.
    var places = 0u;
    while (accepted | straddling) != 0u {
        let before_straddler = ~straddling & (straddling - 1u);
        store_accepted_run(volume, first_place + unpack_sizes(places).x, first_slot, accepted & before_straddler);
        places += countOneBits(accepted & before_straddler);
        accepted &= ~before_straddler;
        if straddling != 0u {
            let sizes = get_work(entry);
            if sizes != 0u {
                set_work(entry, places);
                set_work(params.queue_at + atomicAdd(&work[BINS + ((sizes & BIN_BITS) >> BIN_SHIFT)], 1u), entry - 1u);
            }
            places += sizes & ~BIN_BITS;
            entry += STRADDLER_WORDS;
            straddling &= straddling - 1u;
        }
    }
}
