// Notes the sides of the frustum that each corner of a ring is on. Projection rounds a vertex of high precision, and
// then has to put it back on those.

const NOTES_FRUSTUM_SIDES = EXACT && PROJECTS;
const FRUSTUM_BITS = 6u;
const FRUSTUMS_PER_WORD = 5u;

// Notes that each of the sides in the mask `sides` starts on the plane with this index.
fn with_frustum_side(on_frustum: vec4u, index: u32, sides: u32) -> vec4u {
    var noted = on_frustum;
    for (var left = select(0u, sides, NOTES_FRUSTUM_SIDES && index < FRUSTUM_BITS); left != 0u; left &= left - 1u) {
        let side = firstTrailingBit(left);
        let is_its_word = vec4u(0, 1, 2, 3) == vec4u(side / FRUSTUMS_PER_WORD);
        noted |= vec4u(is_its_word) << vec4u(FRUSTUM_BITS * (side % FRUSTUMS_PER_WORD) + index);
    }
    return noted;
}

// One bit for each plane that corner k is on. The planes that make the corner need no note.
fn frustum_sides_at(ring: Ring, k: u32) -> u32 {
    let side = side_at(ring, k);
    let noted = ring.on_frustum[side / FRUSTUMS_PER_WORD] >> (FRUSTUM_BITS * (side % FRUSTUMS_PER_WORD));
    return (noted | plane_bit(side) | plane_bit(side_before(ring, k))) & bits_below(FRUSTUM_BITS);
}
