// Clips a convex polygon: Sutherland-Hodgman on a linked ring. Corners stay in their slots, and a
// round touches only the two edges that cross its plane.

// Internal: read it through `wgpu_clip_next`.
struct WgpuClipRing {
    points: array<WgpuClipPoint, WGPU_CLIP_MAX_CORNERS>,
    // The next slot, and from bit 8 the plane along which the edge to it runs.
    links: array<u32, WGPU_CLIP_MAX_CORNERS>,
    // One bit for each slot in the ring, and for each whose corner a plane made.
    live: u32,
    made: u32,
    cursor: u32,
    rounds: u32,
    // Set where the source only touches the volume. An outline still needs the edge that is left.
    touching: bool,
    inverse_sizes: vec3f,
}

var<private> wgpu_clip_ring: WgpuClipRing;

// A slot is chosen by selects over all of them, which keeps the ring in registers. A driver that
// unrolls no loops is better off indexing.
var<private> wgpu_clip_indexes_slots: bool = false;

fn wgpu_clip_point_at(slot: u32) -> WgpuClipPoint {
    if wgpu_clip_indexes_slots {
        return wgpu_clip_ring.points[slot];
    }
    var point = wgpu_clip_ring.points[0];
    for (var i = 1u; i < WGPU_CLIP_MAX_CORNERS; i++) {
        point = wgpu_clip_choose(point, wgpu_clip_ring.points[i], i == slot);
    }
    return point;
}

fn wgpu_clip_link_at(slot: u32) -> u32 {
    if wgpu_clip_indexes_slots {
        return wgpu_clip_ring.links[slot];
    }
    var link = wgpu_clip_ring.links[0];
    for (var i = 1u; i < WGPU_CLIP_MAX_CORNERS; i++) {
        link = select(link, wgpu_clip_ring.links[i], i == slot);
    }
    return link;
}

// Sets one point and one link. A slot of WGPU_CLIP_NONE sets nothing.
fn wgpu_clip_put(point_slot: u32, point: WgpuClipPoint, link_slot: u32, link: u32) {
    if wgpu_clip_indexes_slots {
        if point_slot != WGPU_CLIP_NONE {
            wgpu_clip_ring.points[point_slot] = point;
        }
        if link_slot != WGPU_CLIP_NONE {
            wgpu_clip_ring.links[link_slot] = link;
        }
        return;
    }
    for (var i = 0u; i < WGPU_CLIP_MAX_CORNERS; i++) {
        wgpu_clip_ring.points[i] = wgpu_clip_choose(wgpu_clip_ring.points[i], point, i == point_slot);
        wgpu_clip_ring.links[i] = select(wgpu_clip_ring.links[i], link, i == link_slot);
    }
}

// Replaces one run of corners outside plane `index` by the run's two crossings.
fn wgpu_clip_cut_run(index: u32, room: u32) {
    var outside = 0u;
    for (var slot = 0u; slot < WGPU_CLIP_MAX_CORNERS; slot++) {
        outside |= ((wgpu_clip_ring.points[slot].sides >> index) & 1u) << slot;
    }
    outside &= wgpu_clip_ring.live;
    let inside = wgpu_clip_ring.live & ~outside;
    var before = 0u;
    for (var slot = 0u; slot < WGPU_CLIP_MAX_CORNERS; slot++) {
        before = select(before, slot, ((inside >> slot) & (outside >> (wgpu_clip_ring.links[slot] & 31u)) & 1u) == 1u);
    }
    let leaving = wgpu_clip_link_at(before);
    var last: u32;
    var entering = leaving;
    var live = wgpu_clip_ring.live;
    loop {
        last = entering & 31u;
        entering = wgpu_clip_link_at(last);
        live &= ~(1u << last);
        continuing {
            break if ((outside >> (entering & 31u)) & 1u) == 0u;
        }
    }

    // A shared edge is an exit for one polygon and an entry for the other, so both go through one call.
    var exit: WgpuClipPoint;
    var entry: WgpuClipPoint;
    var has_exit = false;
    var has_entry = false;
    for (var end = 0u; end < 2u; end++) {
        let kept = wgpu_clip_point_at(select(before, entering & 31u, end == 1u));
        exit = entry;
        has_exit = has_entry;
        entry = wgpu_clip_crossing(kept, wgpu_clip_point_at(select(leaving & 31u, last, end == 1u)), index);
        has_entry = !wgpu_clip_is_tie(kept, entry, index);
    }
    let coincide = all(exit.position == entry.position) && exit.sides == entry.sides;
    // Room runs out only where rounding has split the outside corners into several runs.
    let merges = has_exit && (coincide || countOneBits(live) + 2u > room);
    let exit_slot = select(WGPU_CLIP_NONE, leaving & 31u, has_exit);
    live |= u32(has_exit) << exit_slot;
    let entry_slot = select(WGPU_CLIP_NONE, firstTrailingBit(~live), has_entry && !merges);
    live |= u32(has_entry && !merges) << entry_slot;

    // The edge along the plane starts at the exit, or at the corner before if that is on the plane.
    let start = select(before, exit_slot, has_exit);
    let along = select(select(entering & 31u, entry_slot, has_entry) | (index << 8u), entering, has_entry && merges);
    wgpu_clip_put(exit_slot, exit, start, along);
    wgpu_clip_put(entry_slot, entry, entry_slot, entering);
    wgpu_clip_ring.made |= (1u << exit_slot) | (1u << entry_slot);
    let loses_cursor = ((outside >> wgpu_clip_ring.cursor) & 1u) == 1u;
    wgpu_clip_ring.cursor = select(wgpu_clip_ring.cursor, select(start, entry_slot, has_entry && !merges), loses_cursor);
    wgpu_clip_ring.live = live;
}

