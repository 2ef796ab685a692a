// A *ring* describes a convex piece without any coordinates: it lists the lines that the piece's sides lie on.
//
// The `decide` stage finds the ring, and the `write` stage places a corner wherever one side meets the next. Corner k
// is where side k starts. Ties leave sides of no length in the list, so several corners can be one vertex.

// Sides 0 to 2 are the source's edges, each from the corner with its number. The planes follow, by their index.
const FIRST_PLANE_SIDE = 3u;

const SIDE_BITS = select(4u, 5u, WGPU_CLIP_PLANES > 6u);
const SIDE_MASK = (1u << SIDE_BITS) - 1u;
const SIDES_PER_WORD = 32u / SIDE_BITS;

struct Ring {
    // A shift register, with the last side in the lowest bits.
    sides: vec3u,
    // The number of sides. An empty ring has none.
    count: u32,
    // Bit k is set if side k has a length. Each such side starts at a vertex of the output.
    live: u32,
    // The sides of the frustum that each corner is on: see `frustum_sides.wgsl`.
    on_frustum: vec4u,
}

fn with_side(ring: Ring, side: u32, is_live: bool) -> Ring {
    let carried = (ring.sides.xy >> vec2u(SIDE_BITS * (SIDES_PER_WORD - 1u))) & vec2u(SIDE_MASK);
    let sides = (ring.sides << vec3u(SIDE_BITS)) | vec3u(side, carried);
    return Ring(sides, ring.count + 1u, ring.live | (u32(is_live) << ring.count), ring.on_frustum);
}

// Reads the side at this place in three words, counting from the lowest bits.
fn packed_side(words: vec3u, place: u32) -> u32 {
    let is_past = vec2u(place) >= SIDES_PER_WORD * vec2u(1, 2);
    let word = select(select(words.x, words.y, is_past.x), words.z, SIDE_WORDS > 2u && is_past.y);
    return (word >> (SIDE_BITS * (place - SIDES_PER_WORD * dot(vec2u(is_past), vec2u(1))))) & SIDE_MASK;
}

fn side_at(ring: Ring, k: u32) -> u32 {
    return packed_side(ring.sides, ring.count - 1u - k);
}

// The side that ends at corner k.
fn side_before(ring: Ring, k: u32) -> u32 {
    return side_at(ring, select(k, ring.count, k == 0u) - 1u);
}

fn is_plane(side: u32) -> bool {
    return side >= FIRST_PLANE_SIDE;
}

// The volume's row for a side that lies on a plane. An edge gets the first row, which can be loaded and then ignored.
fn row_of(side: u32) -> u32 {
    return max(side, FIRST_PLANE_SIDE) - FIRST_PLANE_SIDE;
}

// The bit of a side's plane among the plane indices, or 0 for an edge.
fn plane_bit(side: u32) -> u32 {
    return (1u << side) >> FIRST_PLANE_SIDE;
}

// The line of an edge has one coefficient that is not zero, for the corner opposite it. A plane has none here.
fn edge_line_terms(side: u32) -> vec3<bool> {
    return vec3u(1, 2, 0) == vec3u(side);
}

// Gives a ring its one vertex if all its sides lack length, which makes it a point.
fn with_a_vertex(ring: Ring) -> Ring {
    let live = select(ring.live, (1u << ring.count) >> 1u, ring.live == 0u);
    return Ring(ring.sides, ring.count, live, ring.on_frustum);
}

// Whether no plane has cut a ring that is not empty. A cut adds a fourth side or takes the place of an edge.
fn is_uncut(ring: Ring) -> bool {
    return ring.count == 3u && ring.sides.x == ((1u << SIDE_BITS) | 2u);
}

// Among corners in one place, the one of least rank gives the vertex. A source corner comes first, since it is copied
// bit for bit. A corner on an edge comes next, since the triangle across that edge has it too.
const INTERIOR_RANK = 32u;

fn rank_of(before: u32, after: u32) -> u32 {
    return max(before, after) + select(0u, INTERIOR_RANK, is_plane(min(before, after)));
}

// The two sides that meet at a corner. If both are edges, it is the source corner with the number `after`.
struct Corner {
    before: u32,
    after: u32,
}

fn is_source_corner(corner: Corner) -> bool {
    return !is_plane(max(corner.before, corner.after));
}

// One bit for each plane that makes a corner.
fn planes_at(corner: Corner) -> u32 {
    return plane_bit(corner.before) | plane_bit(corner.after);
}

// The number of the source corner at this corner of a ring, or NEW_VERTEX.
fn source_number(corner: Corner) -> u32 {
    return select(NEW_VERTEX, corner.after, is_source_corner(corner));
}

// The corner that gives the vertex at the start of live side k.
fn vertex_corner(ring: Ring, k: u32) -> Corner {
    var best = Corner(side_before(ring, k), side_at(ring, k));
    for (var index = k; index != 0u && ((ring.live >> (index - 1u)) & 1u) == 0u; index--) {
        let earlier = Corner(side_before(ring, index - 1u), side_at(ring, index - 1u));
        if rank_of(earlier.before, earlier.after) <= rank_of(best.before, best.after) {
            best = earlier;
        }
    }
    return best;
}

// The vertices of one ring that have to be written.
struct RingPart {
    ring: Ring,
    is_outer: bool,
    // One bit for each live side that starts at such a vertex.
    wanted: u32,
}
