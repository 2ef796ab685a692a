// Runs the exported functions on one triangle, and on its first edge, in each invocation.

struct Outcome {
    corners: array<vec4f, 17>,
    weights: array<vec4f, 17>,
    segment: array<vec4f, 2>,
    // The corner count, whether the segment is visible, the first corner's outcode, and the sign of the facing.
    summary: vec4f,
}

@group(0) @binding(0) var<storage, read> triangles: array<array<vec4f, 3>>;
@group(0) @binding(1) var<storage, read_write> outcomes: array<Outcome>;

@compute @workgroup_size(1)
fn main(@builtin(global_invocation_id) id: vec3u) {
    set_planes();
    let a = triangles[id.x][0];
    let b = triangles[id.x][1];
    let c = triangles[id.x][2];
    let count = wgpu_clip_triangle(a, b, c);
    for (var k = 0u; k < count; k++) {
        let corner = wgpu_clip_next();
        outcomes[id.x].corners[k] = corner.position;
        outcomes[id.x].weights[k] = vec4f(corner.weights, 0);
    }
    let segment = wgpu_clip_segment(a, b);
    outcomes[id.x].segment = array(segment.start.position, segment.end.position);
    outcomes[id.x].summary = vec4f(
        f32(count),
        f32(segment.visible),
        f32(wgpu_clip_outcode(a)),
        sign(wgpu_clip_facing(a, b, c)),
    );
}
