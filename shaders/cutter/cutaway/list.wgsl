// Lists the primitives and the cuts that lie between the two rings. `decide` counts them, and `write` stores them.
// The file of each stage supplies:
//
//     fn visit_primitive(names: vec3u, edges: u32)
//     fn visit_inner_side(start: Vertex, apex: u32)
//     fn visit_outer_side(is_covered: bool)
//     fn prefers_outer_step(was_taken: bool, here: Vertex, corner: u32, ready: u32, touched: u32) -> bool
//
// Triangles come from one walk round both rings. Each outer side gets a triangle to an inner vertex, and each inner
// side gets one to an outer vertex, its *apex*.

// The choices that a walk makes.
struct Route {
    // The vertices at which the walk starts.
    outer_start: u32,
    inner_start: u32,
    // One bit for each step, set where it passes an outer side. A thirty-third step would have no choice.
    outer_steps: u32,
}

struct Listed {
    primitive_count: u32,
    // The vertex names that the primitives use: a mask of the outer names, and a mask of the inner names.
    names: vec2u,
    // Whether the last primitive is the source itself.
    is_source: bool,
}

var<private> listed: Listed;

fn name_bit(name: u32) -> vec2u {
    return select(vec2u(1u << name, 0), vec2u(0, 1u << (name - INNER_NAMES)), name >= INNER_NAMES);
}

fn list_primitive(names: vec3u, edges: u32) {
    visit_primitive(names, edges);
    let all_names = listed.names | name_bit(names.x) | name_bit(names.y) | name_bit(names.z);
    listed = Listed(listed.primitive_count + 1u, all_names, all(names == source_names()));
}

// The names of the outer ring's first vertices. A point or a line repeats its last.
fn source_names() -> vec3u {
    let second = following(outer.live, firstTrailingBit(outer.live));
    return vec3u(firstTrailingBit(outer.live), second, select(second, following(outer.live, second), CORNERS == 3u));
}

fn listed_outcome() -> u32 {
    let is_whole = is_uncut(outer) && listed.primitive_count == 1u && listed.is_source;
    return outcome_of(listed.primitive_count != 0u, is_whole);
}

// Lists what is left of a line or a point: the parts before and after the inner ring.
fn list_ends() {
    listed = Listed();
    let ends = source_names().xy;
    let is_removed = countOneBits(inner.live) == CORNERS;
    let first_inner = inner_vertex(firstTrailingBit(inner.live));
    let inner_ends = vec2u(first_inner.name, inner_vertex(firstLeadingBit(inner.live)).name);
    let gap = select(ends.yy, inner_ends, is_removed);
    for (var part = 0u; part < select(0u, 2u, countOneBits(outer.live) == CORNERS); part++) {
        let names = select(vec2u(ends.x, gap.x), vec2u(gap.y, ends.y), part == 1u);
        if names.x != names.y || (part == 0u && !is_removed) {
            list_primitive(names.xyy, ALL_ORIGINAL);
        }
    }
}

// The inner ring, as the walk takes it.
struct Hole {
    // One bit for each vertex. There are none if the outer ring is left as it is.
    vertices: u32,
    // One bit for each vertex that is on the outer ring.
    touching: u32,
    // One bit for each outer side that some vertex is on.
    touched: u32,
    // One bit for each outer side that an inner side runs along.
    shared_sides: u32,
}

fn side_along(vertex: Vertex) -> u32 {
    return select(0u, 1u << (vertex.onward - ALONG), vertex.onward >= ALONG);
}

fn find_hole() -> Hole {
    var hole = Hole();
    var splits_a_side = false;
    for (var left = inner.live; left != 0u; left &= left - 1u) {
        let vertex = inner_vertex(firstTrailingBit(left));
        hole.touched |= vertex.on_outer;
        hole.shared_sides |= side_along(vertex);
        hole.touching |= u32(vertex.on_outer != 0u) << firstTrailingBit(left);
        splits_a_side |= vertex.name >= INNER_NAMES && vertex.on_outer != 0u;
    }
    // Where an edge of the cutaway lies in the face, it leaves a slit. An end of that within the face is not needed.
    // If the cutaway only touches a side, that side still has to be split to match the neighbour's.
    let count = countOneBits(inner.live);
    hole.vertices = select(inner.live, hole.touching, count == 2u && countOneBits(hole.touching) < 2u);
    hole.vertices = select(0u, hole.vertices, count >= 3u || splits_a_side);
    return hole;
}

