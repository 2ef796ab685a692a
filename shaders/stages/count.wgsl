// Cuts one straddler, and keeps only the sizes of what is left. `write` cuts it again once it has a place.

@group(0) @binding(18) var<storage, read_write> item_sizes: array<atomic<u32>>;

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let straddler = thread_index(id);
    if straddler >= straddler_count() {
        return;
    }
    let at = straddler_at(straddler);
    let slot = work[at + STRADDLER_SLOT];
    let source = load_source(slot);
    let piece = cut_and_cull(source);
    var outcome = Outcome(sizes_of(piece), vec3u(0), piece.fate, bin_of(round_count(), piece.corner_count));
    if NEGATIVE_W {
        let negated_piece = cut_and_cull(negated(source));
        outcome.negated_sizes = sizes_of(negated_piece);
        outcome.fate = max(piece.fate, negated_piece.fate);
    }
    work[at + STRADDLER_OUTCOME] = pack_outcome(outcome);
    let sizes = pack_sizes(outcome.sizes + outcome.negated_sizes);
    if sizes != 0u {
        atomicAdd(&item_sizes[slot / 32u], sizes);
        atomicAdd(&queue.sizes[outcome.bin], 1u);
    }
}
