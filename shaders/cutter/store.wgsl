// Writes a piece's vertices, primitives and outline, and never anything outside its allocation.

@group(0) @binding(15) var<storage, read_write> out_cuts: array<u32>;

// A cut is two outline vertices. Each is a position, a plane id, a source id, and in a scene an instance.
const PLAIN_OUTLINE_WORDS = 6u;
const OUTLINE_VERTEX_WORDS = PLAIN_OUTLINE_WORDS + u32(SCENE);

// The part of the output that is one piece's. Vertices and cuts count from the start of their buffers.
struct Allocation {
    first_primitive: u32,
    first_vertex: u32,
    // The number of vertices that fit, or 0 if those make no primitive.
    vertex_count: u32,
    first_cut: u32,
    cut_count: u32,
}

// The piece that this invocation writes, and where.
var<private> piece: Piece;
var<private> allocation: Allocation;

// Allocates as much of `sizes` as fits at `places` in the source's range.
fn allocate(places: vec3u, sizes: vec3u) {
    let range = range_of(source.volume);
    let fitting = min(sizes.y, params.vertex_capacity - min(places.y, params.vertex_capacity));
    allocation = Allocation(
        places.x,
        range * params.vertex_capacity + places.y,
        select(0u, fitting, SURFACES && fitting >= CORNERS),
        range * params.cut_capacity + places.z,
        min(sizes.z, params.cut_capacity - min(places.z, params.cut_capacity)),
    );
}

// Notes a primitive whose vertices did not fit. The draw ends before the first such primitive.
fn note_lost(primitive: u32) {
    atomicMax(&ranges[range_of(source.volume)].first_lost, ~primitive);
}

fn output_stride() -> u32 {
    return params.stride + select(0u, 4u, PROJECTS && !HAS_W);
}

fn store_words(corner: u32, offset: u32, word_count: u32, words: vec4u) {
    if SURFACES && corner < allocation.vertex_count {
        store_vertex_words((allocation.first_vertex + corner) * output_stride() + offset, word_count, words);
    }
}

// Writes a field of a vertex. A field of one or two bytes leaves the rest of its word as earlier fields wrote it.
fn store_field_words(corner: u32, field: Field, words: vec4u) {
    var merged = words;
    let own = own_bits(field.packing);
    if PACKED_FIELDS && own != 0xffffffffu && corner < allocation.vertex_count {
        let before = out_vertices[(allocation.first_vertex + corner) * output_stride() + field.offset];
        merged.x = (before & ~own) | (words.x & own);
    }
    store_words(corner, field.offset, field.word_count, merged);
}

// Writes the start (0) or the end (1) of the allocation's cut with this number. The start also writes the ids of both.
fn store_cut_end(cut: u32, end: u32, position: vec4u, plane_index: u32) {
    let at = 2u * (allocation.first_cut + cut) * OUTLINE_VERTEX_WORDS;
    for (var word = 0u; word < no_unroll(4u); word++) {
        out_cuts[at + end * OUTLINE_VERTEX_WORDS + word] = position[word];
    }
    if end == 0u {
        let ids = vec3u(plane_id(source.volume, plane_index), source.primitive.source, source.volume);
        for (var word = 4u; word < no_unroll(OUTLINE_VERTEX_WORDS); word++) {
            out_cuts[at + word] = ids[word - 4u];
            out_cuts[at + OUTLINE_VERTEX_WORDS + word] = ids[word - 4u];
        }
    }
}

// Writes the position of a vertex, and returns it in the output's space. `on_planes` has a bit for each plane that
// a new vertex is on.
fn store_position(vertex: u32, bits: vec4u, on_planes: u32) -> vec4u {
    var position = bits;
    if PROJECTS {
        position = project(source.volume, bits, on_planes);
    }
    store_words(vertex, params.position_offset, select(3u, 4u, HAS_W), select(bits, position, HAS_W));
    if PROJECTS && !HAS_W {
        store_words(vertex, params.stride, 4u, position);
    }
    if SCENE && SURFACES && vertex < allocation.vertex_count {
        out_vertices[(allocation.first_vertex + vertex + 1u) * params.stride - 1u] = source.volume;
    }
    return position;
}

// How many fields a vertex has. It is the same for all invocations, so a GPU keeps each field in scalar registers.
fn field_count() -> u32 {
    return select(0u, no_unroll(params.field_count), SURFACES);
}
