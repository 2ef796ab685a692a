// A BVH over the triangles, in screen space. Its shape is fixed, and its boxes are refitted for each view.
//
// The root is node 1, and the children of node n are 4n to 4n + 3. The leaves are the triangles, in order. Each level
// is padded with empty boxes to a multiple of four.

// A rectangle on the screen, and the least `screen_depth` of what is in it.
struct Box {
    min_x: f32,
    min_y: f32,
    max_x: f32,
    max_y: f32,
    depth: f32,
}

const VAST = 1e30f;
const EMPTY = Box(VAST, VAST, -VAST, -VAST, VAST);

// A measure of depth that grows with z, and is linear along a line on the screen.
fn screen_depth(z: f32) -> f32 {
    return select(z, -1.0 / max(z, params.near), params.perspective == 1.0);
}

// The levels are stored one after the other. `first` is the first node of this one's level.
fn place_of(node: u32, first: u32) -> u32 {
    // The levels before it have 1 + 4 + 16... nodes.
    return node - first + (0x55555555u & (first - 1u));
}

// How many nodes of a level have a triangle under them.
fn count_on_level(first: u32) -> u32 {
    let leaves_under_each = params.first_leaf / first;
    return (params.triangle_count + leaves_under_each - 1u) / leaves_under_each;
}

// The number of nodes on a level, including the empty ones that pad it.
fn stored_on_level(first: u32) -> u32 {
    return min((count_on_level(first) + 3u) & ~3u, first);
}

fn joined(a: Box, b: Box) -> Box {
    return Box(
        min(a.min_x, b.min_x),
        min(a.min_y, b.min_y),
        max(a.max_x, b.max_x),
        max(a.max_y, b.max_y),
        min(a.depth, b.depth),
    );
}
