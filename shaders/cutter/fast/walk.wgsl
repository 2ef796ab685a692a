// Finds the ring of a piece in `f32`.
//
// Each edge is clipped on its own, after Liang and Barsky, "A new concept and method for line clipping" (1984). The
// answer is the same from either end, so two triangles agree about the edge that they share. A walk then fills each gap
// between surviving edges: it follows one plane's chord until another plane ends it, as gift wrapping does.

// The lines of the planes, with each coefficient moved LENIENT_ULPS toward the inside. That covers the rounding of a
// test, so a point that fails one is truly outside.
var<private> lenient_lines: array<vec3f, WGPU_CLIP_PLANES>;
const LENIENT_ULPS = 3;
// An edge gets this much more leniency, so a chord that reaches an edge always finds that the edge has survived.
const EDGE_SLACK = 0x1p-21f;
// An edge only touches the volume if its survival depends on less than this.
const TOUCH_SLACK = 0x1p-18f;
// Two chords end in the same place if they are this close.
const ARRIVAL_SLACK = 0x1p-20f;

fn moved_inward(line: vec3f, ulps: i32) -> vec3f {
    let bits = bitcast<vec3i>(line);
    return bitcast<vec3f>(bits + sign(bits) * ulps);
}

// Loads the lines of the planes in the mask `planes`. The other planes get lines that keep everything.
fn load_lines(triangle: Triangle, planes: u32) {
    load_planes(triangle.volume);
    for (var i = 0u; i < WGPU_CLIP_PLANES; i++) {
        let line = moved_inward(line_in(triangle, wgpu_clip_planes[i]), LENIENT_ULPS);
        lenient_lines[i] = select(line, vec3f(0), CUTAWAY && ((planes >> i) & 1u) == 0u);
    }
}

// The line of a side, as `side_line` gives it, from the lines that are loaded.
fn line_of(side: u32) -> vec3f {
    var line = vec3f(0);
    for (var i = 0u; i < WGPU_CLIP_PLANES; i++) {
        line = select(line, lenient_lines[i], side == FIRST_PLANE_SIDE + i);
    }
    return moved_inward(line, -LENIENT_ULPS);
}

// The planes that remove most from the start and from the end of a segment.
struct Cutoffs {
    sides: vec2u,
    // The length that each plane removes over the length that it keeps, or -1. Unlike the usual parameter, these odds
    // are as precise near one end as near the other.
    odds: vec2f,
}

const NO_CUTOFFS = Cutoffs(vec2u(NO_SIDE), vec2f(-1));

// The greater of two floats, of which at least one is positive. Comparing bits is cheaper, as no NaN can occur.
fn greater(a: f32, b: f32) -> f32 {
    return bitcast<f32>(max(bitcast<i32>(a), bitcast<i32>(b)));
}

// Updates the cutoffs for plane i, given the distances of the segment's two ends.
fn with_plane(cutoffs: Cutoffs, i: u32, distances: vec2f) -> Cutoffs {
    let lost = greater(-distances.x, -distances.y);
    let kept = greater(greater(distances.x, distances.y), greater(lost, 1.0) * WGPU_CLIP_TINY);
    let odds = vec2f(lost / kept);
    let wins = (distances < vec2f(0)) & (odds > cutoffs.odds);
    return Cutoffs(select(cutoffs.sides, vec2u(FIRST_PLANE_SIDE + i), wins), select(cutoffs.odds, odds, wins));
}

// Whether the cutoffs leave some of their segment, if it is this much longer.
fn leave_something(cutoffs: Cutoffs, slack: f32) -> bool {
    let odds = cutoffs.odds;
    // Odds that have underflowed still remove the end, which may be all that the other plane keeps.
    let least = select(max(min(odds.x, odds.y), 2.0 * WGPU_CLIP_TINY), -1.0, min(odds.x, odds.y) < 0.0);
    return least <= (1.0 + slack) / max(max(odds.x, odds.y), WGPU_CLIP_TINY);
}

