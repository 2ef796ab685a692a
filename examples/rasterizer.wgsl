// A rasterizer in compute. Its input is inside the viewport already, so it has no bounds to check
// and no vertex behind the eye to fear.

const WIDTH = 640u;
// A position and a normal, then the viewport position that the clipper adds.
const STRIDE = 10u;

@group(0) @binding(0) var<storage, read> vertices: array<f32>;
@group(0) @binding(1) var<storage, read> indices: array<u32>;
// The first word of the indirect arguments.
@group(0) @binding(2) var<storage, read> index_count: u32;
// Nearness in the top 24 bits, brightness in the rest.
@group(0) @binding(3) var<storage, read_write> pixels: array<atomic<u32>>;

fn vector(at: u32) -> vec3f {
    return vec3f(vertices[at], vertices[at + 1u], vertices[at + 2u]);
}

fn edge(a: vec3f, b: vec3f, point: vec2f) -> f32 {
    return (a.x - point.x) * (b.y - point.y) - (a.y - point.y) * (b.x - point.x);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if 3u * id.x >= index_count {
        return;
    }
    let at = STRIDE * vec3u(indices[3u * id.x], indices[3u * id.x + 1u], indices[3u * id.x + 2u]);
    let a = vector(at.x + 6u);
    let b = vector(at.y + 6u);
    let c = vector(at.z + 6u);
    let one_over_w = vec3f(vertices[at.x + 9u], vertices[at.y + 9u], vertices[at.z + 9u]);
    let normals = mat3x3f(vector(at.x + 3u), vector(at.y + 3u), vector(at.z + 3u));
    let first = vec2u(min(min(a, b), c).xy);
    let end = vec2u(ceil(max(max(a, b), c).xy));
    for (var y = first.y; y < end.y; y++) {
        for (var x = first.x; x < end.x; x++) {
            let center = vec2f(vec2u(x, y)) + 0.5;
            let areas = -vec3f(edge(b, c, center), edge(c, a, center), edge(a, b, center));
            if all(areas >= vec3f(0)) && any(areas > vec3f(0)) {
                let depth = dot(areas, vec3f(a.z, b.z, c.z)) / dot(areas, vec3f(1));
                let light = 0.62 + 0.38 * dot(normalize(normals * (areas * one_over_w)), vec3f(0.36, 0.8, 0.48));
                atomicMax(&pixels[y * WIDTH + x], (u32((1.0 - depth) * 16777215.0) << 8u) | u32(255.0 * light));
            }
        }
    }
}
