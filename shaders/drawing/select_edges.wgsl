// Lists one edge if it is to be drawn in this view. `src/drawing/view/selection.rs` explains the rules.

struct Selected {
    count: atomic<u32>,
    is_second_trace: u32,
    edges: array<u32>,
}

@group(0) @binding(6) var<storage, read_write> selected: Selected;

// A face is steep, or a cliff, if its normal has less than this along the line of sight.
const STEEP = 0.05f;
const CLIFF = 5e-4f;
// A steep face that is at most this many tolerances wide on the screen is edge-on.
const NARROW = 1.25f;

// The part of a face's normal that is along the line of sight. It is 0 for a face that is edge-on.
fn facing_of(face: u32) -> f32 {
    var ray = vec3f(0, 0, 1);
    if params.perspective == 1.0 {
        let corner = view_corner(face, 0u);
        ray = corner / max(length(corner), 0x1p-60f);
    }
    let along = dot(view_normal(face), ray);
    var is_edge_on = abs(along) <= EDGE_ON;
    if !is_edge_on && abs(along) < STEEP {
        let a = view_corner(face, 0u);
        let b = view_corner(face, 1u);
        let c = view_corner(face, 2u);
        let longest = max(max(length(cross(b - a, ray)), length(cross(c - b, ray))), length(cross(a - c, ray)));
        is_edge_on = abs(along) * length(cross(b - a, c - a)) <= NARROW * params.tolerance * longest;
    }
    return select(along, 0.0, is_edge_on);
}

// Whether a smooth edge is drawn: where the surface turns away, and where a cliff begins or ends.
fn is_silhouette(edge: u32) -> bool {
    let flags = edges[edge].flags;
    let first = facing_of(edges[edge].faces[0]);
    let second = facing_of(edges[edge].faces[1]) * select(1.0, -1.0, (flags & FOLDED) != 0u);
    let is_foot = ((flags & CONVEX) != 0u) == (first > 0.0);
    let ends_a_cliff = (abs(first) < CLIFF) != (abs(second) < CLIFF);
    return sign(first) != sign(second) || (ends_a_cliff && (is_foot || (flags & AT_A_WALL) != 0u));
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    if thread_index(id) >= params.edge_count {
        return;
    }
    let edge = edges[thread_index(id)].work_order;
    if (edges[edge].flags & KIND_BITS) == SILHOUETTE && !is_silhouette(edge) {
        return;
    }
    let start = view_position(edges[edge].ends[0]);
    let end = view_position(edges[edge].ends[1]);
    let frame = framed(start, end);
    // An edge that is short, and not seen end-on, is part of something small and must stay.
    let is_end_on = apparent_length(start, end) <= min(params.tolerance, distance(start, end) / 8.0);
    if frame.x < frame.y && !is_end_on {
        selected.edges[atomicAdd(&selected.count, 1u)] = edge;
    }
}
