// Computes each vertex's outcode once, for all the primitives that share it.

// An invocation takes several vertices, so that it loads the planes once for all. They are a workgroup apart, so that
// neighbouring invocations read neighbouring vertices.
const VERTICES_EACH = 8u;

fn run(index: u32) {
    load_planes(0u);
    let first = (index / GROUP_SIZE) * (GROUP_SIZE * VERTICES_EACH) + index % GROUP_SIZE;
    let end = min(first + GROUP_SIZE * VERTICES_EACH, params.vertex_count);
    for (var vertex = first; vertex < end; vertex += GROUP_SIZE) {
        work[params.outcodes_at + vertex] = outcode_of(load_position(vertex));
    }
}
