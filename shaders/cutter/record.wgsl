// Keeps a ring in the straddler's record, from `decide` to `write`. `Settings::piece_words` counts the same words.

// A ring with nine sides starts with side 0, so the word that holds that side need not be kept.
const SIDE_WORDS = select(1u, 3u, WGPU_CLIP_PLANES > 6u);
const FRUSTUM_WORDS = select(0u, select(2u, 4u, WGPU_CLIP_PLANES > 6u), NOTES_FRUSTUM_SIDES);

// The *links* of a ring are its `live` bits, under one more bit that marks their count. Without outlines, the links of
// a small ring go where the first word of the record would count cuts.
const HAS_LINKS_IN_SIZES = WGPU_CLIP_PLANES <= 6u && !OUTLINES && !CUTAWAY;
const RING_WORDS = u32(!HAS_LINKS_IN_SIZES) + SIDE_WORDS + FRUSTUM_WORDS;

// Stores a ring at `at`, and returns the bits that belong in the first word of the record.
fn store_ring(at: u32, ring: Ring) -> u32 {
    for (var word = 0u; word < SIDE_WORDS; word++) {
        work[at + word] = ring.sides[word];
    }
    for (var word = 0u; word < FRUSTUM_WORDS; word++) {
        work[at + SIDE_WORDS + word] = ring.on_frustum[word];
    }
    let links = ring.live | (1u << ring.count);
    if !HAS_LINKS_IN_SIZES {
        work[at + RING_WORDS - 1u] = links;
    }
    return select(0u, links << SIZE_SHIFTS.z, HAS_LINKS_IN_SIZES);
}

fn load_ring(at: u32, first_word: u32) -> Ring {
    var ring = Ring();
    for (var word = 0u; word < SIDE_WORDS; word++) {
        ring.sides = select(ring.sides, vec3u(work[at + word]), vec3u(0, 1, 2) == vec3u(word));
    }
    for (var word = 0u; word < FRUSTUM_WORDS; word++) {
        let loaded = vec4u(work[at + SIDE_WORDS + word]);
        ring.on_frustum = select(ring.on_frustum, loaded, vec4u(0, 1, 2, 3) == vec4u(word));
    }
    var links = first_word >> SIZE_SHIFTS.z;
    if !HAS_LINKS_IN_SIZES {
        links = work[at + RING_WORDS - 1u];
    }
    ring.count = firstLeadingBit(links);
    ring.live = links & bits_below(ring.count);
    return ring;
}
