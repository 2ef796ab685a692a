// Writes the piece that `decide` found for one straddler, in the place that `emit` gave it.
//
// In high precision this file is also the `refine` stage, with `exact/refine.wgsl` in the place of `exact/write.wgsl`.

fn write_if_any(address: u32, at: u32, is_negated: bool) {
    let first_word = work[at];
    var is_wanted = !NEGATIVE_W || has_output(first_word);
    if REFINES {
        unsure_vertices = work[at + params.piece_words - 1u];
        is_wanted &= unsure_vertices != 0u;
    }
    if is_wanted {
        let places = get_three(item_at(address / ITEM_SLOTS) + ITEM_PLACES) + unpack_sizes(first_word & SIZE_BITS);
        load_source(address, is_negated);
        write_piece(at + 1u, first_word, places);
    }
    if EXACT && !REFINES {
        work[at + params.piece_words - 1u] = unsure_vertices;
    }
}

fn run(place: u32) {
    if place >= straddler_count() {
        return;
    }
    let address = work[address_at(place)];
    let item = item_at(address / ITEM_SLOTS);
    let earlier_straddlers = countOneBits(work[item + ITEM_STRADDLING] & bits_below(address % ITEM_SLOTS));
    let at = record_at(work[item + ITEM_FIRST_STRADDLER] + earlier_straddlers);
    if NEGATIVE_W {
        for (var number = 0u; number < no_unroll(2u); number++) {
            write_if_any(address, at + number * params.piece_words, number == 1u);
        }
    } else {
        write_if_any(address, at, false);
    }
}
