// The counters of a recording. They start at zero.

// The arguments of the draw come first.
const VERTEX_COUNT = 0u;
const INSTANCE_COUNT = 1u;
const SEGMENT_COUNT = 4u;
const UNSETTLED_COUNT = 5u;

// `selected` has two words that start at zero, a list that can hold all edges, and an output offset for each edge.
const SELECTED_COUNT = 0u;
const IS_SECOND_TRACE = 1u;
const SELECTED_EDGES = 2u;

fn first_place_at(edge: u32) -> u32 {
    return SELECTED_EDGES + params.edge_count + edge;
}

// The prefix sum counts the segments of each edge, and then those of each 16 edges, each 256, and so on.
const SUM_LEVELS = 5u;
const SUM_SHIFT = 4u;

fn sums_on(level: u32) -> u32 {
    return (params.edge_count >> (SUM_SHIFT * level)) + 1u;
}

// A segment whose place in the output is not known yet.
struct Found {
    edge: u32,
    // The segment's number along its edge, and in the low byte its flags.
    tag: u32,
    start: f32,
    end: f32,
}

const NUMBER_SHIFT = 8u;

fn point_on(edge: u32, share: f32) -> vec3f {
    let start = world_position(edges[edge].ends[0]);
    let end = world_position(edges[edge].ends[1]);
    return select(start + share * (end - start), end, share == 1.0);
}
