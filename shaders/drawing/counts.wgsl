// The counters of a recording. They start at zero.

// First come the arguments of the draw.
const VERTEX_COUNT = 0u;
const INSTANCE_COUNT = 1u;
const SEGMENT_COUNT = 4u;
const UNSETTLED_COUNT = 5u;

// The words of `chosen`: two that start at zero, room for a list of all edges, and a place for each edge.
const CHOSEN_COUNT = 0u;
const IS_SECOND_TRACE = 1u;
const CHOSEN_EDGES = 2u;

fn first_place_at(edge: u32) -> u32 {
    return CHOSEN_EDGES + params.edge_count + edge;
}

// The segments of each edge are counted, and then those of each 16 edges, each 256, and so on.
const SUM_LEVELS = 5u;
const SUM_SHIFT = 4u;

fn sums_on(level: u32) -> u32 {
    return (params.edge_count >> (SUM_SHIFT * level)) + 1u;
}

// A segment, before it has its place.
struct Found {
    edge: u32,
    // Its number along the edge, and in the low byte its flags.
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
