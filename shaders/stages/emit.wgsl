// Writes an item's accepted primitives in order: the scatter step of the stream compaction. Between them it leaves a
// gap for each piece, and queues the piece for `write`.

fn store_accepted(volume: u32, place: u32, slot: u32, copies: Copies) {
    if SCENE {
        let texel = load_texel(slot);
        let corners = vec3u(copy_of(copies, texel.x), copy_of(copies, texel.y), copy_of(copies, texel.z));
        store_primitive(volume, place, corners, texel.w, ALL_ORIGINAL);
    } else {
        // An accepted primitive costs only its indices, which point into the copy of the batch's vertices.
        let primitive = load_primitive(slot);
        store_primitive(volume, place, primitive.corners + params.first_copy, primitive.source, ALL_ORIGINAL);
    }
}

// Replaces the sizes in a piece's record by its offsets. Returns those sizes, and the piece's outcome.
fn place_piece(at: u32, places: vec3u) -> vec4u {
    let word = work[at];
    if has_output(word) {
        work[at] = (word & ~SIZE_BITS) | pack_sizes(places);
    }
    let sizes = select(vec3u(0), unpack_sizes(word & SIZE_BITS & ~OUTCOME_MASK), has_output(word));
    return vec4u(sizes, (word & OUTCOME_MASK) >> OUTCOME_SHIFT);
}

// A piece with more vertices than this is large.
const SMALL_PIECE = 4u;

// Puts the straddlers of these lanes in the queue. Invocations of `write` that run together wait for the largest piece
// among them, so the small pieces go together. Every other item has its large pieces first, next to those of the item
// before.
fn enqueue(item: u32, small_pieces: u32, large_pieces: u32) {
    if (small_pieces | large_pieces) == 0u {
        return;
    }
    var at = address_at(reserve(countOneBits(small_pieces | large_pieces), params.straddler_capacity));
    var left = select(vec2u(small_pieces, large_pieces), vec2u(large_pieces, small_pieces), item % 2u == 1u);
    for (; any(left != vec2u(0)); at++) {
        left = select(left, left.yx, left.x == 0u);
        work[at] = item * ITEM_SLOTS + firstTrailingBit(left.x);
        left.x &= left.x - 1u;
    }
}

fn run(item: u32) {
    if item >= item_count() {
        return;
    }
    var accepted = work[item_at(item) + ITEM_ACCEPTED];
    var straddling = work[item_at(item) + ITEM_STRADDLING];
    if (accepted | straddling) == 0u {
        return;
    }
    var at = record_at(work[item_at(item) + ITEM_FIRST_STRADDLER]);
    let first_place = work[item_at(item) + ITEM_PLACES];
    let volume = item_volume(item);
    let first_slot = item_first_slot(item);

    let copies = copies_of(item);
    var places = vec3u(0, count_bits(copies.used), 0);
    var outcomes = OutcomeCounts();
    var small_pieces = 0u;
    var large_pieces = 0u;
    for (; (accepted | straddling) != 0u; straddling &= straddling - 1u) {
        // The accepted primitives that come before the next straddler, or all that are left.
        for (; SURFACES && (accepted & ~straddling & (straddling - 1u)) != 0u; accepted &= accepted - 1u) {
            store_accepted(volume, first_place + places.x, first_slot + firstTrailingBit(accepted), copies);
            places.x++;
        }
        if straddling != 0u {
            var piece = place_piece(at, places);
            if NEGATIVE_W {
                let second = place_piece(at + params.piece_words, places + piece.xyz);
                piece = vec4u(piece.xyz + second.xyz, max(piece.w, second.w));
            }
            let lane_bit = straddling & ~(straddling - 1u);
            small_pieces |= select(0u, lane_bit, any(piece.xyz != vec3u(0)) && piece.y <= SMALL_PIECE);
            large_pieces |= select(0u, lane_bit, piece.y > SMALL_PIECE);
            places += piece.xyz;
            outcomes += with_outcome(piece.w, 1u);
            at += params.record_words;
        }
    }
    count_outcomes(volume, outcomes);
    enqueue(item, small_pieces, large_pieces);
}
