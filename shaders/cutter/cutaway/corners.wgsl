// Relates the two rings of a cutaway to each other.
//
// The volume's own planes leave the *outer* ring. The cutaway's planes go on to leave the *inner* one, which is what an
// ordinary clip would keep. The result lies between the two, and has no other vertices.
//
// A vertex's *name* is the index of the live outer side that starts at it. If only the inner ring has it, its name is
// INNER_NAMES plus the index of the inner side.

const INNER_NAMES = 16u;
// The side from an inner vertex lies on a plane, named by its index, or along an outer side, named by its index plus
// this number.
const ALONG = 16u;
// An inner side on an edge has this number if the outer ring has no length there.
const NO_PLANE = ALONG - 1u;
// After the two rings, the record has the two words of a `Route`.
const ROUTE_AT = 2u * RING_WORDS;

struct Vertex {
    name: u32,
    // One bit for each live outer side that the vertex is on.
    on_outer: u32,
    // The plane or outer side that the side from an inner vertex lies on: see ALONG.
    onward: u32,
}

var<private> outer: Ring;
var<private> inner: Ring;
// Each `Vertex` of the inner ring, packed into a word.
var<private> inner_vertices: array<u32, WGPU_CLIP_MAX_CORNERS>;

fn outer_vertex(k: u32) -> Vertex {
    return Vertex(k, (1u << k) | (1u << preceding(outer.live, k)), 0u);
}

fn inner_vertex(k: u32) -> Vertex {
    let word = inner_vertices[k];
    return Vertex(word & 255u, word >> 16u, (word >> 8u) & 255u);
}

// One bit for each live outer side that a plane made.
fn outer_cuts() -> u32 {
    var cuts = 0u;
    for (var k = 0u; k < outer.count; k++) {
        cuts |= u32(is_plane(side_at(outer, k))) << k;
    }
    return cuts & outer.live;
}

// One bit for each side that ends at the vertex where live side k starts: a live side, and any of no length after it.
fn sides_ending_at(ring: Ring, k: u32) -> u32 {
    var sides = 0u;
    var index = preceding(ring.live, k);
    loop {
        sides |= 1u << side_at(ring, index);
        index = select(index + 1u, 0u, index + 1u == ring.count);
        continuing {
            break if index == k;
        }
    }
    return sides;
}

// Finds the vertex at the start of live inner side k among the outer ring's sides and corners.
fn related_vertex(k: u32) -> Vertex {
    let meeting = sides_ending_at(inner, k);
    let own = side_at(inner, k);
    let corner = vertex_corner(inner, k);
    var vertex = Vertex(INNER_NAMES + k, 0u, select(NO_PLANE, own - FIRST_PLANE_SIDE, is_plane(own)));
    var before = side_before(outer, 0u);
    for (var place = 0u; place < outer.count; place++) {
        let side = side_at(outer, place);
        let is_live = ((outer.live >> place) & 1u) == 1u;
        vertex.on_outer |= u32(is_live && (side == own || ((meeting >> side) & 1u) == 1u)) << place;
        vertex.onward = select(vertex.onward, ALONG + place, is_live && side == own);
        if before == corner.before && side == corner.after {
            vertex.name = select(following(outer.live, place), place, is_live);
            vertex.on_outer |= outer_vertex(vertex.name).on_outer;
        }
        before = side;
    }
    return vertex;
}

fn relate_rings() {
    // A GPU would otherwise keep registers for what an earlier call left.
    inner_vertices = array<u32, WGPU_CLIP_MAX_CORNERS>();
    for (var left = inner.live; left != 0u; left &= left - 1u) {
        let vertex = related_vertex(firstTrailingBit(left));
        inner_vertices[firstTrailingBit(left)] = vertex.name | (vertex.onward << 8u) | (vertex.on_outer << 16u);
    }
}
