// A ring in the form that `decide` cuts: each side names the next, so a cut changes two links and needs no loop.

struct LinkedRing {
    // These two masks have one bit for each side: for those in the ring, and for those that have a length.
    sides: u32,
    live: u32,
    first: u32,
    // The side that follows each side, packed as `packed_side` reads it.
    successors: vec3u,
}

// A set of corners is two masks: of the sides that start at them, and of the sides that end at them.
alias Corners = vec2u;

// How the corners of a ring lie to one plane. The other corners are strictly inside it.
struct Signs {
    outside: Corners,
    on_plane: Corners,
}

// A line is a triangle whose second edge has no length, and a point is one with no length at all.
const SOURCE_RING = LinkedRing(7u, vec3u(0, 5, 7)[CORNERS - 1u], 0u, vec3u(1u | (2u << SIDE_BITS), 0, 0));

fn corner_between(before: u32, after: u32) -> Corners {
    return vec2u(1) << vec2u(after, before);
}

fn with_successor(successors: vec3u, side: u32, next: u32) -> vec3u {
    let shift = SIDE_BITS * (side % SIDES_PER_WORD);
    let replaced = (successors & vec3u(~(SIDE_MASK << shift))) | vec3u(next << shift);
    return select(successors, replaced, vec3u(0, 1, 2) == vec3u(side / SIDES_PER_WORD));
}

// The side that leaves what a plane keeps, and the side that enters it again.
fn crossed_sides(outside: Corners) -> vec2u {
    return firstTrailingBit(outside.yx & ~outside);
}

// One step of Sutherland-Hodgman, for the plane of a new `side`.
//
// A side that only touches what is kept stays, with no length. So no two sides that follow each other are ever
// parallel, and each corner is the meeting of its two.
fn cut_ring(ring: LinkedRing, side: u32, signs: Signs) -> LinkedRing {
    let outside = signs.outside;
    let on_plane = signs.on_plane;
    let crossed = crossed_sides(outside);
    let kept = ring.sides & ~(outside.x & outside.y);
    let touching = (on_plane.x & outside.y) | (on_plane.y & outside.x);
    let keeps_a_length = ((kept & ~(outside.x | on_plane.x)) | (ring.live & on_plane.x & on_plane.y)) != 0u;
    let is_crossed = outside.x != outside.y;
    let has_length = is_crossed && keeps_a_length && countOneBits(ring.live) >= 3u;
    let relinked = with_successor(with_successor(ring.successors, crossed.x, side), side, crossed.y);
    return LinkedRing(
        kept | (u32(is_crossed) << side),
        (ring.live & kept & ~touching) | (u32(has_length) << side),
        select(crossed.y, ring.first, ((kept >> ring.first) & 1u) == 1u),
        select(ring.successors, relinked, is_crossed),
    );
}

// Lists the sides in order. The fast mode starts at an edge if there is one: see `merged_ring`.
fn in_order(linked: LinkedRing, on_frustum: vec4u) -> Ring {
    var ring = Ring(vec3u(0), 0u, 0u, on_frustum);
    var side = select(firstTrailingBit(linked.sides), linked.first, EXACT);
    for (var left = linked.sides; ((left >> side) & 1u) == 1u; side = packed_side(linked.successors, side)) {
        ring = with_side(ring, side, ((linked.live >> side) & 1u) == 1u);
        left &= ~(1u << side);
    }
    return with_a_vertex(ring);
}
