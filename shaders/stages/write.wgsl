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
        write_piece(load_source(address, is_negated), at + 1u, first_word, places);
    }
    if EXACT && !REFINES {
        work[at + params.piece_words - 1u] = unsure_vertices;
    }
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if thread_index(id) >= straddler_count() {
        return;
    }
    let address = work[address_at(thread_index(id))];
    let item = item_at(address / ITEM_SLOTS);
    let earlier_straddlers = countOneBits(work[item + ITEM_STRADDLING] & bits_below(address % ITEM_SLOTS));
    let at = record_at(work[item + ITEM_FIRST_STRADDLER] + earlier_straddlers);
    if NEGATIVE_W {
        for (var piece = 0u; piece < no_unroll(2u); piece++) {
            write_if_any(address, at + piece * params.piece_words, piece == 1u);
        }
    } else {
        write_if_any(address, at, false);
    }
}
