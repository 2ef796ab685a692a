// What every cutter shares. A *piece* is what is left of a straddler. The files of a cutter supply:
//
//     fn decide_piece(at: u32) -> Decision                       for `decide`, which keeps the piece at `at`
//     fn source_facing() -> f32                                  for `decide`
//     fn is_source_outside(row: u32) -> bool                     for `decide`: whether a plane has all corners outside
//     fn write_piece(at: u32, first_word: u32, places: vec3u)    for `write`

struct Source {
    primitive: Primitive,
    volume: u32,
    // Whether the source's positions are negated, for the second piece of NEGATIVE_W.
    is_negated: bool,
    // The positions of the corners. A polygon loads its own, and has none here.
    positions: Triple,
}

// The straddler that this invocation works on.
var<private> source: Source;

// This number stands for a new vertex, in the place of a source corner's number.
const NEW_VERTEX = 3u;

struct Piece {
    corner_count: u32,
    // Bit k is set where a plane made the edge from vertex k.
    cut_edges: u32,
    // A piece makes primitives only if its outcome is CLIPPED or ACCEPTED. A piece that only touches the volume is
    // REJECTED, but can still have an outline.
    outcome: u32,
}

struct Decision {
    // The piece's primitives, vertices and cuts.
    sizes: vec3u,
    outcome: u32,
    // Bits that the cutter keeps in the first word of the record, beside the sizes.
    kept_bits: u32,
}

fn outcome_of(is_solid: bool, is_whole: bool) -> u32 {
    return select(REJECTED, select(CLIPPED, ACCEPTED, is_whole), is_solid);
}

// The primitives, vertices and cuts of a convex piece.
fn sizes_of(convex: Piece) -> vec3u {
    let cuts = select(0u, countOneBits(convex.cut_edges), OUTLINES && convex.corner_count > 1u);
    return piece_sizes(select(0u, convex.corner_count, SURFACES && convex.outcome >= CLIPPED), cuts);
}

// Negates the bits of a position, and leaves no negative zero.
fn negated(bits: vec4u) -> vec4u {
    return select(bits ^ vec4u(WGPU_CLIP_SIGN_BIT), vec4u(0), bits == vec4u(0));
}

fn load_corner(k: u32) -> vec4u {
    let bits = load_position(source.primitive.corners[k]);
    return select(bits, negated(bits), NEGATIVE_W && source.is_negated);
}

// Code that runs rarely, or that needs every register, calls this again. The positions then take no registers until
// that code runs.
fn load_corners() {
    var positions = Triple();
    for (var k = 0u; k < no_unroll(3u); k++) {
        positions = Triple(positions.b, positions.c, load_corner(k));
    }
    source.positions = positions;
}

// Loads the straddler at an address, and its volume.
fn load_source(address: u32, is_negated: bool) {
    let primitive = load_primitive(item_first_slot(address / ITEM_SLOTS) + address % ITEM_SLOTS);
    source = Source(primitive, item_volume(address / ITEM_SLOTS), is_negated, Triple());
    load_planes(source.volume);
    if !POLYGONS {
        load_corners();
    }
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

fn distances_of(plane: vec4f, positions: mat3x4f) -> vec3f {
    return vec3f(
        wgpu_clip_distance(plane, positions[0]),
        wgpu_clip_distance(plane, positions[1]),
        wgpu_clip_distance(plane, positions[2]),
    );
}

// Clip-space w at the three corners, up to a common scale.
fn source_ws() -> vec3f {
    return distances_of(volume_row(source.volume, W_ROW), as_floats(source.positions));
}

// Whether a triangle has two corners in one place. Such a triangle gives nothing if it is cut.
fn is_collapsed() -> bool {
    let corners = as_floats(source.positions);
    return CORNERS == 3u
        && (all(corners[0] == corners[1]) || all(corners[1] == corners[2]) || all(corners[2] == corners[0]));
}

// One bit for each plane that shapes the outer ring, or the inner one.
fn ring_planes(volume: u32, is_outer: bool) -> u32 {
    return PLANE_BITS & ~select(0u, cutaway_rows(volume), is_outer);
}

// Whether a piece must be ahead of the eye. An inverted volume keeps what is behind it too, and has its cutaway in row
// 0.
fn needs_positive_w(volume: u32) -> bool {
    return PROJECTS || (cutaway_rows(volume) & 1u) == 0u;
}

// The set bit of `mask` that comes after bit k, going round.
fn following(mask: u32, k: u32) -> u32 {
    let later = mask & ~bits_below(k + 1u);
    return firstTrailingBit(select(later, mask, later == 0u));
}

// The set bit of `mask` that comes before bit k, going round.
fn preceding(mask: u32, k: u32) -> u32 {
    let earlier = mask & bits_below(k);
    return firstLeadingBit(select(earlier, mask, earlier == 0u));
}
