// What every cutter shares: the description of a piece, and writing its vertices and its outline.

@group(0) @binding(14) var<storage, read_write> out_vertices: array<u32>;
// Two vertices for each segment, of six words each: position, plane id, source id.
@group(0) @binding(15) var<storage, read_write> out_cuts: array<u32>;

struct Piece {
    count: u32,
    // Bit k is set where a plane made the edge from corner k.
    cut_edges: u32,
    // Whether it makes primitives. One that only touches the volume can still have an outline.
    solid: bool,
    whole: bool,
    outside_one_plane: bool,
}

// Values of `params.space`.
const CLIP_SPACE = 1u;
const VIEWPORT_SPACE = 3u;

// -1 while the negated piece is cut.
var<private> piece_sign: f32 = 1.0;
// The piece's first primitive, vertex and cut in its range.
var<private> places: vec3u;
var<private> stores_vertices: bool;
// How many rounds the cutting took, from 1, where the cutter keeps count.
var<private> rounds: u32 = 1u;

// Up to four words of a vertex that are treated alike.
struct Field {
    offset: u32,
    word_count: u32,
    is_flat: bool,
    is_linear: bool,
    is_unorm: bool,
}

fn load_field(index: u32) -> Field {
    let code = params.fields[index / 4u][index % 4u];
    return Field(
        code & 0xfffu,
        (code >> 12u) & 7u,
        (code & 0x10000u) != 0u,
        (code & 0x20000u) != 0u,
        (code & 0x40000u) != 0u,
    );
}

fn load_words(vertex: u32, field: Field) -> vec4u {
    if MIRRORS_VERTICES {
        return load_mirrored(vertex, field.offset);
    }
    let at = vertex_word(vertex) + field.offset;
    var words = vec4u(vertices[at], 0, 0, 0);
    if field.word_count > 1u {
        words.y = vertices[at + 1u];
    }
    if field.word_count > 2u {
        words.z = vertices[at + 2u];
    }
    if field.word_count > 3u {
        words.w = vertices[at + 3u];
    }
    return words;
}

// The bytes of a colour become 0 to 255, which is exact.
fn decode(words: vec4u, field: Field) -> vec4f {
    return select(bitcast<vec4f>(words), vec4f((vec4u(words.x) >> vec4u(0, 8, 16, 24)) & vec4u(255)), field.is_unorm);
}

fn encode(value: vec4f, field: Field) -> vec4u {
    let bytes = vec4u(clamp(value, vec4f(0), vec4f(255)) + 0.5) << vec4u(0, 8, 16, 24);
    return select(bitcast<vec4u>(value), vec4u(bytes.x | bytes.y | bytes.z | bytes.w), field.is_unorm);
}

fn store_words(corner: u32, offset: u32, word_count: u32, words: vec4u) {
    let stride = params.stride + select(0u, 4u, PROJECTS && !HAS_W);
    let at = (volume_index * params.vertex_room + places.y + corner) * stride + offset;
    out_vertices[at] = words.x;
    if word_count > 1u {
        out_vertices[at + 1u] = words.y;
    }
    if word_count > 2u {
        out_vertices[at + 2u] = words.z;
    }
    if word_count > 3u {
        out_vertices[at + 3u] = words.w;
    }
}

// The bits of a source position for the current piece. Negating leaves no negative zero.
fn signed(bits: vec4u) -> vec4u {
    if NEGATIVE_W && piece_sign < 0.0 {
        return select(bits ^ vec4u(0x80000000u), vec4u(0), bits == vec4u(0));
    }
    return bits;
}

// Moves a position exactly onto each side that it is on or beyond.
fn confine(position: vec4f, on_planes: u32) -> vec4f {
    let flags = volume_bits(FLAGS_ROW);
    var confined = position;
    var slot = 0u;
    for (var side = 0u; side < 6u; side++) {
        if ((flags.x >> side) & 1u) == 1u {
            let upper = side % 2u == 1u;
            let limit = position.w * select(select(-1.0, bitcast<f32>(flags.z), side == 4u), 1.0, upper);
            let value = confined[side / 2u];
            let is_beyond = (upper && value > limit) || (!upper && value < limit);
            let moves = is_beyond || (((on_planes >> slot) & 1u) == 1u && value != limit);
            confined[side / 2u] = select(value, limit, moves);
            slot++;
        }
    }
    return confined;
}

