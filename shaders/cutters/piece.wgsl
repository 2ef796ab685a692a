// What every cutter shares. A *piece* is what is left of a straddler. A cutter's own file supplies:
//
//     fn cut_piece(source: Source) -> Piece
//     fn round_count() -> u32                                        how long that took, roughly
//     fn source_facing(source: Source) -> f32
//     fn store_corners(source: Source, piece: Piece, room: Room)     of the piece that was cut last

struct Source {
    primitive: Primitive,
    volume: u32,
    // Whether its positions are negated, for the second piece of NEGATIVE_W.
    is_negated: bool,
    // A software driver compiles each load slowly, and has no registers to spare anyway. So there they are loaded once.
    positions: Triple,
}

struct Piece {
    corner_count: u32,
    // Bit k is set where a plane made the edge from corner k.
    cut_edges: u32,
    // It makes primitives only if this is CLIPPED or ACCEPTED. One that only touches the volume is
    // REJECTED, but can still have an outline.
    fate: u32,
    is_outside_one_plane: bool,
}

// Set by a stage that writes, for `shared_payloads.wgsl`. The exported functions, which call that, cannot pass it.
var<private> lane_in_group: u32;

fn fate_of(is_solid: bool, is_whole: bool) -> u32 {
    return select(REJECTED, select(CLIPPED, ACCEPTED, is_whole), is_solid);
}

fn sizes_of(piece: Piece) -> vec3u {
    if CUTAWAY {
        return select(listed_sizes(), vec3u(0), piece.corner_count == 0u);
    }
    let cuts = select(0u, countOneBits(piece.cut_edges), OUTLINES && piece.corner_count > 1u);
    return piece_sizes(select(0u, piece.corner_count, SURFACES && piece.fate >= CLIPPED), cuts);
}

// The straddler at an address. This also loads its volume.
fn load_source(address: u32) -> Source {
    let volume = item_volume(address / ITEM_SLOTS);
    load_planes(volume);
    let primitive = load_primitive(item_first_slot(address / ITEM_SLOTS) + address % ITEM_SLOTS);
    if !SPARES_REGISTERS && !POLYGONS {
        return Source(primitive, volume, false, fetch_positions(primitive));
    }
    return Source(primitive, volume, false, Triple());
}

// The source of its first piece, or with NEGATIVE_W of its second.
fn for_piece(source: Source, number: u32) -> Source {
    return Source(source.primitive, source.volume, NEGATIVE_W && number == 1u, source.positions);
}

// The bits of a position, for this piece. Negating leaves no negative zero.
fn signed_for(source: Source, bits: vec4u) -> vec4u {
    return select(bits, select(bits ^ vec4u(WGPU_CLIP_SIGN_BIT), vec4u(0), bits == vec4u(0)), source.is_negated);
}

fn corner_position(source: Source, k: u32) -> vec4u {
    if SPARES_REGISTERS {
        return signed_for(source, load_position(source.primitive.corners[k]));
    }
    return signed_for(source, pick(k, source.positions));
}

// Four words for each corner of a triangle. A point or line repeats its last.
struct Triple {
    a: vec4u,
    b: vec4u,
    c: vec4u,
}

fn pick(k: u32, triple: Triple) -> vec4u {
    return select(select(triple.a, triple.b, k == 1u), triple.c, k == 2u);
}

fn as_floats(triple: Triple) -> mat3x4f {
    return mat3x4f(bitcast<vec4f>(triple.a), bitcast<vec4f>(triple.b), bitcast<vec4f>(triple.c));
}

fn outcodes_of(positions: mat3x4f) -> vec3u {
    return vec3u(wgpu_clip_outcode(positions[0]), wgpu_clip_outcode(positions[1]), wgpu_clip_outcode(positions[2]));
}

fn repeats_a_corner(positions: mat3x4f) -> bool {
    return all(positions[0] == positions[1]) || all(positions[1] == positions[2]) || all(positions[2] == positions[0]);
}

fn fetch_positions(primitive: Primitive) -> Triple {
    var positions = Triple();
    for (var k = 0u; k < rolled(3u); k++) {
        positions = Triple(positions.b, positions.c, load_position(primitive.corners[k]));
    }
    return positions;
}

fn load_positions(source: Source) -> Triple {
    var own = source.positions;
    if SPARES_REGISTERS {
        own = fetch_positions(source.primitive);
    }
    return Triple(signed_for(source, own.a), signed_for(source, own.b), signed_for(source, own.c));
}

fn load_field_words(source: Source, field: Field) -> Triple {
    var words = Triple();
    for (var k = 0u; k < rolled(3u); k++) {
        words = Triple(words.b, words.c, load_words(source.primitive.corners[k], field));
    }
    return words;
}

// Clip-space w at the three corners, up to a common scale.
fn source_ws(volume: u32, positions: mat3x4f) -> vec3f {
    let row = volume_row(volume, W_ROW);
    return vec3f(
        wgpu_clip_distance(row, positions[0]),
        wgpu_clip_distance(row, positions[1]),
        wgpu_clip_distance(row, positions[2]),
    );
}

fn cut_and_cull(source: Source) -> Piece {
    let piece = cut_piece(source);
    if CULLS_PIECES && piece.fate != INVALID && !piece.is_outside_one_plane && is_culled(source_facing(source)) {
        return Piece(0u, 0u, CULLED, false);
    }
    return piece;
}
