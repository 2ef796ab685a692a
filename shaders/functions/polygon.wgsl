// Clips a convex polygon: Sutherland-Hodgman on a linked ring. A round touches only the two edges that
// cross its plane.

// Consecutive corners that are outside a plane.
struct WgpuClipRun {
    // One bit for each of their slots.
    slots: u32,
    // The slot before the run, and the last slot in it, each with its link.
    before: u32,
    leaving: WgpuClipLink,
    last: u32,
    entering: WgpuClipLink,
}

fn wgpu_clip_find_run(outside: u32) -> WgpuClipRun {
    let precedes_outside = wgpu_clip_slots_before(outside);
    let exits = precedes_outside & ~outside;
    let before = firstTrailingBit(exits);
    let leaving = wgpu_clip_link_at(before);
    var slots = outside;
    var last = firstTrailingBit(outside & ~precedes_outside);
    // Only rounding can split the outside corners into several runs.
    if (exits & (exits - 1u)) != 0u {
        slots = 0u;
        for (var slot = leaving.next; ((outside >> slot) & 1u) == 1u; slot = wgpu_clip_link_at(slot).next) {
            slots |= 1u << slot;
            last = slot;
        }
    }
    return WgpuClipRun(slots, before, leaving, last, wgpu_clip_link_at(last));
}

// Replaces one run of corners outside plane `index` by its two crossings, the exit and the entry.
fn wgpu_clip_cut_run(index: u32, capacity: u32) {
    let outside = wgpu_clip_outside_slots(index);
    let run = wgpu_clip_find_run(outside);

    // A shared edge is an exit for one polygon and an entry for the other, so both go through one call.
    var exit: WgpuClipPoint;
    var entry: WgpuClipPoint;
    var has_exit = false;
    var has_entry = false;
    var is_entry = false;
    loop {
        let kept = wgpu_clip_point_at(select(run.before, run.entering.next, is_entry));
        exit = entry;
        has_exit = has_entry;
        entry = wgpu_clip_crossing(kept, wgpu_clip_point_at(select(run.leaving.next, run.last, is_entry)), index);
        has_entry = !wgpu_clip_is_tie(kept, entry, index);
        continuing {
            is_entry = !is_entry;
            break if !is_entry;
        }
    }

    // The ring runs out of slots only where there were several runs.
    var live = wgpu_clip_ring.live & ~run.slots;
    let coincide = all(exit.position == entry.position) && exit.sides == entry.sides;
    let merges = has_exit && has_entry && (coincide || countOneBits(live) + 2u > capacity);
    let adds_entry = has_entry && !merges;
    let exit_slot = select(WGPU_CLIP_NONE, run.leaving.next, has_exit);
    live |= u32(has_exit) << exit_slot;
    let entry_slot = select(WGPU_CLIP_NONE, firstTrailingBit(~live), adds_entry);
    live |= u32(adds_entry) << entry_slot;
    wgpu_clip_set_point(exit_slot, exit);
    wgpu_clip_set_point(entry_slot, entry);

    // The edge along the plane starts at the exit, or at the corner before if that is on the plane.
    let start = select(run.before, exit_slot, has_exit);
    let end = select(run.entering.next, entry_slot, adds_entry);
    wgpu_clip_set_link(start, WgpuClipLink(end, select(index, run.entering.plane, merges)));
    wgpu_clip_set_link(entry_slot, run.entering);

    let loses_cursor = ((outside >> wgpu_clip_ring.cursor) & 1u) == 1u;
    wgpu_clip_ring.cursor = select(wgpu_clip_ring.cursor, select(start, entry_slot, adds_entry), loses_cursor);
    wgpu_clip_ring.made |= (1u << exit_slot) | (1u << entry_slot);
    wgpu_clip_ring.live = live;
}

// The most corners that the ring can get: one more for each plane that is on.
fn wgpu_clip_room() -> u32 {
    var capacity = countOneBits(wgpu_clip_ring.live);
    for (var i = 0u; i < WGPU_CLIP_PLANES; i++) {
        let bits = bitcast<vec4u>(wgpu_clip_planes[i]);
        capacity += min((bits.x | bits.y | bits.z | bits.w) & WGPU_CLIP_MAGNITUDE_BITS, 1u);
    }
    return capacity;
}

// Clips the ring in place, and returns how many corners are left.
fn wgpu_clip_cut_ring() -> u32 {
    let capacity = wgpu_clip_room();
    var sides = wgpu_clip_ring_sides();
    wgpu_clip_ring.made = 0u;
    wgpu_clip_ring.rounds = 0u;
    wgpu_clip_ring.touching = (sides.x & ~(sides.x >> WGPU_CLIP_INSIDE_SHIFT) & WGPU_CLIP_OUTSIDE_BITS) != 0u;

    // Planes go in ascending order, so a shared edge meets them in the same order in both its polygons.
    // Each round removes a corner outside the lowest plane and adds none, so the loop ends.
    if (sides.x & WGPU_CLIP_OUTSIDE_BITS) != 0u && sides.y == 0u {
        loop {
            wgpu_clip_cut_run(firstTrailingBit(sides.x), capacity);
            sides = wgpu_clip_ring_sides();
            wgpu_clip_ring.rounds++;
            continuing {
                break if (sides.x & WGPU_CLIP_OUTSIDE_BITS) == 0u || sides.y != 0u;
            }
        }
    }

    var behind = 0u;
    for (var slot = 0u; slot < WGPU_CLIP_MAX_CORNERS; slot++) {
        behind |= select(1u << slot, 0u, wgpu_clip_is_ahead(wgpu_clip_positions[slot]));
    }
    if (behind & wgpu_clip_ring.live) != 0u || sides.y != 0u {
        wgpu_clip_ring.live = 0u;
    }
    return countOneBits(wgpu_clip_ring.live);
}

fn wgpu_clip_start_ring(a: vec4f, b: vec4f, c: vec4f) {
    wgpu_clip_set_point(0u, wgpu_clip_source_point(a, 0u));
    wgpu_clip_set_point(1u, wgpu_clip_source_point(b, 1u));
    wgpu_clip_set_point(2u, wgpu_clip_source_point(c, 2u));
    wgpu_clip_set_link(0u, WgpuClipLink(1u, WGPU_CLIP_NONE));
    wgpu_clip_set_link(1u, WgpuClipLink(2u, WGPU_CLIP_NONE));
    wgpu_clip_set_link(2u, WgpuClipLink(0u, WGPU_CLIP_NONE));
    wgpu_clip_ring.cursor = 0u;
    wgpu_clip_ring.inverse_sizes = wgpu_clip_inverse_sizes(a, b, c);
}

// Clips a triangle, and returns how many corners are left: 0, or from 3 to WGPU_CLIP_MAX_CORNERS.
fn wgpu_clip_triangle(a: vec4f, b: vec4f, c: vec4f) -> u32 {
    wgpu_clip_start_ring(a, b, c);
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
    wgpu_clip_ring.cursor = link.next;
    let source = select(slot, WGPU_CLIP_NONE, ((wgpu_clip_ring.made >> slot) & 1u) == 1u);
    return wgpu_clip_finish(wgpu_clip_point_at(slot), source, link.plane, wgpu_clip_ring.inverse_sizes);
}
