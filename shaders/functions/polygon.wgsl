// Clips a convex polygon: Sutherland-Hodgman on a linked ring. Corners stay in their slots, and a
// round touches only the two edges that cross its plane, because indexing private arrays is slow.

// Internal: read it through `wgpu_clip_next`.
struct WgpuClipRing {
    points: array<WgpuClipPoint, WGPU_CLIP_MAX_CORNERS>,
    // The next slot, and from bit 8 the plane along which the edge to it runs.
    links: array<u32, WGPU_CLIP_MAX_CORNERS>,
    // One bit for each slot in the ring, and for each whose corner a plane made.
    live: u32,
    made: u32,
    cursor: u32,
    // Set where the source only touches the volume. An outline still needs the edge that is left.
    touching: bool,
    inverse_sizes: vec3f,
}

var<private> wgpu_clip_ring: WgpuClipRing;

// Replaces one run of corners outside plane `index` by the run's two crossings.
fn wgpu_clip_cut_run(index: u32, outside: u32, room: u32) {
    let inside = wgpu_clip_ring.live & ~outside;
    var before = 0u;
    for (var slot = 0u; slot < WGPU_CLIP_MAX_CORNERS; slot++) {
        before = select(before, slot, ((inside >> slot) & (outside >> (wgpu_clip_ring.links[slot] & 31u)) & 1u) == 1u);
    }
    let leaving = wgpu_clip_ring.links[before];
    var last = leaving & 31u;
    var entering = wgpu_clip_ring.links[last];
    var live = wgpu_clip_ring.live & ~(1u << last);
    while ((outside >> (entering & 31u)) & 1u) == 1u {
        last = entering & 31u;
        entering = wgpu_clip_ring.links[last];
        live &= ~(1u << last);
    }

    // `tail` is the corner whose link is still to be written, and `edge` the plane for that link.
    var tail = before;
    var edge = index << 8u;
    var previous: WgpuClipPoint;
    for (var end = 0u; end < 2u; end++) {
        let kept = wgpu_clip_ring.points[select(before, entering & 31u, end == 1u)];
        let crossing = wgpu_clip_crossing(kept, wgpu_clip_ring.points[select(leaving & 31u, last, end == 1u)], index);
        // The second crossing still needs `last`, so the first may not take that slot.
        let slot = firstTrailingBit(~(live | select(1u << last, 0u, end == 1u)));
        if wgpu_clip_is_tie(kept, crossing, index) {
            continue;
        }
        // Room runs out only where rounding has split the outside corners into several runs.
        let repeats = tail != before && all(previous.position == crossing.position) && previous.sides == crossing.sides;
        if !repeats && slot < WGPU_CLIP_MAX_CORNERS && countOneBits(live) < room {
            wgpu_clip_ring.points[slot] = crossing;
            wgpu_clip_ring.links[tail] = slot | select(leaving & ~31u, edge, end == 1u);
            wgpu_clip_ring.made |= 1u << slot;
            live |= 1u << slot;
            tail = slot;
            previous = crossing;
        }
        edge = select(edge, entering & ~31u, end == 1u);
    }
    wgpu_clip_ring.links[tail] = (entering & 31u) | edge;
    wgpu_clip_ring.cursor = select(wgpu_clip_ring.cursor, tail, ((outside >> wgpu_clip_ring.cursor) & 1u) == 1u);
    wgpu_clip_ring.live = live;
}

// Clips the ring in place, and returns how many corners are left.
fn wgpu_clip_cut_ring() -> u32 {
    var room = countOneBits(wgpu_clip_ring.live);
    for (var i = 0u; i < WGPU_CLIP_PLANES; i++) {
        room += u32(any(wgpu_clip_planes[i] != vec4f(0)));
    }
    wgpu_clip_ring.made = 0u;
    wgpu_clip_ring.touching = false;

    // Planes go in ascending order, so a shared edge meets them in the same order in both its polygons.
    // Each round removes a corner outside the lowest plane and adds none, so the loop ends.
    var is_source = true;
    loop {
        var some = 0u;
        var every = 0xffffu;
        for (var slot = 0u; slot < WGPU_CLIP_MAX_CORNERS; slot++) {
            let is_live = ((wgpu_clip_ring.live >> slot) & 1u) == 1u;
            some |= select(0u, wgpu_clip_ring.points[slot].sides, is_live);
            every &= select(0xffffu, wgpu_clip_ring.points[slot].sides, is_live);
        }
        if every != 0u {
            wgpu_clip_ring.live = 0u;
        }
        if every != 0u || (some & 0xffffu) == 0u {
            break;
        }
        let index = firstTrailingBit(some);
        var outside = 0u;
        for (var slot = 0u; slot < WGPU_CLIP_MAX_CORNERS; slot++) {
            outside |= ((wgpu_clip_ring.points[slot].sides >> index) & 1u) << slot;
        }
        wgpu_clip_ring.touching |= is_source && (some & ~(some >> 16u) & 0xffffu) != 0u;
        is_source = false;
        wgpu_clip_cut_run(index, outside & wgpu_clip_ring.live, room);
    }

    var behind = 0u;
    for (var slot = 0u; slot < WGPU_CLIP_MAX_CORNERS; slot++) {
        behind |= select(1u << slot, 0u, wgpu_clip_is_ahead(wgpu_clip_ring.points[slot].position));
    }
    if (behind & wgpu_clip_ring.live) != 0u {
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

    let valid = wgpu_clip_is_valid(bitcast<vec4u>(a)) && wgpu_clip_is_valid(bitcast<vec4u>(b)) && wgpu_clip_is_valid(bitcast<vec4u>(c));
    let is_cut = ((wgpu_clip_ring.points[0].sides | wgpu_clip_ring.points[1].sides | wgpu_clip_ring.points[2].sides) & 0xffffu) != 0u;
    let repeats_a_corner = all(a == b) || all(b == c) || all(c == a);
    wgpu_clip_ring.live = select(0u, 7u, valid && !(is_cut && repeats_a_corner));
    let count = wgpu_clip_cut_ring();
    return select(count, 0u, count < 3u || wgpu_clip_ring.touching);
}

// The next corner of the triangle clipped last, in its winding. After the last comes the first again.
fn wgpu_clip_next() -> WgpuClipCorner {
    let slot = wgpu_clip_ring.cursor;
    let link = wgpu_clip_ring.links[slot];
    wgpu_clip_ring.cursor = link & 31u;
    let source = select(slot, WGPU_CLIP_NONE, ((wgpu_clip_ring.made >> slot) & 1u) == 1u);
    return wgpu_clip_finish(wgpu_clip_ring.points[slot], source, link >> 8u, wgpu_clip_ring.inverse_sizes);
}
