// What a pipeline is specialised for. Software drivers pay for branches that they do not take, so
// a feature that is off must be off at compile time.

// The corners of an output primitive.
override CORNERS: u32 = 3u;
// Whether restarts split the indices into strips, fans or polygons.
override RUNS: bool = false;
override POLYGONS: bool = false;
override HAS_W: bool = true;
// Whether the output positions are in clip space or later.
override PROJECTS: bool = false;
override CULLS: bool = false;
override NEGATIVE_W: bool = false;
override EXACT: bool = false;
override ANY_ORDER: bool = false;
override TAGS: bool = false;
override OUTLINES: bool = false;
override CAPS: bool = false;
// Whether vertices are shared, so that outcodes are worth computing once for each.
override INDEXED: bool = true;
// Whether a chunk's indices, or its vertices if it has none, are read from a copy in a texture.
override MIRRORS_INDICES: bool = false;
override MIRRORS_VERTICES: bool = false;
override PREPARED: bool = false;
override MANY_VOLUMES: bool = false;
// Whether the driver is better at indexing private arrays than at selecting from them.
override INDEXES_SLOTS: bool = false;
// Whether `cut` only measures its pieces.
override COUNTS: bool = false;

// Offsets and strides are in 32-bit words.
struct Params {
    zero: u32,
    topology: u32,
    space: u32,
    // Multiplies det[x y w] to make front faces positive.
    front_sign: f32,
    culls_front: u32,

    vertex_count: u32,
    first_vertex_word: u32,
    stride: u32,
    position_offset: u32,
    field_count: u32,
    index_count: u32,
    // In units of one index.
    first_index: u32,
    short_indices: u32,

    // The slots of this chunk. A slot is a primitive of a list, or an index of a run.
    first_slot: u32,
    slot_count: u32,
    // What the host has counted already.
    input_count: u32,
    invalid_count: u32,
    node_count: u32,
    volume_count: u32,

    // Where the copy of the batch's vertices begins in the output, in vertices.
    first_copy: u32,
    primitive_room: u32,
    vertex_room: u32,
    cut_room: u32,

    item_room: u32,
    straddler_room: u32,
    runs_at: u32,
    nodes_at: u32,
    items_at: u32,
    straddlers_at: u32,
    queue_at: u32,
    pad_0: u32,
    pad_1: u32,

    volume: array<vec4u, 32>,
    // The vertex apart from its position, in runs of up to four words: see `load_field`.
    fields: array<vec4u, 48>,
}

@group(0) @binding(0) var<uniform> params: Params;

const GROUP_SIZE = 64u;
// A dispatch has at most this many workgroups in x, and goes on in y.
const GROUPS_ACROSS = 32768u;

fn thread_index(id: vec3u) -> u32 {
    return id.y * (GROUPS_ACROSS * GROUP_SIZE) + id.x;
}

// Where an element lies in a texture that is used as an array.
fn texel_of(index: u32) -> vec2u {
    return vec2u(index & 2047u, index >> 11u);
}

fn bits_below(count: u32) -> u32 {
    return select((1u << (count & 31u)) - 1u, 0xffffffffu, count >= 32u);
}

// What becomes of a primitive. Of two pieces, the greater fate counts.
const INVALID = 0u;
const REJECTED = 1u;
const CULLED = 2u;
const CLIPPED = 3u;
const ACCEPTED = 4u;
