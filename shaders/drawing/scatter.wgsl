// Writes one segment as two vertices, in the order of the edges. The first invocation also sets up the draw.

struct Vertex {
    position: array<f32, 3>,
    flags: u32,
    instance: u32,
    edge: u32,
}

@group(0) @binding(5) var<storage, read_write> counters: array<u32>;
@group(0) @binding(8) var<storage, read> found: array<Found>;
@group(0) @binding(10) var<storage, read_write> vertices: array<Vertex>;

fn vertex_at(segment: Found, share: f32) -> Vertex {
    let point = point_on(segment.edge, share);
    let flags = (edges[segment.edge].flags & KIND_BITS) | (segment.tag & (HIDDEN | UNSETTLED));
    return Vertex(array(point.x, point.y, point.z), flags, edges[segment.edge].instance, segment.edge);
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let needed = counters[SEGMENT_COUNT];
    let count = min(needed, params.capacity);
    if thread_index(id) == 0u {
        counters[VERTEX_COUNT] = 2u * count;
        counters[INSTANCE_COUNT] = 1u;
    }
    if thread_index(id) >= count {
        return;
    }
    // After an overflow, the second `trace` has put the segments in order.
    let segment = found[thread_index(id)];
    let in_order = segments_before(segment.edge) + (segment.tag >> NUMBER_SHIFT);
    let place = select(thread_index(id), in_order, needed == count);
    vertices[2u * place] = vertex_at(segment, segment.start);
    vertices[2u * place + 1u] = vertex_at(segment, segment.end);
}
