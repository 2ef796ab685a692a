// The size of some output is a vec3u of primitives, vertices and cuts. An offset in the output has the same form.

// The sizes of one item fit a word, since it has at most 32 * 2 * 30 vertices, copies included, and half as many cuts.
const SIZE_SHIFTS = vec3u(0, 11, 22);
const SIZE_MASKS = vec3u(0x7ff, 0x7ff, 0x3ff);

fn pack_sizes(sizes: vec3u) -> u32 {
    return dot(sizes << SIZE_SHIFTS, vec3u(1));
}

fn unpack_sizes(packed: u32) -> vec3u {
    return (vec3u(packed) >> SIZE_SHIFTS) & SIZE_MASKS;
}

// A piece with no vertices has no primitives either, but may have cuts.
fn piece_sizes(vertex_count: u32, cut_count: u32) -> vec3u {
    return vec3u(select(vertex_count + 1u - CORNERS, 0u, vertex_count == 0u), vertex_count, cut_count);
}

// The edge flags of the side from each corner of a primitive.
const ORIGINAL_SIDES = vec3u(1, 2, 4);
const CUT_SIDES = vec3u(8, 16, 32);
const ALL_ORIGINAL = 7u;

// `decide` puts a piece's sizes and its outcome in the first word of its record. `emit` replaces both by the piece's
// offsets in its item's output. Without OUTLINES, the bits that would count cuts are the cutter's, and stay as they
// are.
const OUTCOME_SHIFT = 8u;
const OUTCOME_MASK = 7u << OUTCOME_SHIFT;
const SIZE_BITS = select((1u << SIZE_SHIFTS.z) - 1u, 0xffffffffu, OUTLINES);
// A piece with no output has this count of vertices, which no size or offset can be.
const NO_OUTPUT = SIZE_MASKS.y << SIZE_SHIFTS.y;

fn has_output(first_word: u32) -> bool {
    return (first_word & NO_OUTPUT) != NO_OUTPUT;
}