fn project(bits: vec4u, on_planes: u32) -> vec4u {
    let is_identity = volume_bits(FLAGS_ROW).y == 1u;
    if is_identity && params.space == CLIP_SPACE {
        return bits;
    }
    const LARGEST = vec4f(0x1.fffffep127f);
    var clip: vec4f;
    for (var i = 0u; i < 4u; i++) {
        clip[i] = wgpu_clip_distance(volume_row(MATRIX_ROWS + i), bitcast<vec4f>(bits));
    }
    clip = clamp(clip, vec4f(-LARGEST.xyz, WGPU_CLIP_TINY), LARGEST);
    if params.space == CLIP_SPACE {
        return bitcast<vec4u>(confine(clip, on_planes));
    }
    // Division may be inexact, so the sides are imposed after it.
    let divided = clamp(wgpu_clip_pin4(vec4f(clip.xyz, 1) / clip.w), -LARGEST, LARGEST);
    var position = vec4f(confine(vec4f(divided.xyz, 1), on_planes).xyz, divided.w);
    if params.space == VIEWPORT_SPACE {
        let scaled = wgpu_clip_pin4(position * volume_row(VIEWPORT_ROWS));
        position = clamp(scaled + volume_row(VIEWPORT_ROWS + 1u), -LARGEST, LARGEST);
    }
    return bitcast<vec4u>(position);
}

// Writes one end of the outline segment that runs from corner `edge`, if there is such a segment.
fn store_cut_end(piece: Piece, edge: u32, end: u32, position: vec4u, plane_slot: u32, source: u32) {
    let place = places.z + countOneBits(piece.cut_edges & bits_below(edge));
    if ((piece.cut_edges >> edge) & 1u) == 1u && place < params.cut_room {
        let segment = (volume_index * params.cut_room + place) * 12u;
        for (var i = 0u; i < 4u; i++) {
            out_cuts[segment + 6u * end + i] = position[i];
        }
        if end == 0u {
            let plane = plane_id(plane_slot);
            out_cuts[segment + 4u] = plane;
            out_cuts[segment + 5u] = source;
            out_cuts[segment + 10u] = plane;
            out_cuts[segment + 11u] = source;
        }
    }
}

fn store_position(piece: Piece, corner: u32, bits: vec4u, on_planes: u32, edge_plane: u32, source: u32) {
    var position = bits;
    if PROJECTS {
        position = project(bits, on_planes);
    }
    if stores_vertices {
        store_words(corner, params.position_offset, select(3u, 4u, HAS_W), select(bits, position, HAS_W));
        if PROJECTS && !HAS_W {
            store_words(corner, params.stride, 4u, position);
        }
    }
    if OUTLINES {
        store_cut_end(piece, corner, 0u, position, edge_plane, source);
        store_cut_end(piece, select(corner, piece.count, corner == 0u) - 1u, 1u, position, edge_plane, source);
    }
}

// The positions of a point, line or triangle. A point or line repeats its last.
var<private> source_bits: array<vec4u, 3>;

fn load_three(corners: vec3u) {
    source_bits = array(load_position(corners.x), load_position(corners.y), load_position(corners.z));
}

fn source_position(k: u32) -> vec4f {
    return bitcast<vec4f>(signed(source_bits[k]));
}

fn pick(k: u32, a: vec4u, b: vec4u, c: vec4u) -> vec4u {
    return select(select(a, b, k == 1u), c, k == 2u);
}

// Clip-space w at the three source corners, up to a common scale.
fn source_ws() -> vec3f {
    let row = volume_row(SCREEN_ROWS + 2u);
    return vec3f(
        wgpu_clip_distance(row, source_position(0u)),
        wgpu_clip_distance(row, source_position(1u)),
        wgpu_clip_distance(row, source_position(2u)),
    );
}
