// The parameters that the host gives every stage, and a few helpers that all stages use.
//
// Names in capitals that no file declares, such as HAS_W, are settings: constants that `src/gpu/pipeline/settings.rs`
// describes and puts before the source.

// Offsets and strides are in 32-bit words.
struct Params {
    // This is always 0, but no compiler can know that: see `wgpu_clip_zero`.
    zero: u32,
    is_fan: u32,
    // A `Space`, as `project.wgsl` numbers them.
    space: u32,
    // The factor of det[x y w] that makes front faces positive.
    front_sign: f32,
    culls_front: u32,

    vertex_count: u32,
    first_vertex_word: u32,
    stride: u32,
    position_offset: u32,
    field_count: u32,
    index_count: u32,
    // The offset of the first index, in units of one index.
    first_index: u32,
    short_indices: u32,

    // The slots of this chunk. A slot is a primitive of a list, or an index of a strip, fan or polygon.
    first_slot: u32,
    slot_count: u32,
    // The primitives that the host has counted already.
    input_count: u32,
    invalid_count: u32,
    volume_count: u32,
    // The number of nodes for one volume, and how many of them make a group. The next two say that for the nodes of
    // runs.
    node_count: u32,
    group_nodes: u32,
    run_node_count: u32,
    run_group_nodes: u32,

    // The output vertex at which the copy of the batch's vertices begins.
    first_copy: u32,
    // The capacity of each range of the output.
    primitive_capacity: u32,
    vertex_capacity: u32,
    cut_capacity: u32,

    // The capacity and the start of each part of `work`. The runs come first.
    item_capacity: u32,
    straddler_capacity: u32,
    record_words: u32,
    piece_words: u32,
    nodes_at: u32,
    items_at: u32,
    addresses_at: u32,
    records_at: u32,
    outcodes_at: u32,
    // The box of the first cluster, in the BVH of a prepared mesh.
    first_cluster_box: u32,

    // The number of this recording if it replaces the output, and the number of a recording that must have run. 0
    // stands for none.
    record: u32,
    relies_on: u32,
    // The number of the recording's options, which the host reads back.
    options_number: u32,

    // A count of indices that came from a buffer, or NO_LIMIT. With such a count, the counts above are upper bounds.
    index_limit: u32,
    instance_count: u32,
    pad_a: u32,
    pad_b: u32,
    pad_c: u32,

    volume: array<vec4u, VOLUME_ROWS>,
    // The vertex apart from its position, in runs of up to four words: see `load_field`.
    fields: array<vec4u, 48>,
}

@group(0) @binding(0) var<uniform> params: Params;

const VOLUME_ROWS = 32u;
// The width of a texture that is used as an array.
const ARRAY_WIDTH = 2048u;

const NO_LIMIT = 0xffffffffu;

// How many primitives of a list are within `params.index_limit`.
fn slot_limit() -> u32 {
    return select(params.index_limit / CORNERS, NO_LIMIT, params.index_limit == NO_LIMIT);
}

// In a scene, each instance has a volume of its own, and all share one range of the output.
fn range_of(volume: u32) -> u32 {
    return select(volume, 0u, SCENE);
}

fn texel_of(index: u32) -> vec2u {
    return vec2u(index % ARRAY_WIDTH, index / ARRAY_WIDTH);
}

// Hides a loop's bound from the compiler, so that the loop is not unrolled. The loop must run at least once. Its body
// is then compiled once, and its iterations do not hold registers at the same time. Lavapipe takes 5 to 25 ms to
// compile each word that is loaded or stored.
fn no_unroll(count: u32) -> u32 {
    // The last row of the volume is zero. It is read at a variable index, because Mesa 22's lavapipe compiles a
    // shader again with any uniform that bounds a loop as a constant. For `params.zero` that would undo the pins.
    return count + params.volume[VOLUME_ROWS - 1u - params.zero].x;
}

fn bits_below(count: u32) -> u32 {
    return select((1u << (count & 31u)) - 1u, 0xffffffffu, count >= 32u);
}

// The outcomes of a primitive. A primitive with two pieces takes the greater outcome.
const INVALID = 0u;
const REJECTED = 1u;
const CULLED = 2u;
const CLIPPED = 3u;
const ACCEPTED = 4u;