fn cutoffs_of(start: vec3f, end: vec3f) -> Cutoffs {
    var cutoffs = NO_CUTOFFS;
    for (var i = 0u; i < WGPU_CLIP_PLANES; i++) {
        cutoffs = with_plane(cutoffs, i, vec2f(dot(start, lenient_lines[i]), dot(end, lenient_lines[i])));
    }
    return cutoffs;
}

// What the planes leave of the three edges.
struct Edges {
    // These two masks have one bit for each edge.
    surviving: u32,
    touching: u32,
    // One byte for each edge: the side that leads into it, and the side that leads out of it.
    cuts: vec2u,
    // One bit for each of those sides.
    used_sides: u32,
}

fn with_edge(edges: Edges, edge: u32, next: u32) -> Edges {
    var cutoffs = NO_CUTOFFS;
    var is_outside = false;
    for (var i = 0u; i < WGPU_CLIP_PLANES; i++) {
        let distances = vec2f(lenient_lines[i][edge], lenient_lines[i][next]);
        cutoffs = with_plane(cutoffs, i, distances);
        is_outside |= all(distances < vec2f(0));
    }
    let survives = !is_outside & leave_something(cutoffs, EDGE_SLACK);
    return Edges(
        edges.surviving | select(0u, 1u << edge, survives),
        edges.touching | select(0u, 1u << edge, survives & !leave_something(cutoffs, -TOUCH_SLACK)),
        edges.cuts | (cutoffs.sides << vec2u(8u * edge)),
        edges.used_sides | select(0u, (1u << cutoffs.sides.x) | (1u << cutoffs.sides.y), survives),
    );
}

fn clip_edges() -> Edges {
    let first = with_edge(Edges(), 0u, 1u);
    if CORNERS < 3u {
        return first;
    }
    return with_edge(with_edge(first, 1u, 2u), 2u, 0u);
}

// Whether every plane keeps a point that was computed from others, and so needs more leniency.
fn is_kept(point: vec3f) -> bool {
    var kept = true;
    for (var i = 0u; i < WGPU_CLIP_PLANES; i++) {
        kept &= dot(point, moved_inward(lenient_lines[i], LENIENT_ULPS)) >= 0.0;
    }
    return kept;
}

// Finds a side of a piece that reaches no edge, or gives NO_SIDE. Such a piece has at least three sides, so the last
// two of the `crossing` planes need not be tried.
fn find_inner_side(crossing: u32) -> u32 {
    var found = NO_SIDE;
    for (var left = crossing; found == NO_SIDE && countOneBits(left) > 2u; left &= left - 1u) {
        let side = FIRST_PLANE_SIDE + firstTrailingBit(left);
        let line = line_of(side);
        let start = normalized(chord_point(line, true));
        let end = normalized(chord_point(line, false));
        let cutoffs = cutoffs_of(start, end);
        if leave_something(cutoffs, 0.0) {
            // The ring's first corner is found from the start of this chord, which is not in the piece. A plane that is
            // nearly the same as this one can put that corner before the piece begins, and then another side must
            // serve.
            found = select(NO_SIDE, side, is_kept(exit_point(start, end, line_of(cutoffs.sides.y))));
        }
    }
    return found;
}

fn is_clearly_outside(point: vec3f, line: vec3f) -> bool {
    return dot(point, line) < -ARRIVAL_SLACK * dot(point, abs(line));
}

struct Walk {
    ring: Ring,
    // One bit for each side that is in the ring, or that an edge will put there. No side is added twice.
    used_sides: u32,
    spacing: Spacing,
}

