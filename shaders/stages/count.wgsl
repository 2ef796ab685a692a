// Cuts one straddler, and keeps only the sizes of what is left. `write` cuts it again once it has a place.

@group(0) @binding(18) var<storage, read_write> item_sizes: array<atomic<u32>>;

fn outcome_of(source: Source) -> Outcome {
    var piece = Piece();
    if COUNTS_GENERIC {
        piece = generic_piece(source);
        if piece.fate == NOT_GENERIC {
            piece = cut_and_cull(source);
        }
    } else {
        piece = cut_and_cull(source);
    }
    return Outcome(sizes_of(piece), vec3u(0), piece.fate, bin_of(round_count(), piece.corner_count));
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let straddler = thread_index(id);
    if straddler >= straddler_count() {
        return;
    }
    let at = straddler_at(straddler);
    let address = work[at + STRADDLER_ADDRESS];
    let source = load_source(address);
    var outcome = Outcome();
    if NEGATIVE_W {
        for (var number = 0u; number < rolled(2u); number++) {
            let own = outcome_of(for_piece(source, number));
            outcome = Outcome(outcome.negated_sizes, own.sizes, max(outcome.fate, own.fate), max(outcome.bin, own.bin));
        }
    } else {
        outcome = outcome_of(source);
    }
    work[at + STRADDLER_OUTCOME] = pack_outcome(outcome);
    let sizes = pack_sizes(outcome.sizes + outcome.negated_sizes);
    if sizes != 0u {
        atomicAdd(&item_sizes[address / ITEM_SLOTS], sizes);
        atomicAdd(&queue.sizes[outcome.bin], 1u);
    }
}
