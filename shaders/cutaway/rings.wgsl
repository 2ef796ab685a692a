// What the cutters for a cutaway share. Each fills in two rings, and calls `list_piece`.
//
// The volume's own planes leave the *outer* ring. The cutaway's planes go on to leave the *inner* one, which is what an
// ordinary clip would keep. The result lies between the two, and has no other corners.
//
// A corner's *name* is its place in the outer ring, or from INNER_NAMES on if only the inner ring has it.
//
// The rings and the lists are private variables. FXC cannot store to an array in a struct at a variable index, so no
// struct could hand them on.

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
    // One bit for each outer corner that can be that edge's apex: see `walk.wgsl`.
    // From bit LOOSE_SHIFT, the same with more tolerance.
    apexes: u32,
}

const LOOSE_SHIFT = 16u;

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

// What is outside a volume has to include what is behind it. An inverted volume has its cutaway in row 0.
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
