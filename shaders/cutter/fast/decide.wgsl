// Decides a piece in the fast mode. `walk.wgsl` lists its sides, and this file finds those that have no length.

fn source_facing(source: Source) -> f32 {
    let positions = as_floats(source.positions);
    return facing_of(source.volume, positions[0], positions[1], positions[2]).x;
}

// How a source lies to the planes. Each member has a bit for each plane.
struct Contact {
    // Some corner is outside the plane.
    crossing: u32,
    // No corner is strictly inside the plane, and some corner is outside it.
    touching: u32,
    // Every corner is outside the plane.
    removing: u32,
}

fn contact_with_planes() -> Contact {
    var masks = vec3u(0);
    for (var i = 0u; i < WGPU_CLIP_PLANES; i++) {
        let line = lenient_lines[i];
        let greatest = max(max(line.x, line.y), line.z);
        masks |= select(vec3u(0), vec3u(1u << i), vec3(any(line < vec3f(0)), greatest <= 0.0, greatest < 0.0));
    }
    return Contact(masks.x, masks.x & masks.y, masks.z);
}

// A corner, as `collapsed_sides` compares it with the next.
struct Visited {
    position: vec4f,
    rank: u32,
}

// Whether two positions are within rounding of each other. `weights` are those of one of them.
fn are_near(triangle: Triangle, a: vec4f, b: vec4f, weights: vec3f) -> bool {
    let rows = transpose(triangle.positions);
    let sizes = min(abs(a), abs(b));
    let size = greatest_of(sizes.xyz);
    let gap = abs(a - b);
    return (gap.x <= noise_in(rows[0], weights, size)) & (gap.y <= noise_in(rows[1], weights, size))
        & (gap.z <= noise_in(rows[2], weights, size)) & (gap.w <= noise_in(rows[3], weights, sizes.w));
}

// Whether a side has no length. `start` and `end` are its corners.
//
// A corner between two planes belongs to this piece alone, so it may join any corner that is within rounding of it.
// A corner on an edge must keep the bits that the triangle across that edge gives it. So it joins only its equal, or
// the other end of an edge that merely touches the volume, which the other triangle joins in the same way.
fn has_no_length(
    side: u32,
    holds_an_edge: bool,
    start: Visited,
    end: Visited,
    is_near: bool,
    edges: Edges,
    contact: Contact,
) -> bool {
    let is_equal = all(start.position == end.position);
    // If a plane leaves nothing but an edge, no other plane can have a stretch of the piece.
    let is_across_edge = contact.touching != 0u && !holds_an_edge;
    let has_interior_corner = max(start.rank, end.rank) >= INTERIOR_RANK;
    let on_plane = select(is_equal && edges.touching == 0u, is_near || is_across_edge, has_interior_corner);
    let is_touch = ((edges.touching >> select(0u, side, CORNERS == 3u)) & 1u) == 1u;
    return select(select(is_equal, is_near, is_touch), on_plane, is_plane(side));
}

// The number of corners that a triangle's ring places. Its last live side ends at the first corner, so the corners of
// any later sides mean nothing.
fn corner_count(ring: Ring) -> u32 {
    return firstLeadingBit(ring.live) + 1u;
}

// Whether some corner has been found whose w is not positive.
var<private> reaches_zero_w: bool;

// A bit for each side of a ring whose two corners are in one place.
fn collapsed_sides(triangle: Triangle, limits: Limits, ring: Ring, edges: Edges, contact: Contact) -> u32 {
    // The corner that gives the vertex, among those that have been found in one place.
    var vertex = Visited();
    var cursor = Cursor();
    var collapsed = 0u;
    // The last round comes back to the first corner.
    let last_round = select(ring.count, corner_count(ring), CORNERS == 3u);
    for (var k = 0u; k <= last_round; k++) {
        let measured = cursor.side;
        let holds_an_edge = dot(vec3u(cursor.line == vec3f(0)), vec3u(1)) >= 2u;
        if k == 0u || k == last_round {
            cursor = cursor_before(triangle, ring);
        }
        let before = cursor.side;
        cursor = advanced(triangle, ring, cursor);
        let placed = place_corner(triangle, limits, cursor.weights, plane_bit(before) | plane_bit(cursor.side));
        let position = select(placed, source_position(triangle, cursor.weights), cursor.is_at_source);
        let corner = Visited(position, rank_of(before, cursor.side));
        let is_near = are_near(triangle, vertex.position, position, cursor.weights);
        let joins = k != 0u && has_no_length(measured, holds_an_edge, vertex, corner, is_near, edges, contact);
        collapsed |= (u32(joins) << k) >> 1u;
        if !joins || corner.rank < vertex.rank {
            vertex = corner;
        }
        reaches_zero_w |= !wgpu_clip_is_ahead(corner.position);
    }
    return collapsed;
}

