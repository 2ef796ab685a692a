// Cuts a triangle by one plane, as a section does. That needs no ring, and gives the bits that a ring would.
//
// One corner, the *lone* one, is on its own side of the plane. With the corners named lone, ahead and
// behind in the triangle's winding, the plane crosses the two edges that meet at the lone corner.

// What a corner of the piece is: a source corner from 0 to 2, or one of these.
const EXIT = 3u;
const ENTRY = 4u;
// A corner of the piece is packed as that number, with this bit if its edge to the next is on the plane.
const ALONG_PLANE = 8u;
const CORNER_BITS = 4u;
const CORNER_MASK = (1u << CORNER_BITS) - 1u;

struct Section {
    sources: mat3x4f,
    inverse_sizes: vec3f,
    exit: WgpuClipPoint,
    entry: WgpuClipPoint,
    // The corners, with the one that `next_corner` returns in the lowest bits.
    corners: u32,
    count: u32,
}

var<private> section: Section;

fn source_position(k: u32) -> vec4f {
    return select(select(section.sources[0], section.sources[1], k == 1u), section.sources[2], k == 2u);
}

// Takes a payload from the two ends of an edge to the three corners.
fn spread(payload: vec4f, kept: u32, lost: u32) -> vec4f {
    let corners = vec4u(0, 1, 2, 3);
    return select(select(vec4f(0), vec4f(payload.y), corners == vec4u(lost)), vec4f(payload.x), corners == vec4u(kept));
}

fn after(k: u32) -> u32 {
    return select(k + 1u, 0u, k == 2u);
}

fn add_corner(corner: u32, is_there: bool) {
    section.corners |= select(0u, corner << (CORNER_BITS * section.count), is_there);
    section.count += u32(is_there);
}

fn step_round() {
    let last_place = CORNER_BITS * max(section.count, 1u) - CORNER_BITS;
    section.corners = (section.corners >> CORNER_BITS) | ((section.corners & CORNER_MASK) << last_place);
}

// `outside` has a bit for each of one or two corners.
fn cut_corners(outside: u32) {
    let loses_two = (outside & (outside - 1u)) != 0u;
    let lone = select(outside, outside ^ 7u, loses_two) >> 1u;
    let ahead = after(lone);
    let behind = after(ahead);
    let kept_ends = select(vec2u(behind, ahead), vec2u(lone), loses_two);
    let lost_ends = select(vec2u(lone), vec2u(ahead, behind), loses_two);

    // A shared edge is an exit for one triangle and an entry for the other, so both go through one call.
    var has_exit = false;
    var has_entry = false;
    for (var end = 0u; end < rolled(2u); end++) {
        let kept = wgpu_clip_source_point(source_position(select(kept_ends.x, kept_ends.y, end == 1u)), 0u);
        let lost = wgpu_clip_source_point(source_position(select(lost_ends.x, lost_ends.y, end == 1u)), 1u);
        section.exit = section.entry;
        has_exit = has_entry;
        section.entry = wgpu_clip_crossing(kept, lost, 0u);
        has_entry = !wgpu_clip_is_tie(kept, section.entry, 0u);
    }
    section.exit.payload = spread(section.exit.payload, kept_ends.x, lost_ends.x);
    section.entry.payload = spread(section.entry.payload, kept_ends.y, lost_ends.y);
    let merges = has_exit && has_entry && all(section.exit.position == section.entry.position);

    // The edge along the plane starts at the exit, or at the corner before if that is on the plane.
    add_corner(ENTRY, has_entry && !merges);
    add_corner(ahead, !loses_two);
    add_corner(kept_ends.x | select(ALONG_PLANE, 0u, has_exit), true);
    add_corner(EXIT | select(ALONG_PLANE, 0u, merges), has_exit);

    // A ring starts at corner 0 if that is kept. Otherwise it starts at the entry, or else before the cut.
    var steps = select(section.count - 1u, 0u, has_entry && !merges);
    if (outside & 1u) == 0u {
        steps = u32(has_entry && !merges) + u32(!loses_two && behind == 0u);
    }
    let all_corners = section.corners | (section.corners << (CORNER_BITS * section.count));
    section.corners = (all_corners >> (CORNER_BITS * steps)) & bits_below(CORNER_BITS * section.count);
}

fn cut_piece(source: Source) -> Piece {
    let positions = as_floats(load_positions(source));
    let sides = vec3u(wgpu_clip_sides(positions[0]), wgpu_clip_sides(positions[1]), wgpu_clip_sides(positions[2]));
    let outside = dot(sides & vec3u(OUTSIDE), vec3u(1, 2, 4));
    section = Section(positions, vec3f(0), WgpuClipPoint(), WgpuClipPoint(), 0u, 0u);
    if outside == 0u {
        add_corner(0u, true);
        add_corner(1u, true);
        add_corner(2u, true);
    } else if outside != 7u && !repeats_a_corner(positions) {
        cut_corners(outside);
    }

    section.inverse_sizes = wgpu_clip_inverse_sizes(positions[0], positions[1], positions[2]);

    var cut_edges = 0u;
    var is_ahead = true;
    for (var k = 0u; k < WGPU_CLIP_MAX_CORNERS; k++) {
        let corner = (section.corners >> (CORNER_BITS * k)) & CORNER_MASK;
        cut_edges |= (corner / ALONG_PLANE) << k;
        is_ahead &= k >= section.count || wgpu_clip_is_ahead(point_of(corner % ALONG_PLANE).position);
    }
    if !is_ahead {
        return Piece(0u, 0u, REJECTED, false);
    }
    let only_touches = outside != 0u && ((sides.x | sides.y | sides.z) >> INSIDE_SHIFT) == 0u;
    return Piece(section.count, cut_edges, fate_of(section.count >= 3u && !only_touches, outside == 0u), outside == 7u);
}

// A source corner is copied, so it needs no weights.
fn point_of(corner: u32) -> WgpuClipPoint {
    let own = source_position(corner);
    let made = select(section.exit.position, section.entry.position, corner == ENTRY);
    let payload = select(section.exit.payload, section.entry.payload, corner == ENTRY);
    return WgpuClipPoint(select(own, made, corner >= EXIT), payload, 0u);
}

fn next_corner() -> WgpuClipCorner {
    let corner = section.corners % ALONG_PLANE;
    let edge_plane = select(WGPU_CLIP_NONE, 0u, (section.corners & ALONG_PLANE) != 0u);
    step_round();
    let source = select(corner, WGPU_CLIP_NONE, corner >= EXIT);
    return wgpu_clip_finish(point_of(corner), source, edge_plane, section.inverse_sizes);
}

fn round_count() -> u32 {
    return 1u;
}
