// Finds the bounding box of one triangle, which is a leaf of the BVH. A triangle that can hide nothing gets an empty
// box.

@group(0) @binding(4) var<storage, read_write> boxes: array<Box>;

// The box of a point has a margin, so that an edge which is just behind a side is within the box. Its front is set back
// a little, so that an edge in the same plane is not behind it.
fn box_of_point(point: vec3f) -> Box {
    let w = view_ray_to(point).z;
    let least = (point.xy - 2.0 * params.tolerance) / w;
    let most = (point.xy + 2.0 * params.tolerance) / w;
    return Box(least.x, least.y, most.x, most.y, screen_depth(point.z + params.tolerance / 8.0));
}

// Adds the start of a side, and where it crosses the near plane, as far as those are not before that plane.
fn with_side(before: Box, start: vec3f, end: vec3f) -> Box {
    var box = before;
    if start.z >= params.near {
        box = joined(box, box_of_point(start));
    }
    if (start.z < params.near) != (end.z < params.near) {
        let crossing = mix(start, end, (params.near - start.z) / (end.z - start.z));
        box = joined(box, box_of_point(vec3f(crossing.xy, params.near)));
    }
    return box;
}

fn box_of(triangle: u32) -> Box {
    let a = view_corner(triangle, 0u);
    let b = view_corner(triangle, 1u);
    let c = view_corner(triangle, 2u);
    if abs(dot(view_normal(triangle), view_ray_to(a))) <= EDGE_ON * length(view_ray_to(a)) {
        return EMPTY;
    }
    return with_side(with_side(with_side(EMPTY, a, b), b, c), c, a);
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let triangle = thread_index(id);
    if triangle >= stored_on_level(params.first_leaf) {
        return;
    }
    var box = EMPTY;
    if triangle < params.triangle_count {
        box = box_of(triangle);
    }
    boxes[place_of(params.first_leaf + triangle, params.first_leaf)] = box;
}