// The OR of the corners' sides, and the AND of their outside bits.
fn wgpu_clip_ring_sides() -> vec2u {
    var sides = vec2u(0, 0xffff);
    for (var slot = 0u; slot < WGPU_CLIP_MAX_CORNERS; slot++) {
        let live = 0u - ((wgpu_clip_ring.live >> slot) & 1u);
        let own = wgpu_clip_ring.points[slot].sides;
        sides = vec2u(sides.x | (own & live), sides.y & (own | ~live));
    }
    return sides;
}

// Clips the ring in place, and returns how many corners are left.
fn wgpu_clip_cut_ring() -> u32 {
    var room = countOneBits(wgpu_clip_ring.live);
    for (var i = 0u; i < WGPU_CLIP_PLANES; i++) {
        room += u32(any(wgpu_clip_planes[i] != vec4f(0)));
    }
    var sides = wgpu_clip_ring_sides();
    wgpu_clip_ring.made = 0u;
    wgpu_clip_ring.rounds = 0u;
    wgpu_clip_ring.touching = (sides.x & ~(sides.x >> 16u) & 0xffffu) != 0u;

    // Planes go in ascending order, so a shared edge meets them in the same order in both its polygons.
    // Each round removes a corner outside the lowest plane and adds none, so the loop ends.
    if (sides.x & 0xffffu) != 0u && sides.y == 0u {
        loop {
            wgpu_clip_cut_run(firstTrailingBit(sides.x), room);
            sides = wgpu_clip_ring_sides();
            wgpu_clip_ring.rounds++;
            continuing {
                break if (sides.x & 0xffffu) == 0u || sides.y != 0u;
            }
        }
    }

    var behind = 0u;
    for (var slot = 0u; slot < WGPU_CLIP_MAX_CORNERS; slot++) {
        behind |= select(1u << slot, 0u, wgpu_clip_is_ahead(wgpu_clip_ring.points[slot].position));
    }
    if (behind & wgpu_clip_ring.live) != 0u || sides.y != 0u {
        wgpu_clip_ring.live = 0u;
    }
    return countOneBits(wgpu_clip_ring.live);
}

// Clips a triangle, and returns how many corners are left: 0, or from 3 to WGPU_CLIP_MAX_CORNERS.
fn wgpu_clip_triangle(a: vec4f, b: vec4f, c: vec4f) -> u32 {
    wgpu_clip_ring.points[0] = wgpu_clip_source_point(a, 0u);
    wgpu_clip_ring.points[1] = wgpu_clip_source_point(b, 1u);
    wgpu_clip_ring.points[2] = wgpu_clip_source_point(c, 2u);
    wgpu_clip_ring.links[0] = 1u | (WGPU_CLIP_NONE << 8u);
    wgpu_clip_ring.links[1] = 2u | (WGPU_CLIP_NONE << 8u);
    wgpu_clip_ring.links[2] = 0u | (WGPU_CLIP_NONE << 8u);
    wgpu_clip_ring.cursor = 0u;
    wgpu_clip_ring.inverse_sizes = vec3f(wgpu_clip_inverse_size(a), wgpu_clip_inverse_size(b), wgpu_clip_inverse_size(c));

    let valid = wgpu_clip_is_valid(bitcast<vec4u>(a)) && wgpu_clip_is_valid(bitcast<vec4u>(b))
        && wgpu_clip_is_valid(bitcast<vec4u>(c));
    let is_cut = (wgpu_clip_outcode(a) | wgpu_clip_outcode(b) | wgpu_clip_outcode(c)) != 0u;
    let repeats_a_corner = all(a == b) || all(b == c) || all(c == a);
    wgpu_clip_ring.live = select(0u, 7u, valid && !(is_cut && repeats_a_corner));
    let count = wgpu_clip_cut_ring();
    return select(count, 0u, count < 3u || wgpu_clip_ring.touching);
}

// The next corner of the triangle clipped last, in its winding. After the last comes the first again.
fn wgpu_clip_next() -> WgpuClipCorner {
    let slot = wgpu_clip_ring.cursor;
    let link = wgpu_clip_link_at(slot);
    wgpu_clip_ring.cursor = link & 31u;
    let source = select(slot, WGPU_CLIP_NONE, ((wgpu_clip_ring.made >> slot) & 1u) == 1u);
    return wgpu_clip_finish(wgpu_clip_point_at(slot), source, link >> 8u, wgpu_clip_ring.inverse_sizes);
}