// Adds the sides that come after plane `sides.x`, up to plane `sides.y`. If those are the same, it goes all the way
// round.
//
// As the walk turns, the ends of its chords move on round the triangle's border. It stops when they reach the end of
// the last plane's chord, even if the plane that takes them there is another that is nearly the same.
fn with_sides_after(before: Walk, sides: vec2u, start: vec3f, first_line: vec3f, last_line: vec3f) -> Walk {
    let is_closed = sides.x == sides.y;
    var walk = before;
    var point = start;
    var line = first_line;
    var was_short_of_last = false;
    // This stands outside the loop because naga's GLSL writer cannot use the body's values in `continuing`.
    var stops = false;
    loop {
        let end = normalized(chord_point(line, false));
        let is_short_of_last = is_clearly_outside(end, last_line);
        let is_on_last_edge = all(chord_edge(line, false) == chord_edge(last_line, false));
        let has_arrived = !is_short_of_last & select(is_on_last_edge, was_short_of_last, is_closed);
        let exit = cutoffs_of(point, end).sides.y;
        stops = has_arrived | (((walk.used_sides >> exit) & 1u) == 1u);
        let next = select(exit, sides.y, stops);
        line = line_of(next);
        point = exit_point(point, end, line);
        // A closed walk can come back to its start without meeting the last plane, whose side then has no length.
        var has_length = true;
        if is_closed && stops && (has_arrived || exit != next) {
            has_length = !has_arrived && is_kept(point);
        }
        walk.ring = with_side(walk.ring, next, has_length);
        walk.used_sides |= 1u << next;
        if has_length {
            walk.spacing = with_corner(walk.spacing, point);
        }
        was_short_of_last = is_short_of_last;
        continuing {
            break if stops;
        }
    }
    return walk;
}

// Lists the sides of a triangle's piece. Some may have no length.
fn walk_round(edges: Edges, crossing: u32) -> Walk {
    // A piece that reaches no edge is walked as if a fourth edge led out of its first side and into it again.
    const INNER = 3u;
    var inner_side = NO_SIDE;
    if WGPU_CLIP_PLANES > 1u {
        inner_side = find_inner_side(select(0u, crossing, edges.surviving == 0u));
    }
    let starts = edges.surviving | (u32(inner_side != NO_SIDE) << INNER);
    let cuts = edges.cuts | vec2u(inner_side << (8u * INNER));
    var walk = Walk(Ring(), edges.used_sides | (1u << inner_side) | (1u << NO_SIDE), NO_CORNERS);
    for (var left = starts; left != 0u; left &= left - 1u) {
        let edge = firstTrailingBit(left);
        let next_edge = following(starts, edge);
        // The planes that lead out of this edge and into the next.
        let sides = (cuts.yx >> (8u * vec2u(edge, next_edge))) & vec2u(NO_SIDE);
        let first_line = line_of(sides.x);
        let last_line = line_of(sides.y);
        let start = select(normalized(chord_point(first_line, true)), source_weights(next_edge), sides.x == NO_SIDE);
        if edge != INNER {
            walk.ring = with_side(walk.ring, edge, true);
            walk.spacing = with_corner(walk.spacing, start);
        }
        if sides.x != NO_SIDE && edge != INNER {
            walk.ring = with_side(walk.ring, sides.x, true);
        }
        if WGPU_CLIP_PLANES > 1u && (sides.x != sides.y || edge == INNER) {
            walk = with_sides_after(walk, sides, start, first_line, last_line);
        }
        if sides.y != NO_SIDE && edge != INNER {
            walk.spacing = with_corner(walk.spacing, normalized(chord_point(last_line, false)));
        }
    }
    return walk;
}

// The sides of what is left of a line or a point: out along the first edge, and back along the last.
fn segment_ring(edges: Edges) -> Ring {
    var ring = Ring();
    if edges.surviving != 0u {
        let exit = select(edges.cuts.y, 1u, edges.cuts.y == NO_SIDE);
        ring = with_side(with_side(with_side(ring, 0u, CORNERS > 1u), exit, false), 2u, CORNERS > 1u);
        if edges.cuts.x != NO_SIDE {
            ring = with_side(ring, edges.cuts.x, false);
        }
    }
    return ring;
}
