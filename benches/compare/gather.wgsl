// The floor of a per-triangle pass: read three indices and three positions, and write three indices.

struct Vertex {
    position: vec4f,
    value: vec4f,
}

override INDEXED: bool;
override TRIANGLE_COUNT: u32;

@group(0) @binding(0) var<storage, read> vertices: array<Vertex>;
@group(0) @binding(1) var<storage, read> indices: array<u32>;
@group(0) @binding(2) var<storage, read_write> output: array<u32>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= TRIANGLE_COUNT {
        return;
    }
    var corners = 3u * id.x + vec3u(0, 1, 2);
    if INDEXED {
        corners = vec3u(indices[corners.x], indices[corners.y], indices[corners.z]);
    }
    // The result depends on the positions, so that their loads cannot be left out.
    let sum = vertices[corners.x].position + vertices[corners.y].position + vertices[corners.z].position;
    corners = select(corners, vec3u(0), dot(sum, vec4f(1)) > 1e30);
    output[3u * id.x] = corners.x;
    output[3u * id.x + 1u] = corners.y;
    output[3u * id.x + 2u] = corners.z;
}
