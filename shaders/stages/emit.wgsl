// Writes an item's accepted primitives in order. Between them it leaves a gap for each straddler that has
// output, and puts that straddler in the queue for `write`.

// Puts a straddler in the queue if it has output. `places` are its own, relative to its item's.
fn enqueue(straddler: u32, address: u32, places: vec3u) -> Outcome {
    let outcome = unpack_outcome(work[straddler_at(straddler) + STRADDLER_OUTCOME]);
    if any(outcome.sizes + outcome.negated_sizes != vec3u(0)) {
        work[params.queue_at + atomicAdd(&queue.places[outcome.bin], 1u)] = address;
        work[straddler_at(straddler) + STRADDLER_PLACES] = pack_sizes(places);
    }
    return outcome;
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let item = thread_index(id);
    if item >= item_count() {
        return;
    }
    let at = item_at(item);
    var accepted = work[at + ITEM_ACCEPTED];
    var straddling = work[at + ITEM_STRADDLING];
    if (accepted | straddling) == 0u {
        return;
    }
    var straddler = work[at + ITEM_FIRST_STRADDLER];
    let first_place = work[at + ITEM_PLACES];
    let volume = item_volume(item);
    let first_slot = item_first_slot(item);

    let copies = copies_of(item);
    var places = vec3u(0, count_bits(copies.used), 0);
    var fates = FateCounts();
    for (; (accepted | straddling) != 0u; straddling &= straddling - 1u) {
        let before_straddler = ~straddling & (straddling - 1u);
        if SURFACES {
            store_accepted_run(volume, first_place + places.x, first_slot, accepted & before_straddler, copies);
        }
        places.x += countOneBits(accepted & before_straddler);
        accepted &= ~before_straddler;
        if straddling != 0u {
            let outcome = enqueue(straddler, ITEM_SLOTS * item + firstTrailingBit(straddling), places);
            places += outcome.sizes + outcome.negated_sizes;
            fates += with_fate(outcome.fate, 1u);
            straddler++;
        }
    }
    count_fates(volume, fates);
}
