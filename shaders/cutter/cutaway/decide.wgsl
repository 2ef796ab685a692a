// Decides a piece round a cutaway: its two rings, and a route on which each inner side finds an apex outside its plane.

// Whether the route has so far given every inner side an apex, and covered every outer side.
var<private> route_fits: bool;

fn is_apex(start: Vertex, corner: u32) -> bool {
    return start.onward >= WGPU_CLIP_PLANES || (apexes_of(start.onward) & sides_ending_at(outer, corner)) != 0u;
}

// Whether the walk should pass an outer side next. An outer side that an inner vertex is on is passed at that vertex,
// if the side is `ready`. Other sides are passed in search of an apex.
fn prefers_outer_step(was_taken: bool, here: Vertex, corner: u32, ready: u32, touched: u32) -> bool {
    let along = side_along(here);
    let side = 1u << corner;
    let seeks = select(!is_apex(here, corner) && (touched & side) == 0u, side != along, along != 0u);
    return seeks || (here.on_outer & ready & ~along) != 0u;
}

fn visit_inner_side(start: Vertex, apex: u32) {
    route_fits &= is_apex(start, apex);
}

// An outer side that gets no triangle has to be passed at an inner vertex that is on it.
fn visit_outer_side(is_covered: bool) {
    route_fits &= is_covered;
}

fn visit_primitive(names: vec3u, edges: u32) {}

// The outer vertices at which a walk can start, if it starts at this inner vertex. Where the rings touch there, that
// is the first of the outer sides that meet there.
fn outer_starts(hole: Hole, first: u32) -> u32 {
    let own = select(0u, inner_vertex(first).on_outer, hole.vertices != 0u);
    var starts = 0u;
    for (var left = own; left != 0u; left &= left - 1u) {
        let side = firstTrailingBit(left);
        starts |= (~(own >> preceding(outer.live, side)) & 1u) << side;
    }
    return select(starts, outer.live, starts == 0u);
}

// Tries each possible pair of starts, until the apexes go round just once.
fn find_route() -> Route {
    let hole = find_hole();
    let inner_starts = select(1u << firstLeadingBit(inner.live | 1u), hole.touching, hole.touching != 0u);
    var route = Route();
    for (var untried = inner_starts; untried != 0u && !route_fits; untried &= untried - 1u) {
        route.inner_start = firstTrailingBit(untried);
        for (var left = outer_starts(hole, route.inner_start); left != 0u && !route_fits; left &= left - 1u) {
            route_fits = true;
            route.outer_start = firstTrailingBit(left);
            route.outer_steps = list_triangles(hole, route);
        }
    }
    return route;
}

fn decide_piece(at: u32) -> Decision {
    let repeats_a_corner = is_collapsed();
    let rings = find_rings();
    if rings.outer.count == 0u {
        return Decision(vec3u(0), REJECTED, 0u);
    }
    outer = rings.outer;
    // Among many volumes, some may have no cutaway.
    if cutaway_rows(source.volume) != 0u {
        inner = rings.inner;
    }
    var route = Route();
    // Merging moves vertices, which on rare occasions leaves no route. The rings that have exact signs always have one.
    for (var attempt = 0u; attempt < select(2u, 1u, EXACT || CORNERS < 3u) && !route_fits; attempt++) {
        if attempt == 1u {
            outer.live ^= rings.merged.x;
            inner.live ^= select(rings.merged.y, 0u, inner.count == 0u);
        }
        relate_rings();
        if CORNERS == 3u {
            route = find_route();
        } else {
            list_ends();
        }
    }
    let vertex_count = dot(countOneBits(listed.names), vec2u(1));
    var sizes = vec3u(select(vec2u(0), vec2u(listed.primitive_count, vertex_count), SURFACES), 0);
    for (var slot = 0u; slot < cut_slot_count(); slot++) {
        let cut = cut_in_slot(slot);
        sizes.z += u32(cut.ends.x != cut.ends.y);
    }
    if repeats_a_corner && listed_outcome() != ACCEPTED {
        return Decision(vec3u(0), REJECTED, 0u);
    }
    store_ring(at, outer);
    store_ring(at + RING_WORDS, inner);
    work[at + ROUTE_AT] = route.outer_start | (route.inner_start << 8u);
    work[at + ROUTE_AT + 1u] = route.outer_steps;
    return Decision(sizes, listed_outcome(), 0u);
}
