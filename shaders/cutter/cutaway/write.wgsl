// Writes a piece round a cutaway, by following the route that `decide` found.

const NO_VERTEX = 0xffffffffu;

// What `visit_primitive` needs to store a primitive.
struct Destination {
    allocation: Allocation,
    volume: u32,
    source_id: u32,
}

var<private> destination: Destination;
// The number of each name that is used, a byte each. Vertices are numbered as they are first used, so that the first
// n primitives need no more than n times CORNERS of them.
var<private> vertex_numbers: array<u32, (NAME_COUNT + 3u) / 4u>;

fn number_of(name: u32) -> u32 {
    return (vertex_numbers[name / 4u] >> (8u * (name % 4u))) & 255u;
}

fn prefers_outer_step(was_taken: bool, here: Vertex, corner: u32, ready: u32, touched: u32) -> bool {
    return was_taken;
}

fn visit_inner_side(start: Vertex, apex: u32) {}

fn visit_outer_side(is_covered: bool) {}

fn visit_primitive(names: vec3u, edges: u32) {
    var used = listed.names;
    var numbers = vec3u(0);
    for (var k = 0u; k < no_unroll(3u); k++) {
        let name = names[k];
        let new_number = select(0u, dot(countOneBits(used), vec2u(1)), all((used & name_bit(name)) == vec2u(0)));
        vertex_numbers[name / 4u] |= new_number << (8u * (name % 4u));
        used |= name_bit(name);
        numbers = vec3u(numbers.yz, number_of(name));
    }
    let allocation = destination.allocation;
    let place = allocation.first_primitive + listed.primitive_count;
    if SURFACES && all(numbers < vec3u(allocation.vertex_count)) {
        store_primitive(destination.volume, place, allocation.first_vertex + numbers, destination.source_id, edges);
    } else if SURFACES {
        note_lost(destination.volume, place);
    }
}

fn name_in(part: RingPart, k: u32) -> u32 {
    return select(INNER_NAMES + k, k, part.is_outer);
}

// The output vertex at the start of side k. A name that only cuts use has none.
fn vertex_of(part: RingPart, k: u32) -> u32 {
    return select(NO_VERTEX, number_of(name_in(part, k)), any((listed.names & name_bit(name_in(part, k))) != vec2u(0)));
}

// Writes the position of the vertex at the start of side k, and the ends of the cuts that meet there.
fn store_ring_position(
    source: Source,
    piece: Piece,
    allocation: Allocation,
    part: RingPart,
    k: u32,
    bits: vec4u,
    on_planes: u32,
) {
    let position = store_position(source, allocation, vertex_of(part, k), bits, on_planes);
    var number = 0u;
    for (var slot = 0u; slot < cut_slot_count(); slot++) {
        let cut = cut_in_slot(slot);
        let is_here = cut.ends == vec2u(name_in(part, k));
        if is_here.x != is_here.y && number < allocation.cut_count {
            store_cut_end(source, allocation, number, u32(is_here.y), position, cut.plane_index);
        }
        number += u32(cut.ends.x != cut.ends.y);
    }
}

fn write_piece(source: Source, at: u32, first_word: u32, places: vec3u) {
    outer = load_ring(at, first_word);
    inner = load_ring(at + RING_WORDS, first_word);
    relate_rings();
    // Nothing is written past the piece's own sizes, so it can claim more than those.
    let allocation = allocate(source.volume, places, vec3u(2u * NAME_COUNT));
    destination = Destination(allocation, source.volume, source.primitive.source);
    if CORNERS == 3u {
        let starts = work[at + ROUTE_AT];
        list_triangles(find_hole(), Route(starts & 255u, starts >> 8u, work[at + ROUTE_AT + 1u]));
    } else {
        list_ends();
    }

    var own_inner = 0u;
    for (var left = inner.live; left != 0u; left &= left - 1u) {
        own_inner |= u32(inner_vertex(firstTrailingBit(left)).name >= INNER_NAMES) << firstTrailingBit(left);
    }
    var part = RingPart(outer, true, outer.live);
    for (var number = 0u; number < no_unroll(2u); number++) {
        store_ring_vertices(source, Piece(0u, 0u, listed_outcome()), allocation, part);
        part = RingPart(inner, false, own_inner);
    }
}
