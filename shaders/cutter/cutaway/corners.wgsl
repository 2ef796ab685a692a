// Relates the two rings of a cutaway to each other.
//
// The volume's own planes leave the *outer* ring. The cutaway's planes go on to leave the *inner* one, which is what an
// ordinary clip would keep. The result lies between the two, and has no other vertices.
//
// A vertex's *name* is the index of the live outer side that starts at it. If only the inner ring has it, its name is
// INNER_NAMES plus the index of the inner side.

const INNER_NAMES = 16u;
const NAME_COUNT = INNER_NAMES + WGPU_CLIP_MAX_CORNERS;
// The side from an inner vertex lies on a plane, named by its index, or along an outer side, named by its index plus
// this number.
const ALONG = 16u;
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

// Finds the vertex at the start of live inner side k among the outer ring's sides and corners.
fn related_vertex(k: u32, cutaway: u32) -> Vertex {
    // The sides that meet at the vertex: the live one that ends there, those of no length, and its own.
    var meeting = 0u;
    var index = preceding(inner.live, k);
    loop {
        meeting |= 1u << side_at(inner, index);
        index = select(index + 1u, 0u, index + 1u == inner.count);
        continuing {
            break if index == k;
        }
    }
    let own = side_at(inner, k);
    let corner = vertex_corner(inner, k);
    var vertex = Vertex(INNER_NAMES + k, 0u, select(NO_SIDE, own - FIRST_PLANE_SIDE, is_plane(own)) % ALONG);
    // In floats, two nearly parallel planes can meet in another place in each ring. That matters where the cutaway
    // meets them too, so there the inner ring keeps a vertex of its own.
    let meets_cutaway = ((meeting | (1u << own)) & (cutaway << FIRST_PLANE_SIDE)) != 0u;
    let can_be_outer = EXACT || !meets_cutaway || rank_of(corner.before, corner.after) < INTERIOR_RANK;
    let arriving = side_at(inner, preceding(inner.live, k));
    // The outer sides that the vertex cannot be on, because a live inner side lies between it and them.
    var passed = 0u;
    var before = side_before(outer, 0u);
    for (var place = 0u; place < outer.count; place++) {
        let side = side_at(outer, place);
        let is_live = ((outer.live >> place) & 1u) == 1u;
        vertex.on_outer |= u32(is_live && (side == own || ((meeting >> side) & 1u) == 1u)) << place;
        vertex.onward = select(vertex.onward, ALONG + place, is_live && side == own);
        passed |= u32(is_live && side == arriving) << preceding(outer.live, place);
        passed |= u32(is_live && side == own) << following(outer.live, place);
        if can_be_outer && before == corner.before && side == corner.after {
            vertex.name = select(following(outer.live, place), place, is_live);
            vertex.on_outer |= outer_vertex(vertex.name).on_outer;
        }
        before = side;
    }
    // Rounding can put a very short side on the wrong side of a corner, which would leave the rings out of order.
    if !EXACT && vertex.name >= INNER_NAMES && countOneBits(inner.live) >= 3u {
        vertex.on_outer &= ~(passed & outer_cuts());
    }
    return vertex;
}

fn relate_rings(volume: u32) {
    for (var left = inner.live; left != 0u; left &= left - 1u) {
        let vertex = related_vertex(firstTrailingBit(left), cutaway_rows(volume));
        inner_vertices[firstTrailingBit(left)] = vertex.name | (vertex.onward << 8u) | (vertex.on_outer << 16u);
    }
}
