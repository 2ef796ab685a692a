// Decides what is left of one straddler, keeps that in its record, and adds its sizes to those of its item.

@group(0) @binding(18) var<storage, read_write> item_sizes: array<atomic<u32>>;

fn decide_and_keep(address: u32, at: u32, is_negated: bool) {
    let source = load_source(address, is_negated);
    var is_facing_away = false;
    if CULLS_PIECES {
        is_facing_away = is_culled(source_facing(source));
    }
    var decision = decide_piece(source, at + 1u);
    if is_facing_away && decision.outcome != INVALID && !decision.is_outside_one_plane {
        decision = Decision(vec3u(0), CULLED, false, 0u);
    }
    let sizes = pack_sizes(decision.sizes);
    work[at] = select(sizes | decision.kept_bits, NO_OUTPUT, sizes == 0u) | (decision.outcome << OUTCOME_SHIFT);
    if sizes != 0u {
        atomicAdd(&item_sizes[address / ITEM_SLOTS], sizes);
    }
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if thread_index(id) >= straddler_count() {
        return;
    }
    let at = record_at(thread_index(id));
    let address = work[address_at(thread_index(id))];
    if NEGATIVE_W {
        for (var piece = 0u; piece < no_unroll(2u); piece++) {
            decide_and_keep(address, at + piece * params.piece_words, piece == 1u);
        }
    } else {
        decide_and_keep(address, at, false);
    }
}
