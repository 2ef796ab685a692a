// Lists what a cutaway leaves of a primitive. A cutter fills in two rings, and calls `list_piece`.
//
// The volume's own planes leave the *outer* ring. The cutaway's planes go on to leave the *inner* one, which is what an
// ordinary clip would keep. The result lies between the two, and has no other corners. One walk round both rings
// makes it: each outer edge gets a triangle to an inner corner, and each inner edge one to an outer corner, its *apex*.
//
// A corner's *name* is its place in the outer ring, or from INNER_NAMES on if only the inner ring has it.

const INNER_NAMES = WGPU_CLIP_MAX_CORNERS;
const NAME_COUNT = 2u * WGPU_CLIP_MAX_CORNERS;
// An inner edge runs along the plane in some row, or along the outer edge that is this much less.
const ALONG = 14u;

struct Place {
    name: u32,
    // One bit for each outer edge that it is on.
    on_edges: u32,
}

struct InnerCorner {
    place: Place,
    // What the edge to the next corner runs along.
    onward: u32,
    // One bit for each outer corner that can be the apex of that edge. From bit 16, the same with more tolerance.
    apexes: u32,
}

var<private> own_cutaway_rows: u32;
var<private> outer_count: u32;
// The row of each outer edge's plane, or WGPU_CLIP_NONE.
var<private> outer_rows: array<u32, WGPU_CLIP_MAX_CORNERS>;
var<private> inner_count: u32;
var<private> inners: array<InnerCorner, WGPU_CLIP_MAX_CORNERS>;

// A byte for each corner of a primitive or cut, and then its edge flags or its row. They have names at first, and then
// the numbers of vertices.
var<private> listed_primitives: array<u32, WGPU_CLIP_MAX_CORNERS>;
var<private> listed_cuts: array<u32, NAME_COUNT>;
// The name of each vertex. Those that only cuts use come last.
var<private> listed_names: array<u32, NAME_COUNT>;
var<private> primitive_count: u32;
var<private> cut_count: u32;
var<private> name_count: u32;
var<private> vertex_count: u32;

fn is_cutaway_row(row: u32) -> bool {
    return ((own_cutaway_rows >> row) & 1u) == 1u;
}

// What is outside a volume has to include what is behind it.
fn needs_positive_w() -> bool {
    return PROJECTS || (own_cutaway_rows & 1u) == 0u;
}

fn listed_sizes() -> vec3u {
    return vec3u(select(vec2u(0), vec2u(primitive_count, vertex_count), SURFACES), cut_count);
}

fn following(k: u32, count: u32) -> u32 {
    return select(k + 1u, 0u, k + 1u >= count);
}

fn outer_place(corner: u32) -> Place {
    return Place(corner, (1u << corner) | (1u << (select(corner, outer_count, corner == 0u) - 1u)));
}

fn pack_bytes(bytes: vec4u) -> u32 {
    return dot(bytes << vec4u(0, 8, 16, 24), vec4u(1));
}

fn unpack_bytes(word: u32) -> vec4u {
    return (vec4u(word) >> vec4u(0, 8, 16, 24)) & vec4u(255);
}

fn list_primitive(names: vec3u, edges: u32) {
    listed_primitives[min(primitive_count, WGPU_CLIP_MAX_CORNERS - 1u)] = pack_bytes(vec4u(names, edges));
    primitive_count = min(primitive_count + 1u, WGPU_CLIP_MAX_CORNERS);
}

// `is_inner` is whether the side from `a` to `b` is an inner edge.
fn list_triangle(a: Place, b: Place, c: Place, is_inner: bool) {
    var edges = 0u;
    if TAGS {
        var cut_edges = 0u;
        for (var edge = 0u; edge < outer_count; edge++) {
            cut_edges |= u32(outer_rows[edge] != WGPU_CLIP_NONE) << edge;
        }
        let along = vec3u(a.on_edges, b.on_edges, c.on_edges) & vec3u(b.on_edges, c.on_edges, a.on_edges);
        let is_cut = ((along & vec3u(cut_edges)) != vec3u(0)) | vec3(is_inner, false, false);
        edges = dot(select(select(vec3u(0), ORIGINAL_SIDES, along != vec3u(0)), CUT_SIDES, is_cut), vec3u(1));
    }
    list_primitive(vec3u(a.name, b.name, c.name), edges);
}

// Goes once round from an inner corner and an outer one. Returns whether each inner edge found an apex among its
// `apexes` from bit `shift`. Even if not, the triangles have the right border.
fn walk(first: u32, start: u32, touched: u32, shift: u32) -> bool {
    primitive_count = 0u;
    var fits = true;
    var at = first;
    var corner = start;
    var unpassed = bits_below(outer_count);
    var edges_left = select(inner_count, 0u, inner_count == 1u);
    while edges_left != 0u || unpassed != 0u {
        let here = inners[at];
        let along = select(0u, 1u << (here.onward - ALONG), here.onward >= ALONG);
        let edge = 1u << corner;
        let is_apex = ((here.apexes >> shift) & edge) != 0u;
        // An outer edge that an inner corner is on is passed at that corner, and needs no triangle.
        let is_touched = (touched & edge) != 0u;
        let seeks = select(!is_apex && !is_touched, edge != along, along != 0u);
        let passes = unpassed != 0u && (edges_left == 0u || seeks || (here.place.on_edges & unpassed & ~along) != 0u);

        var ends = array(outer_place(corner), outer_place(following(corner, outer_count)), here.place);
        if passes {
            unpassed &= ~edge;
            corner = following(corner, outer_count);
        } else {
            at = following(at, inner_count);
            ends = array(inners[at].place, here.place, ends[0]);
            fits &= is_apex || along != 0u;
            edges_left--;
        }
        if select(along == 0u, !is_touched, passes) {
            list_triangle(ends[0], ends[1], ends[2], !passes);
        }
    }
    return fits;
}