fn decide_ring(source: Source, is_outer: bool, contact: Contact) -> Ring {
    let edges = clip_edges();
    var ring = segment_ring(edges);
    var is_settled = ring.count == 0u;
    if CORNERS == 3u {
        let walk = walk_round(edges, select(contact.crossing, 0u, contact.removing != 0u));
        ring = walk.ring;
        is_settled = ring.count == 0u || (is_well_spaced(walk.spacing) && (edges.touching | contact.touching) == 0u);
    }
    if !is_settled {
        let limits = limits_of(source.volume, ring_planes(source.volume, is_outer));
        let collapsed = collapsed_sides(triangle_of(with_positions_reloaded(source)), limits, ring, edges, contact);
        // A primitive that no plane cuts stays as it is, even with no area.
        let live = ring.live & ~select(collapsed, 0u, contact.crossing == 0u);
        // A cutaway can use a ring that is only a point. Its vertex has to be one of the corners that are placed.
        ring.live = select(live, (1u << corner_count(ring)) >> 1u, CUTAWAY && CORNERS == 3u && live == 0u);
    }
    return with_a_vertex(ring);
}

fn decide_rings(source: Source) -> Rings {
    let triangle = triangle_of(source);
    load_gauge(triangle);
    var rings = Rings();
    reaches_zero_w = false;
    if CUTAWAY {
        for (var number = 0u; number < no_unroll(RING_COUNT); number++) {
            load_lines(triangle, ring_planes(source.volume, number == 0u));
            let contact = contact_with_planes();
            let is_outside_one_plane = rings.is_outside_one_plane || (number == 0u && contact.removing != 0u);
            rings = Rings(rings.inner, decide_ring(source, number == 0u, contact), is_outside_one_plane);
        }
        find_apexes(triangle, rings.outer);
    } else {
        load_lines(triangle, PLANE_BITS);
        let contact = contact_with_planes();
        rings = Rings(decide_ring(source, true, contact), Ring(), contact.removing != 0u);
    }
    if reaches_zero_w && needs_positive_w(source.volume) {
        rings.outer = Ring();
    }
    return rings;
}

// The live side that starts at the vertex which corner k belongs to.
fn vertex_at(ring: Ring, k: u32) -> u32 {
    return following(ring.live, select(k, ring.count, k == 0u) - 1u);
}

// Tests the corners of the outer ring against each plane, for `cutaway/decide.wgsl`. A vertex is an apex if any of its
// corners is.
fn find_apexes(triangle: Triangle, outer: Ring) {
    var cursor = cursor_before(triangle, outer);
    for (var k = 0u; k < select(0u, corner_count(outer), CORNERS == 3u); k++) {
        cursor = advanced(triangle, outer, cursor);
        for (var i = 0u; i < WGPU_CLIP_PLANES; i++) {
            apexes[i] |= u32(is_clearly_outside(cursor.weights, lenient_lines[i])) << vertex_at(outer, k);
        }
    }
}

fn barycentric(triangle: Triangle, cursor: Cursor) -> vec3f {
    return pin3(cursor.weights * triangle.scales / dot(cursor.weights, triangle.scales));
}

// Whether a triangle runs against its source, and is more than `slack` thick.
fn is_clearly_reversed(a: vec3f, b: vec3f, c: vec3f, slack: f32) -> bool {
    let ab = pin3(b - a);
    let ac = pin3(c - a);
    return dot(cross(ab, ac), vec3f(1)) < -slack * greatest_of(max(abs(ab), abs(ac)));
}

// Makes an apex of each outer vertex whose triangle with an inner side is not turned over by more than `slack`.
//
// The two rings are found apart. Where planes nearly coincide, the inner ring can therefore have a side that is very
// short, or that hugs the outer ring. No vertex need be outside the plane of such a side, so this looks at its ends.
fn loosen_apexes(source: Source, outer: Ring, inner: Ring, slack: f32) {
    let triangle = triangle_of(with_positions_reloaded(source));
    var on_inner = Cursor();
    var end = vec3f(0);
    for (var k = 0u; k <= corner_count(inner); k++) {
        let start = end;
        let planes = select(plane_bit(on_inner.side), 0u, k == 0u);
        if k == 0u || k == corner_count(inner) {
            on_inner = cursor_before(triangle, inner);
        }
        on_inner = advanced(triangle, inner, on_inner);
        end = barycentric(triangle, on_inner);
        var found = 0u;
        var on_outer = cursor_before(triangle, outer);
        for (var corner = 0u; corner < corner_count(outer); corner++) {
            on_outer = advanced(triangle, outer, on_outer);
            let is_apex = !is_clearly_reversed(end, start, barycentric(triangle, on_outer), slack);
            found |= u32(is_apex) << vertex_at(outer, corner);
        }
        for (var i = 0u; i < WGPU_CLIP_PLANES; i++) {
            apexes[i] = select(apexes[i], found, planes == 1u << i);
        }
    }
}
