// Lists one edge if it is to be drawn in this view.

struct Selected {
    count: atomic<u32>,
    is_second_trace: u32,
    edges: array<u32>,
}

@group(0) @binding(6) var<storage, read_write> selected: Selected;

fn is_silhouette(edge: u32, point: vec3f) -> bool {
    let first = facing_at(point, view_normal(edges[edge].faces[0]));
    let second = facing_at(point, view_normal(edges[edge].faces[1]));
    return first != select(second, -second, (edges[edge].flags & FOLDED) != 0u);
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if thread_index(id) >= params.edge_count {
        return;
    }
    let edge = edges[thread_index(id)].work_order;
    let start = view_position(edges[edge].ends[0]);
    if (edges[edge].flags & KIND_BITS) == SILHOUETTE && !is_silhouette(edge, start) {
        return;
    }
    let end = view_position(edges[edge].ends[1]);
    let frame = framed(start, end);
    // An edge that is short, and not seen end-on, is part of something small and must stay.
    let is_end_on = apparent_length(start, end) <= min(params.tolerance, distance(start, end) / 8.0);
    if frame.x < frame.y && !is_end_on {
        selected.edges[atomicAdd(&selected.count, 1u)] = edge;
    }
}
