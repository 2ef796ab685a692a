// Cuts one straddler. In input order this runs twice, to count and then to write. The runs agree because
// every float operation that decides anything is pinned. A file from `cutters/` supplies these:
//
//     fn load_source(primitive: Primitive) -> bool     false if the primitive is invalid
//     fn cut_piece() -> Piece                          of the source times `piece_sign`
//     fn source_facing() -> f32
//     fn store_piece(primitive: Primitive, piece: Piece)

fn store_fan(volume: u32, piece: Piece, count: u32, source: u32) {
    let first = volume * params.vertex_room + places.y;
    for (var k = 0u; k < count; k++) {
        let kinds = (vec3u(piece.cut_edges) >> vec3u(0, k + 1u, piece.count - 1u)) & vec3u(1);
        let flags = select(vec3u(1, 2, 4), vec3u(8, 16, 32), kinds == vec3u(1));
        let edges = select(0u, flags.x, k == 0u) | flags.y | select(0u, flags.z, k + 1u == count);
        store_primitive(volume, places.x + k, first + vec3u(0, k + 1u, k + 2u), source, edges);
    }
}

// Returns the sizes of the piece, and its fate.
fn handle_piece(primitive: Primitive, volume: u32) -> vec4u {
    var fate = REJECTED;
    var piece = cut_piece();
    // Where none of these holds, `classify` has already dropped the culled faces.
    if CULLS && (NEGATIVE_W || CAPS || EXACT || POLYGONS) {
        if !piece.outside_one_plane && is_culled(source_facing()) {
            fate = CULLED;
            piece = Piece();
        }
    }

    var sizes = vec3u(0, 0, select(0u, countOneBits(piece.cut_edges), OUTLINES && piece.count > 1u));
    if piece.solid {
        sizes = vec3u(piece.count + 1u - CORNERS, piece.count, sizes.z);
        fate = select(CLIPPED, ACCEPTED, piece.whole);
    }
    if any(sizes != vec3u(0)) && !COUNTS {
        if ANY_ORDER {
            places = vec3u(
                atomicAdd(&ranges[volume].primitives, sizes.x),
                atomicAdd(&ranges[volume].vertices, sizes.y),
                0,
            );
            if OUTLINES {
                places.z = atomicAdd(&ranges[volume].cuts, sizes.z);
            }
        }
        stores_vertices = piece.solid && places.y <= params.vertex_room && sizes.y <= params.vertex_room - places.y;
        if piece.solid && !stores_vertices {
            atomicMax(&ranges[volume].first_lost, ~places.x);
        }
        store_piece(primitive, piece);
        store_fan(volume, piece, select(0u, sizes.x, stores_vertices), primitive.source);
    }
    places += sizes;
    return vec4u(sizes, fate);
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let counting = ANY_ORDER || COUNTS;
    if thread_index(id) >= select(get_work(QUEUE_LENGTH), straddler_count(), counting) {
        return;
    }
    var entry = params.straddlers_at + thread_index(id) * STRADDLER_WORDS;
    if !counting {
        entry = get_work(params.queue_at + thread_index(id));
    }
    let reference = get_work(entry);
    let item = reference / 32u;
    let volume = item_volume(item);
    load_volume(volume);
    let primitive = load_primitive(item_first_slot(item) + reference % 32u);
    if !counting {
        let at = item_at(item) + ITEM_PLACES;
        places = vec3u(get_work(at), get_work(at + 1u), 0) + unpack_sizes(get_work(entry + 1u));
        if OUTLINES {
            places.z += get_work(at + 2u);
        }
    }

    let valid = load_source(primitive);
    var outcome = handle_piece(primitive, volume);
    if NEGATIVE_W {
        piece_sign = -1.0;
        let second = handle_piece(primitive, volume);
        outcome = vec4u(outcome.xyz + second.xyz, max(outcome.w, second.w));
    }
    let total = outcome.xyz;
    let fate = select(INVALID, outcome.w, valid);

    if counting {
        count_fate(volume, fate, u32(fate != REJECTED));
        if !ANY_ORDER {
            let bin = 4u * (min(rounds, 4u) - 1u) + clamp(total.y, 3u, 6u) - 3u;
            set_work(entry + 1u, select(0u, pack_sizes(total) | (bin << BIN_SHIFT), any(total != vec3u(0))));
            if any(total != vec3u(0)) {
                atomicAdd(&work[item_at(item) + ITEM_SIZES], pack_sizes(total));
                atomicAdd(&work[BINS + bin], 1u);
            }
        }
    }
}
