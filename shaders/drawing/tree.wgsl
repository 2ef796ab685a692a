// A tree of boxes over the triangles. Its shape is fixed, and its boxes are found anew for each view.
//
// The root is node 1, and the children of node n are 4n to 4n + 3. The leaves are the triangles, in order.

// A rectangle on the screen, and the least depth of what is in it.
struct Box {
    least_x: f32,
    least_y: f32,
    most_x: f32,
    most_y: f32,
    depth: f32,
}

const VAST = 1e30f;
const EMPTY = Box(VAST, VAST, -VAST, -VAST, VAST);

fn first_of_level(node: u32) -> u32 {
    return 1u << firstLeadingBit(node);
}

// The levels are stored one after the other.
fn place_of(node: u32) -> u32 {
    let first = first_of_level(node);
    return node - first + (0x55555555u & (first - 1u));
}

// Whether any triangle is under a node. Those that have none have no box either.
fn exists(node: u32) -> bool {
    let first_under = node << (firstLeadingBit(params.first_leaf) - firstLeadingBit(node));
    return first_under < params.first_leaf + params.triangle_count;
}

fn joined(a: Box, b: Box) -> Box {
    return Box(min(a.least_x, b.least_x), min(a.least_y, b.least_y), max(a.most_x, b.most_x), max(a.most_y, b.most_y), min(a.depth, b.depth));
}
