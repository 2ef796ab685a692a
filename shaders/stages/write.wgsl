// Cuts one straddler of the queue again, and writes it in the room that `count` asked for.
//
// The two agree wherever float arithmetic repeats, and each operation that decides anything is pinned.
// But WGSL lets a division differ between pipelines, so a piece is made to fit its room whatever its size.

struct Share {
    places: vec3u,
    sizes: vec3u,
}

// What `count` and `emit` gave to one piece of the straddler at an address.
fn allotted(address: u32, is_negated: bool) -> Share {
    let item = item_at(address / ITEM_SLOTS);
    let earlier_straddlers = countOneBits(work[item + ITEM_STRADDLING] & bits_below(address % ITEM_SLOTS));
    let at = straddler_at(work[item + ITEM_FIRST_STRADDLER] + earlier_straddlers);
    let places = get_three(item + ITEM_PLACES) + unpack_sizes(work[at + STRADDLER_PLACES]);
    let outcome = unpack_outcome(work[at + STRADDLER_OUTCOME]);
    if is_negated {
        return Share(places + outcome.sizes, outcome.negated_sizes);
    }
    return Share(places, outcome.sizes);
}

fn write_piece(source: Source, address: u32) {
    let piece = cut_and_cull(source);
    let share = allotted(address, source.is_negated);
    let room = claim_room(source.volume, share.places, share.sizes);
    if any(sizes_of(piece) != share.sizes) {
        atomicAdd(&ranges[range_of(source.volume)].inconsistent, 1u);
        fill_rest(source, piece, room);
    }
    store_piece(source, piece, room);
}

// Fills what a piece that is too small leaves of its room, beyond repeating its last corner.
fn fill_rest(source: Source, piece: Piece, room: Room) {
    let own = sizes_of(piece);
    if own.y == 0u && room.vertex_count > 0u {
        store_blank_vertex(room);
    }
    if OUTLINES {
        for (var end = 2u * own.z; end < 2u * room.cut_count; end++) {
            store_cut_end(room, end / 2u, end % 2u, bitcast<vec4u>(vec4f(0, 0, 0, 1)));
            store_cut_ids(room, end / 2u, 0u, source);
        }
    }
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if thread_index(id) >= straddler_count() {
        return;
    }
    lane_in_group = id.x % GROUP_SIZE;
    let address = work[params.queue_at + thread_index(id)];
    let source = load_source(address);
    if NEGATIVE_W {
        for (var number = 0u; number < rolled(2u); number++) {
            write_piece(for_piece(source, number), address);
        }
    } else {
        write_piece(source, address);
    }
}
