// Decides what is left of one straddler, keeps that in its record, and adds its sizes to those of its item.

@group(0) @binding(18) var<storage, read_write> item_sizes: array<atomic<u32>>;

fn decide_source(at: u32) -> Decision {
    if POLYGONS {
        if !is_valid_polygon() {
            return Decision(vec3u(0), INVALID, 0u);
        }
    }
    if CULLS_PIECES && is_culled(source_facing()) {
        // As in `classify`, what is wholly outside one plane counts as rejected, whichever way it faces.
        var is_outside = false;
        for (var row = 0u; row < no_unroll(WGPU_CLIP_PLANES); row++) {
            is_outside |= ((cutaway_rows(source.volume) >> row) & 1u) == 0u && is_source_outside(row);
        }
        return Decision(vec3u(0), select(CULLED, REJECTED, is_outside), 0u);
    }
    return decide_piece(at);
}

fn decide_and_keep(address: u32, at: u32, is_negated: bool) {
    load_source(address, is_negated);
    let decision = decide_source(at + 1u);
    let sizes = pack_sizes(decision.sizes);
    work[at] = select(sizes | decision.kept_bits, NO_OUTPUT, sizes == 0u) | (decision.outcome << OUTCOME_SHIFT);
    if sizes != 0u {
        atomicAdd(&item_sizes[address / ITEM_SLOTS], sizes);
    }
}

fn run(straddler: u32) {
    if straddler >= straddler_count() {
        return;
    }
    let at = record_at(straddler);
    let address = work[address_at(straddler)];
    if NEGATIVE_W {
        for (var number = 0u; number < no_unroll(2u); number++) {
            decide_and_keep(address, at + number * params.piece_words, number == 1u);
        }
    } else {
        decide_and_keep(address, at, false);
    }
}
