// The sizes of output: a vec3u of primitives, vertices and cuts. Places in the output are the same.

// Those of one item fit a word, since it has at most 32 * 2 * 30 vertices, copies included, and half as many cuts.
const SIZE_SHIFTS = vec3u(0, 11, 22);
const SIZE_MASKS = vec3u(0x7ff, 0x7ff, 0x3ff);

fn pack_sizes(sizes: vec3u) -> u32 {
    return dot(sizes << SIZE_SHIFTS, vec3u(1));
}

fn unpack_sizes(packed: u32) -> vec3u {
    return (vec3u(packed) >> SIZE_SHIFTS) & SIZE_MASKS;
}

// A piece with no vertices has no primitives either, but may have cuts.
fn piece_sizes(vertices: u32, cuts: u32) -> vec3u {
    return vec3u(select(vertices + 1u - CORNERS, 0u, vertices == 0u), vertices, cuts);
}

// What becomes of a straddler. Only with NEGATIVE_W is there a second piece.
struct Outcome {
    sizes: vec3u,
    negated_sizes: vec3u,
    fate: u32,
    // Its place in the queue: see `queue.wgsl`.
    bin: u32,
}

// Six bits each for the vertices and cuts of the two pieces, three for the fate, and five for the bin.
// With a cutaway the primitives do not follow from the vertices, and have the bits of the second piece.
const COUNT_SHIFTS = vec4u(0, 6, 12, 18);
const COUNT_MASK = 63u;
const FATE_SHIFT = 24u;
const BIN_SHIFT = 27u;

fn pack_outcome(outcome: Outcome) -> u32 {
    let second = select(outcome.negated_sizes.yz, vec2u(outcome.sizes.x, 0), CUTAWAY);
    let counts = dot(vec4u(outcome.sizes.yz, second) << COUNT_SHIFTS, vec4u(1));
    return counts | (outcome.fate << FATE_SHIFT) | (outcome.bin << BIN_SHIFT);
}

fn unpack_outcome(packed: u32) -> Outcome {
    let counts = (vec4u(packed) >> COUNT_SHIFTS) & vec4u(COUNT_MASK);
    let fate = (packed & bits_below(BIN_SHIFT)) >> FATE_SHIFT;
    if CUTAWAY {
        return Outcome(counts.zxy, vec3u(0), fate, packed >> BIN_SHIFT);
    }
    return Outcome(piece_sizes(counts.x, counts.y), piece_sizes(counts.z, counts.w), fate, packed >> BIN_SHIFT);
}