// Where the rings touch, that settles the start. Otherwise each is tried, until the apexes go round just once.
fn list_between() {
    var first = 0u;
    var touched = 0u;
    for (var k = 0u; k < inner_count; k++) {
        first = select(first, k, touched == 0u);
        touched |= inners[k].place.on_edges;
    }
    let own = inners[first].place.on_edges;
    let after_own = (own << 1u) | (own >> (outer_count - 1u));
    let start_count = select(1u, outer_count, touched == 0u);
    var start = select(firstTrailingBit(own & ~after_own), 0u, (own & ~after_own) == 0u);
    var fits = false;
    for (var attempt = 0u; attempt < 2u * start_count && !fits; attempt++) {
        fits = walk(first, start, touched, select(0u, 16u, attempt >= start_count));
        start = select(start, following(start, outer_count), touched == 0u);
    }
}

fn list_triangles() {
    // Where an edge of the cutaway lies in the face, it leaves a slit. An end of that within the face is not needed.
    if inner_count == 2u && min(inners[0].place.on_edges, inners[1].place.on_edges) == 0u {
        inners[0] = inners[u32(inners[0].place.on_edges == 0u)];
        inner_count = 1u;
    }
    // If the cutaway only touches an edge, that still has to be split to match the neighbour's.
    var is_changed = inner_count >= 3u;
    for (var k = 0u; k < inner_count; k++) {
        is_changed |= inners[k].place.name >= INNER_NAMES && inners[k].place.on_edges != 0u;
    }
    if is_changed && outer_count >= 3u {
        list_between();
    } else {
        for (var k = 2u; k < outer_count; k++) {
            list_triangle(outer_place(0u), outer_place(k - 1u), outer_place(k), false);
        }
    }
}

// The same for a line or a point.
fn list_ends() {
    let is_removed = inner_count == CORNERS;
    let ends = select(vec2u(CORNERS - 1u), vec2u(inners[0].place.name, inners[CORNERS - 1u].place.name), is_removed);
    if outer_count == CORNERS && (!is_removed || ends.x != 0u) {
        list_primitive(vec3u(0, ends.xx), ALL_ORIGINAL);
    }
    if outer_count == CORNERS && ends.y != CORNERS - 1u {
        list_primitive(vec3u(ends.y, 1, 1), ALL_ORIGINAL);
    }
}

fn list_cut(start: u32, end: u32, row: u32) {
    if start != end && row < ALONG {
        listed_cuts[cut_count] = pack_bytes(vec4u(start, end, end, row));
        cut_count++;
    }
}

// The inner edges in reverse, and what the inner ring leaves of the outer ones.
fn list_cuts() {
    for (var k = 0u; k < inner_count; k++) {
        list_cut(inners[following(k, inner_count)].place.name, inners[k].place.name, inners[k].onward);
    }
    for (var edge = 0u; edge < outer_count; edge++) {
        let end = following(edge, outer_count);
        var gap = vec2u(end);
        var is_found = false;
        for (var k = 0u; k < inner_count; k++) {
            if ((inners[k].place.on_edges >> edge) & 1u) == 1u {
                let is_first = inners[k].onward == ALONG + edge;
                gap = select(gap, vec2u(inners[k].place.name), vec2(is_first, !is_first) | vec2(!is_found));
                is_found = true;
            }
        }
        list_cut(edge, gap.x, outer_rows[edge]);
        list_cut(gap.y, end, outer_rows[edge]);
    }
}

// Vertices are numbered as they are first used, so that n primitives need no more than n times CORNERS of them.
fn with_numbers(word: u32) -> u32 {
    var bytes = unpack_bytes(word).wxyz;
    for (var k = 0u; k < rolled(3u); k++) {
        var number = 0u;
        while number < name_count && listed_names[number] != bytes.y {
            number++;
        }
        listed_names[number] = bytes.y;
        name_count = max(name_count, number + 1u);
        bytes = vec4u(bytes.xzw, number);
    }
    return pack_bytes(bytes.yzwx);
}

// `is_inside` is whether the volume's own planes leave all of it.
fn list_piece(source: Source, is_inside: bool, is_outside_one_plane: bool) -> Piece {
    inner_count = select(inner_count, 0u, own_cutaway_rows == 0u || outer_count == 0u);
    primitive_count = 0u;
    cut_count = 0u;
    name_count = 0u;
    if OUTLINES {
        list_cuts();
    }
    if CORNERS == 3u {
        list_triangles();
    } else {
        list_ends();
    }
    let as_it_was = pack_bytes(vec4u(min(vec3u(0, 1, 2), vec3u(CORNERS - 1u)), 0));
    let is_whole = is_inside && primitive_count == 1u && (listed_primitives[0] & 0xffffffu) == as_it_was;

    for (var k = 0u; k < primitive_count; k++) {
        listed_primitives[k] = with_numbers(listed_primitives[k]);
    }
    vertex_count = name_count;
    for (var k = 0u; k < cut_count; k++) {
        listed_cuts[k] = with_numbers(listed_cuts[k]);
    }
    if CORNERS == 3u && !is_whole && repeats_a_corner(as_floats(load_positions(source))) {
        return Piece(0u, 0u, REJECTED, is_outside_one_plane);
    }
    return Piece(name_count, 0u, fate_of(primitive_count != 0u, is_whole), is_outside_one_plane);
}