// The edge flags of a triangle. `is_inner` says whether the side from `a` to `b` belongs to the inner ring.
fn edge_flags(a: Vertex, b: Vertex, c: Vertex, is_inner: bool, cuts: u32) -> u32 {
    let along = vec3u(a.on_outer, b.on_outer, c.on_outer) & vec3u(b.on_outer, c.on_outer, a.on_outer);
    let is_cut = ((along & vec3u(cuts)) != vec3u(0)) | vec3(is_inner, false, false);
    return dot(select(select(vec3u(0), ORIGINAL_SIDES, along != vec3u(0)), CUT_SIDES, is_cut), vec3u(1));
}

// Goes once round both rings, and returns the steps that it took. With no hole, it makes a fan of the outer ring.
fn list_triangles(hole: Hole, route: Route) -> u32 {
    listed = Listed();
    let start = route.outer_start;
    let cuts = outer_cuts();
    let is_fan = hole.vertices == 0u;
    let touched = select(hole.touched, outer_vertex(start).on_outer, is_fan);
    var at = route.inner_start;
    var corner = start;
    var unpassed = select(0u, outer.live, countOneBits(outer.live) >= 3u);
    var inner_steps = select(0u, countOneBits(hole.vertices), unpassed != 0u && countOneBits(hole.vertices) > 1u);
    // The outer sides that must wait for the inner side that runs along them.
    var awaited = hole.shared_sides & ~(1u << start);
    var outer_steps = 0u;
    for (var step = 0u; inner_steps != 0u || unpassed != 0u; step++) {
        let here = inner_vertex(at);
        let was_taken = ((route.outer_steps >> step) & 1u) == 1u;
        let passes = unpassed != 0u
            && (inner_steps == 0u || prefers_outer_step(was_taken, here, corner, unpassed & ~awaited, touched));
        // A side that the other ring runs along or touches needs no triangle.
        let needs_triangle = select(here.onward < ALONG, ((touched >> corner) & 1u) == 0u, passes);
        var a = outer_vertex(corner);
        var b = here;
        var c = a;
        if passes {
            visit_outer_side(is_fan || needs_triangle || ((here.on_outer >> corner) & 1u) == 1u);
            unpassed &= ~(1u << corner);
            outer_steps |= select(0u, 1u << step, step < 32u);
            corner = following(outer.live, corner);
            b = outer_vertex(corner);
            c = here;
        } else {
            inner_steps--;
            awaited &= ~side_along(here);
            at = following(hole.vertices, at);
            a = inner_vertex(at);
            visit_inner_side(here, corner);
        }
        if is_fan {
            c = b;
            b = a;
            a = outer_vertex(start);
        }
        let names = vec3u(a.name, b.name, c.name);
        if needs_triangle && all(names != names.yzx) {
            list_primitive(names, edge_flags(a, b, c, !passes, cuts));
        }
    }
    return outer_steps;
}

// A segment of the outline. Two equal ends mean that there is no segment.
struct Cut {
    ends: vec2u,
    plane_index: u32,
}

// The number of slots that can hold a cut: one for each inner side, and then two for each outer side.
fn cut_slot_count() -> u32 {
    return select(0u, inner.count + 2u * outer.count, OUTLINES);
}

// The cuts are the inner sides in reverse, and what the inner ring leaves of the outer sides.
fn cut_in_slot(slot: u32) -> Cut {
    if slot < inner.count {
        let vertex = inner_vertex(slot);
        let is_cut = ((inner.live >> slot) & 1u) == 1u && vertex.onward < WGPU_CLIP_PLANES;
        let start = select(vertex.name, inner_vertex(following(inner.live, slot)).name, is_cut);
        return Cut(vec2u(start, vertex.name), vertex.onward);
    }
    let k = (slot - inner.count) / 2u;
    let side = side_at(outer, k);
    let end = following(outer.live, k);
    let is_cut = ((outer.live >> k) & 1u) == 1u && is_plane(side);
    // The inner ring takes the stretch between these two names out of the side.
    var gap = vec2u(end);
    var is_found = false;
    for (var left = select(0u, inner.live, is_cut); left != 0u; left &= left - 1u) {
        let vertex = inner_vertex(firstTrailingBit(left));
        if ((vertex.on_outer >> k) & 1u) == 1u {
            let is_first = vertex.onward == ALONG + k;
            gap = select(gap, vec2u(vertex.name), vec2(is_first, !is_first) | vec2(!is_found));
            is_found = true;
        }
    }
    let ends = select(vec2u(k, gap.x), vec2u(gap.y, end), (slot - inner.count) % 2u == 1u);
    return Cut(select(vec2u(0), ends, is_cut), side - FIRST_PLANE_SIDE);
}
