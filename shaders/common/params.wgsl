// The entry point of every stage, the parameters that the host gives it, and a few helpers that all stages use.
//
// Names in capitals that no file declares, such as HAS_W, are settings: constants that `src/gpu/pipeline/settings.rs`
// describes. The structs `Params`, `Job` and `InstanceRecord` come from `src/gpu/pipeline/structs.rs`.

struct Uniforms {
    params: Params,
    volume: array<vec4u, VOLUME_ROWS>,
    // The vertex apart from its position, in runs of up to four words: see `load_field`.
    fields: array<vec4u, 48>,
}

@group(0) @binding(0) var<uniform> uniforms: Uniforms;

// Software drivers load a uniform again wherever it is named, even in a loop. So the stages read these copies.
var<private> params: Params;
var<private> hidden_zero: u32;

// Each file in `stages` supplies `run`.
@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    params = uniforms.params;
    // The last row of the volume is zero. It is read at a variable index, because Mesa 22's lavapipe compiles a
    // shader again with any uniform that bounds a loop as a constant. For `params.zero` that would undo the pins.
    hidden_zero = uniforms.volume[VOLUME_ROWS - 1u - params.zero].x;
    run(thread_index(id));
}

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
    return count + hidden_zero;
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
