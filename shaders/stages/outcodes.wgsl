// Computes each vertex's outcode once, for all the primitives that share it.

// An invocation takes several vertices, so that it loads the planes once for all. They are a workgroup apart, so that
// neighbouring invocations read neighbouring vertices.
const VERTICES_EACH = 8u;

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    load_planes(0u);
    let first = (thread_index(id) / GROUP_SIZE) * (GROUP_SIZE * VERTICES_EACH) + id.x % GROUP_SIZE;
    let end = min(first + GROUP_SIZE * VERTICES_EACH, params.vertex_count);
    for (var vertex = first; vertex < end; vertex += GROUP_SIZE) {
        work[params.outcodes_at + vertex] = outcode_of(load_position(vertex));
    }
}
