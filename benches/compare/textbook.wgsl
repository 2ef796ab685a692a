// The baseline that a first attempt would be: one invocation for each triangle, outcodes for the
// trivial cases, Sutherland-Hodgman in private arrays, and whole vertices appended atomically.

struct Vertex {
    position: vec4f,
    value: vec4f,
}

override INDEXED: bool;
override TRIANGLE_COUNT: u32;

@group(0) @binding(0) var<storage, read> vertices: array<Vertex>;
@group(0) @binding(1) var<storage, read> indices: array<u32>;
@group(0) @binding(2) var<storage, read_write> output: array<Vertex>;
@group(0) @binding(3) var<storage, read_write> vertex_count: atomic<u32>;

fn distance_to(plane: u32, p: vec4f) -> f32 {
    switch plane {
        case 0u: { return p.w + p.x; }
        case 1u: { return p.w - p.x; }
        case 2u: { return p.w + p.y; }
        case 3u: { return p.w - p.y; }
        case 4u: { return p.z; }
        default: { return p.w - p.z; }
    }
}

fn outcode(p: vec4f) -> u32 {
    return u32(p.x < -p.w) | (u32(p.x > p.w) << 1u) | (u32(p.y < -p.w) << 2u) | (u32(p.y > p.w) << 3u)
        | (u32(p.z < 0.0) << 4u) | (u32(p.z > p.w) << 5u);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= TRIANGLE_COUNT {
        return;
    }
    var polygon: array<Vertex, 9>;
    var some = 0u;
    var every = 63u;
    for (var k = 0u; k < 3u; k++) {
        var index = 3u * id.x + k;
        if INDEXED {
            index = indices[index];
        }
        polygon[k] = vertices[index];
        some |= outcode(polygon[k].position);
        every &= outcode(polygon[k].position);
    }
    if every != 0u {
        return;
    }

    var count = 3u;
    for (; some != 0u; some &= some - 1u) {
        let plane = firstTrailingBit(some);
        var kept: array<Vertex, 9>;
        var kept_count = 0u;
        for (var i = 0u; i < count; i++) {
            let a = polygon[i];
            let b = polygon[select(i + 1u, 0u, i + 1u == count)];
            let from_a = distance_to(plane, a.position);
            let from_b = distance_to(plane, b.position);
            if from_a >= 0.0 {
                kept[kept_count] = a;
                kept_count++;
            }
            if (from_a >= 0.0) != (from_b >= 0.0) {
                let t = from_a / (from_a - from_b);
                kept[kept_count] = Vertex(mix(a.position, b.position, t), mix(a.value, b.value, t));
                kept_count++;
            }
        }
        polygon = kept;
        count = kept_count;
    }
    if count < 3u {
        return;
    }
    var at = atomicAdd(&vertex_count, 3u * (count - 2u));
    for (var k = 2u; k < count && at + 3u <= arrayLength(&output); k++) {
        output[at] = polygon[0];
        output[at + 1u] = polygon[k - 1u];
        output[at + 2u] = polygon[k];
        at += 3u;
    }
}
