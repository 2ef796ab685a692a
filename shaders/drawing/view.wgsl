// What all stages of a drawing share: the camera, and the figure as it sees it.
//
// View space has x to the right, y up and z ahead. It is scaled so that the figure is about 1 in size.

struct Params {
    // The rows of the rotation into view space.
    right: vec3f,
    scale: f32,
    up: vec3f,
    // Points that are closer than this are in one place.
    tolerance: f32,
    ahead: vec3f,
    // This is 1 for a perspective camera, and 0 for an orthographic one.
    perspective: f32,
    origin: vec3f,
    near: f32,
    // x/z and y/z at the sides of the frame.
    half_frame: vec2f,
    far: f32,
    keeps_hidden: u32,
    triangle_count: u32,
    edge_count: u32,
    // The node of the first triangle.
    first_leaf: u32,
    capacity: u32,
}

struct Triangle {
    corners: array<u32, 3>,
    normal: array<f32, 3>,
}

struct Edge {
    ends: array<u32, 2>,
    faces: array<u32, 2>,
    flags: u32,
    instance: u32,
    // The edge that has this number in the order of work, in which neighbours take about the same steps.
    work_order: u32,
}

// The low bits of an edge's flags, and of a segment's, are its kind. A silhouette is drawn only if it is one.
const KIND_BITS = 7u;
const SILHOUETTE = 0u;
const HIDDEN = 8u;
const UNSETTLED = 16u;
// The two faces of an edge are wound against each other.
const FOLDED = 32u;
// The second face of an edge bends away from the side that the normal of the first points to.
const CONVEX = 64u;
// A face of an edge is part of a flat region that is large enough for the depth to jump across it.
const AT_A_WALL = 128u;

// A face whose normal has less than this along the line of sight is seen edge-on.
const EDGE_ON = 1e-6f;

@group(0) @binding(0) var<uniform> params: Params;
@group(0) @binding(1) var<storage, read> positions: array<f32>;
@group(0) @binding(2) var<storage, read> triangles: array<Triangle>;
@group(0) @binding(3) var<storage, read> edges: array<Edge>;

fn world_position(vertex: u32) -> vec3f {
    return vec3f(positions[3u * vertex], positions[3u * vertex + 1u], positions[3u * vertex + 2u]);
}

fn rotated(vector: vec3f) -> vec3f {
    return vec3f(dot(params.right, vector), dot(params.up, vector), dot(params.ahead, vector));
}

fn view_position(vertex: u32) -> vec3f {
    return rotated((world_position(vertex) - params.origin) * params.scale);
}

fn view_corner(triangle: u32, corner: u32) -> vec3f {
    return view_position(triangles[triangle].corners[corner]);
}

// The normal of a triangle, which the host worked out in f64. A sliver's own corners would give it to only a few bits.
fn view_normal(triangle: u32) -> vec3f {
    let normal = &triangles[triangle].normal;
    return rotated(vec3f((*normal)[0], (*normal)[1], (*normal)[2]));
}

// The direction in which a point is seen. Its z is what x and y are divided by on the screen.
fn view_ray_to(point: vec3f) -> vec3f {
    return select(vec3f(0, 0, 1), point, params.perspective == 1.0);
}

// The part of 0..1 on which four linear functions, given at both ends, are all at least zero.
// It is empty if x is not less than y.
fn where_positive(at_start: vec4f, at_end: vec4f) -> vec2f {
    let enters = at_start < vec4f(0);
    let leaves = at_end < vec4f(0);
    let zeros = at_start / select(vec4f(1), at_start - at_end, enters != leaves);
    let starts = select(vec4f(0), select(zeros, vec4f(2), leaves), enters);
    let ends = select(vec4f(1), zeros, leaves);
    return vec2f(max(max(starts.x, starts.y), max(starts.z, starts.w)), min(min(ends.x, ends.y), min(ends.z, ends.w)));
}

// How far a point is within each side of a rectangle on the screen, up to a positive factor.
fn within(least: vec2f, most: vec2f, point: vec3f) -> vec4f {
    let w = view_ray_to(point).z;
    return vec4f(point.xy - least * w, most * w - point.xy);
}

// The part of an edge that is in the frame.
fn framed(start: vec3f, end: vec3f) -> vec2f {
    let half = params.half_frame;
    let sides = where_positive(within(-half, half, start), within(-half, half, end));
    let depths = where_positive(
        vec2f(start.z - params.near, params.far - start.z).xyxy,
        vec2f(end.z - params.near, params.far - end.z).xyxy,
    );
    return select(vec2f(0, 1), vec2f(max(sides.x, depths.x), min(sides.y, depths.y)), params.perspective == 1.0);
}

// The length of an edge across the line of sight, at whichever end that is more.
fn apparent_length(start: vec3f, end: vec3f) -> f32 {
    let ray_lengths = vec2f(length(view_ray_to(start)), length(view_ray_to(end)));
    return length(cross(view_ray_to(start), end - start)) / max(min(ray_lengths.x, ray_lengths.y), params.tolerance);
}
