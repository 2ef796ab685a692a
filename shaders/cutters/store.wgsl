// Writes a piece's vertices, primitives and outline, and never anything outside its room.

@group(0) @binding(14) var<storage, read_write> out_vertices: array<u32>;
@group(0) @binding(15) var<storage, read_write> out_cuts: array<u32>;

// A cut is two outline vertices. Each is a position, a plane id, a source id, and in a scene an instance.
const PLAIN_OUTLINE_WORDS = 6u;
const OUTLINE_VERTEX_WORDS = PLAIN_OUTLINE_WORDS + u32(SCENE);

// The part of the output that is one piece's. Vertices and cuts count from the start of their buffers.
struct Room {
    first_primitive: u32,
    first_vertex: u32,
    // As many as fit, or 0 if those make no primitive.
    vertex_count: u32,
    first_cut: u32,
    cut_count: u32,
    // The primitives and vertices that were asked for.
    asked: vec2u,
}

// As much as there is of `sizes`, at `places` in a volume's range.
fn claim_room(volume: u32, places: vec3u, sizes: vec3u) -> Room {
    let range = range_of(volume);
    let fitting = min(sizes.y, params.vertex_room - min(places.y, params.vertex_room));
    let vertex_count = select(0u, fitting, fitting >= CORNERS);
    if !CUTAWAY && vertex_count < sizes.y {
        atomicMax(&ranges[range].first_lost, ~(places.x + piece_sizes(vertex_count, 0u).x));
    }
    return Room(
        places.x,
        range * params.vertex_room + places.y,
        vertex_count,
        range * params.cut_room + places.z,
        min(sizes.z, params.cut_room - min(places.z, params.cut_room)),
        sizes.xy,
    );
}

fn output_stride() -> u32 {
    return params.stride + select(0u, 4u, PROJECTS && !HAS_W);
}

fn store_words(room: Room, corner: u32, offset: u32, word_count: u32, words: vec4u) {
    if SURFACES && corner < room.vertex_count {
        let at = (room.first_vertex + corner) * output_stride() + offset;
        // High precision comes here from many places, and spends its time elsewhere.
        if EXACT {
            for (var word = 0u; word < rolled(word_count); word++) {
                out_vertices[at + word] = words[word];
            }
        } else {
            // A short run writes its first word again, which is faster than a branch for each.
            let is_there = vec4u(0, 1, 2, 3) < vec4u(word_count);
            let places = select(vec4u(at), at + vec4u(0, 1, 2, 3), is_there);
            let values = select(words.xxxx, words, is_there);
            out_vertices[places.x] = values.x;
            out_vertices[places.y] = values.y;
            out_vertices[places.z] = values.z;
            out_vertices[places.w] = values.w;
        }
    }
}

// A field of one or two bytes leaves the rest of its word as earlier fields wrote it.
fn store_field_words(room: Room, corner: u32, field: Field, words: vec4u) {
    var merged = words;
    let own = own_bits(field.packing);
    if PACKED_FIELDS && own != 0xffffffffu && corner < room.vertex_count {
        let before = out_vertices[(room.first_vertex + corner) * output_stride() + field.offset];
        merged.x = (before & ~own) | (words.x & own);
    }
    store_words(room, corner, field.offset, field.word_count, merged);
}

// Makes the room's first vertex all zeros, but for a w of 1.
fn store_blank_vertex(room: Room) {
    let has_w = HAS_W || PROJECTS;
    let w_word = select(params.stride, params.position_offset, HAS_W) + 3u;
    for (var word = 0u; word < rolled(output_stride()); word++) {
        out_vertices[room.first_vertex * output_stride() + word] = bitcast<u32>(f32(has_w && word == w_word));
    }
}

// Some words of the start (0) or the end (1) of the room's cut with this number.
fn store_cut_words(room: Room, cut: u32, end: u32, offset: u32, word_count: u32, words: vec4u) {
    let at = (2u * (room.first_cut + cut) + end) * OUTLINE_VERTEX_WORDS + offset;
    for (var word = 0u; word < rolled(word_count); word++) {
        out_cuts[at + word] = words[word];
    }
}

fn store_cut_end(room: Room, cut: u32, end: u32, position: vec4u) {
    store_cut_words(room, cut, end, 0u, 4u, position);
}

// `row` is that of the plane.
fn store_cut_ids(room: Room, cut: u32, row: u32, source: Source) {
    let ids = vec4u(plane_id(source.volume, row), source.primitive.source, source.volume, 0);
    for (var end = 0u; end < rolled(2u); end++) {
        store_cut_words(room, cut, end, 4u, OUTLINE_VERTEX_WORDS - 4u, ids);
    }
}

// Writes a corner's position to its vertex, and to the cuts that start and end there.
// `on_planes` and `edge_plane` are as in `WgpuClipCorner`.
fn store_position(source: Source, piece: Piece, room: Room, corner: u32, bits: vec4u, on_planes: u32, edge_plane: u32) {
    var position = bits;
    if PROJECTS {
        position = project(source.volume, bits, on_planes);
    }
    store_words(room, corner, params.position_offset, select(3u, 4u, HAS_W), select(bits, position, HAS_W));
    if PROJECTS && !HAS_W {
        store_words(room, corner, params.stride, 4u, position);
    }
    if SCENE && SURFACES && corner < room.vertex_count {
        out_vertices[(room.first_vertex + corner + 1u) * params.stride - 1u] = source.volume;
    }
    if OUTLINES && CUTAWAY {
        store_listed_cuts(source, room, corner, position);
    } else if OUTLINES {
        let edges = vec2u(corner, select(corner, piece.corner_count, corner == 0u) - 1u);
        for (var end = 0u; end < rolled(2u); end++) {
            let cut = countOneBits(piece.cut_edges & bits_below(edges[end]));
            if ((piece.cut_edges >> edges[end]) & 1u) == 1u && cut < room.cut_count {
                store_cut_end(room, cut, end, position);
                if end == 0u {
                    store_cut_ids(room, cut, edge_plane, source);
                }
            }
        }
    }
}

// A fan round the first corner. If the room is for more corners than there are, the last repeats.
fn store_fan(source: Source, piece: Piece, room: Room) {
    let count = piece_sizes(room.vertex_count, 0u).x;
    let last = max(sizes_of(piece).y, 1u) - 1u;
    for (var k = 0u; k < count; k++) {
        let is_cut = ((vec3u(piece.cut_edges) >> vec3u(0, k + 1u, last)) & vec3u(1)) == vec3u(1);
        let flags = select(ORIGINAL_SIDES, CUT_SIDES, is_cut);
        let edges = select(0u, flags.x, k == 0u) | flags.y | select(0u, flags.z, k + 2u == last);
        let corners = room.first_vertex + min(vec3u(0, k + 1u, k + 2u), vec3u(last));
        store_primitive(source.volume, room.first_primitive + k, corners, source.primitive.source, edges);
    }
}

fn store_piece(source: Source, piece: Piece, room: Room) {
    if SURFACES && CUTAWAY {
        store_listed_primitives(source, piece, room);
    } else if SURFACES {
        store_fan(source, piece, room);
    }
    store_corners(source, piece, room);
}

// How many fields a piece has to write: none if it has no vertices.
fn field_count(room: Room) -> u32 {
    return select(0u, params.field_count, SURFACES && room.vertex_count != 0u);
}
