// Refits one node of the BVH to the boxes of its children. This stage runs once for each level, from the leaves up.

@group(0) @binding(4) var<storage, read_write> boxes: array<Box>;
// The x of this uniform is the first node of the level.
@group(0) @binding(9) var<uniform> level: vec4u;

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let first = level.x;
    if thread_index(id) >= stored_on_level(first) {
        return;
    }
    let node = first + thread_index(id);
    var box = EMPTY;
    for (var child = 0u; child < select(0u, 4u, thread_index(id) < count_on_level(first)); child++) {
        box = joined(box, boxes[place_of(4u * node + child, 4u * first)]);
    }
    boxes[place_of(node, first)] = box;
}
