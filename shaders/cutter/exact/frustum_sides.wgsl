// Keeps track of the sides of the frustum that each corner of a ring is on. Projection rounds a vertex, and then has
// to put it back on those.

const FRUSTUM_BITS = 6u;
const FRUSTUMS_PER_WORD = 5u;

// Adds an entry for the corner that the next side starts at. `planes` has a bit for each plane index.
fn with_frustum_sides(ring: Ring, planes: u32) -> Ring {
    let carried = ring.on_frustum.xyz >> vec3u(FRUSTUM_BITS * (FRUSTUMS_PER_WORD - 1u));
    let entries = (ring.on_frustum << vec4u(FRUSTUM_BITS)) | (vec4u(planes, carried) & vec4u(bits_below(FRUSTUM_BITS)));
    return Ring(ring.sides, ring.count, ring.live, select(vec4u(0), entries, PROJECTS));
}

fn frustum_sides_at(ring: Ring, k: u32) -> u32 {
    let from_last = ring.count - 1u - k;
    let word = ring.on_frustum[from_last / FRUSTUMS_PER_WORD];
    return select(0u, (word >> (FRUSTUM_BITS * (from_last % FRUSTUMS_PER_WORD))) & bits_below(FRUSTUM_BITS), PROJECTS);
}
