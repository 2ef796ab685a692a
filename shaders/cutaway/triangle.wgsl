// Cuts a triangle round a cutaway. Each step is one of an ordinary clip, so new vertices get the same bits as there.

// By name. Only an outer corner can be one of the source's.
var<private> points: array<WgpuClipPoint, NAME_COUNT>;
var<private> outer_sources: array<u32, WGPU_CLIP_MAX_CORNERS>;
// For each slot of the ring. Its name is WGPU_CLIP_NONE if a plane of this ring made it.
var<private> slot_places: array<Place, WGPU_CLIP_MAX_CORNERS>;
var<private> next_vertex: u32;

fn round_count() -> u32 {
    return wgpu_clip_ring.rounds;
}

// The bit of the outer edge that a link runs along.
fn edge_of(link: WgpuClipLink) -> u32 {
    return select(0u, 1u << (link.plane - ALONG), link.plane >= ALONG);
}

// A new corner is on the outer edges that its two links run along.
fn place_new_corners() {
    var slot = wgpu_clip_ring.cursor;
    var before = 0u;
    for (var step = 0u; step <= countOneBits(wgpu_clip_ring.live); step++) {
        let link = wgpu_clip_link_at(slot);
        if step != 0u && ((wgpu_clip_ring.made >> slot) & 1u) == 1u {
            slot_places[slot] = Place(WGPU_CLIP_NONE, before | edge_of(link));
        }
        before = edge_of(link);
        slot = link.next;
    }
}

fn cut_by_rows(rows: u32, room: u32) {
    var sides = wgpu_clip_ring_sides() & vec2u(rows);
    while sides.x != 0u && sides.y == 0u {
        wgpu_clip_ring.made = 0u;
        wgpu_clip_cut_run(firstTrailingBit(sides.x), room);
        wgpu_clip_ring.rounds++;
        place_new_corners();
        sides = wgpu_clip_ring_sides() & vec2u(rows);
    }
    wgpu_clip_ring.live = select(wgpu_clip_ring.live, 0u, sides.y != 0u);
}

// Copies the ring out. The outer one then has its edges and corners labelled, to be known again in the inner one.
fn take_ring(is_inner: bool) {
    let count = countOneBits(wgpu_clip_ring.live);
    outer_count = select(count, outer_count, is_inner);
    inner_count = count;
    var slot = wgpu_clip_ring.cursor;
    var is_ahead = true;
    for (var k = 0u; k < count; k++) {
        let link = wgpu_clip_link_at(slot);
        let place = slot_places[slot];
        let point = wgpu_clip_point_at(slot);
        points[select(k, INNER_NAMES + k, is_inner)] = point;
        if is_inner {
            let name = select(place.name, INNER_NAMES + k, place.name == WGPU_CLIP_NONE);
            inners[k] = InnerCorner(Place(name, place.on_edges), link.plane, 0u);
        } else {
            outer_sources[k] = place.name;
            outer_rows[k] = link.plane;
            slot_places[slot] = outer_place(k);
            wgpu_clip_set_link(slot, WgpuClipLink(link.next, ALONG + k));
            is_ahead &= wgpu_clip_is_ahead(point.position);
        }
        slot = link.next;
    }
    outer_count = select(outer_count, 0u, needs_positive_w() && !is_ahead);
}

// Where a corner is in the source triangle.
fn flat_point(name: u32) -> vec2f {
    return points[name].payload.yz * wgpu_clip_ring.inverse_sizes.yz;
}

// An apex is outside its edge's plane. Where that plane grazes the triangle, rounding has drawn the edge, and only
// the corners' weights can tell its sides.
fn find_apexes(k: u32) -> u32 {
    const NOISE = 0x1p-21f;
    let start = flat_point(INNER_NAMES + k);
    let along = flat_point(INNER_NAMES + following(k, inner_count)) - start;
    var outside = 0u;
    var fair = 0u;
    for (var corner = 0u; corner < outer_count; corner++) {
        let across = flat_point(corner) - start;
        let doubt = NOISE * dot(abs(along) + abs(across), vec2f(1));
        fair |= u32(along.x * across.y - along.y * across.x <= doubt) << corner;
        outside |= ((points[corner].sides >> inners[k].onward) & 1u) << corner;
    }
    return (outside & fair) | (fair << LOOSE_SHIFT);
}

fn cut_piece(source: Source) -> Piece {
    let positions = as_floats(load_positions(source));
    own_cutaway_rows = cutaway_rows(source.volume);
    wgpu_clip_start_ring(positions[0], positions[1], positions[2]);
    wgpu_clip_ring.live = 7u;
    wgpu_clip_ring.rounds = 0u;
    slot_places[0].name = 0u;
    slot_places[1].name = 1u;
    slot_places[2].name = 2u;
    let room = wgpu_clip_room();
    let sides = wgpu_clip_ring_sides() & vec2u(PLANE_BITS & ~own_cutaway_rows);
    for (var ring = 0u; ring < rolled(2u); ring++) {
        cut_by_rows(select(PLANE_BITS & ~own_cutaway_rows, own_cutaway_rows, ring == 1u), room);
        take_ring(ring == 1u);
    }
    for (var k = 0u; k < inner_count; k++) {
        inners[k] = InnerCorner(inners[k].place, inners[k].onward, find_apexes(k));
    }
    return list_piece(source, sides.x == 0u, sides.y != 0u);
}

fn next_corner() -> WgpuClipCorner {
    let name = listed_names[next_vertex];
    next_vertex = following(next_vertex, name_count);
    let is_outer = name < INNER_NAMES;
    let source = select(WGPU_CLIP_NONE, outer_sources[min(name, INNER_NAMES - 1u)], is_outer);
    // An outer corner must not be moved onto the cutaway's planes.
    let planes = wgpu_clip_planes;
    for (var i = 0u; i < WGPU_CLIP_PLANES; i++) {
        wgpu_clip_planes[i] = select(planes[i], vec4f(0), is_outer && is_cutaway_row(i));
    }
    let corner = wgpu_clip_finish(points[name], source, WGPU_CLIP_NONE, wgpu_clip_ring.inverse_sizes);
    wgpu_clip_planes = planes;
    return corner;
}
