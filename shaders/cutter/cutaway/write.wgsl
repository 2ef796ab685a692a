// Writes a piece round a cutaway, by following the route that `decide` found.

// Vertices are numbered as they are first used, so that the first n primitives need no more than n times CORNERS of
// them. For each side of a ring, its `Numbers` hold 1 more than the number of the vertex that starts it, or 0.
alias Numbers = vec4u;
const NUMBER_BITS = 6u;
const NUMBERS_PER_WORD = 32u / NUMBER_BITS;

var<private> outer_numbers: Numbers;
var<private> inner_numbers: Numbers;
// The numbers of the ring whose vertices are being written.
var<private> part_numbers: Numbers;

// A vertex that no primitive uses gets a number that is past every allocation.
fn number_in(numbers: Numbers, k: u32) -> u32 {
    let word = select(numbers.xyxy, numbers, WGPU_CLIP_MAX_CORNERS > 2u * NUMBERS_PER_WORD)[k / NUMBERS_PER_WORD];
    return ((word >> (NUMBER_BITS * (k % NUMBERS_PER_WORD))) & bits_below(NUMBER_BITS)) - 1u;
}

// Returns the number of the vertex with this name. If it is not among the `used` names, it gets the next.
fn numbered(name: u32, used: vec2u) -> u32 {
    let is_inner = name >= INNER_NAMES;
    let k = name - select(0u, INNER_NAMES, is_inner);
    let entry = select(0u, dot(countOneBits(used), vec2u(1)) + 1u, all((used & name_bit(name)) == vec2u(0)));
    let is_its_word = vec4u(0, 1, 2, 3) == vec4u(k / NUMBERS_PER_WORD);
    let placed = vec4u(is_its_word) * (entry << (NUMBER_BITS * (k % NUMBERS_PER_WORD)));
    outer_numbers |= select(placed, Numbers(), is_inner);
    inner_numbers |= select(Numbers(), placed, is_inner);
    return number_in(select(outer_numbers, inner_numbers, is_inner), k);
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
        numbers = vec3u(numbers.yz, numbered(names[k], used));
        used |= name_bit(names[k]);
    }
    let place = allocation.first_primitive + listed.primitive_count;
    if SURFACES && !REFINES && all(numbers < vec3u(allocation.vertex_count)) {
        store_primitive(source.volume, place, allocation.first_vertex + numbers, source.primitive.source, edges);
    } else if SURFACES && !REFINES {
        note_lost(place);
    }
}

// The output vertex at the start of side k.
fn vertex_of(part: RingPart, k: u32) -> u32 {
    return number_in(part_numbers, k);
}

var<private> rings_at: u32;

// `refine` has no registers to keep the rings in while it works on a vertex, so it calls this whenever it needs them.
fn load_rings() {
    outer = load_ring(rings_at, 0u);
    inner = load_ring(rings_at + RING_WORDS, 0u);
    relate_rings();
}

// Writes the position of the vertex at the start of side k, and the ends of the cuts that meet there.
fn store_ring_position(part: RingPart, k: u32, bits: vec4u, on_planes: u32) {
    let position = store_position(vertex_of(part, k), bits, on_planes);
    if REFINES && OUTLINES {
        load_rings();
    }
    var number = 0u;
    for (var slot = 0u; slot < cut_slot_count(); slot++) {
        let cut = cut_in_slot(slot);
        let is_here = cut.ends == vec2u(select(INNER_NAMES + k, k, part.is_outer));
        if is_here.x != is_here.y && number < allocation.cut_count {
            store_cut_end(number, u32(is_here.y), position, cut.plane_index);
        }
        number += u32(cut.ends.x != cut.ends.y);
    }
}

// Loads the rings, and writes the primitives. Returns the live inner sides that start at a vertex of their own.
fn follow_route() -> u32 {
    load_rings();
    outer_numbers = Numbers();
    inner_numbers = Numbers();
    if CORNERS == 3u {
        let starts = work[rings_at + ROUTE_AT];
        list_triangles(find_hole(), Route(starts & 255u, starts >> 8u, work[rings_at + ROUTE_AT + 1u]));
    } else {
        list_ends();
    }
    piece.outcome = listed_outcome();
    var own_inner = 0u;
    for (var left = inner.live; left != 0u; left &= left - 1u) {
        own_inner |= u32(inner_vertex(firstTrailingBit(left)).name >= INNER_NAMES) << firstTrailingBit(left);
    }
    return own_inner;
}

fn write_piece(at: u32, first_word: u32, places: vec3u) {
    // Nothing is written past the piece's own sizes, so it can claim more than those.
    allocate(places, vec3u(2u * (INNER_NAMES + WGPU_CLIP_MAX_CORNERS)));
    rings_at = at;
    var own_inner = 0u;
    for (var number = 0u; number < no_unroll(2u); number++) {
        if REFINES || number == 0u {
            own_inner = follow_route();
        }
        var part = RingPart(outer, true, outer.live);
        part_numbers = outer_numbers;
        if number == 1u {
            part = RingPart(inner, false, own_inner);
            part_numbers = inner_numbers;
        }
        store_ring_vertices(part);
    }
}
