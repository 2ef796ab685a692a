// Finds the box of one node from those of its children. It runs once for each level, from the leaves up.

@group(0) @binding(4) var<storage, read_write> boxes: array<Box>;
// Its x is the first node of the level.
@group(0) @binding(9) var<uniform> level: vec4u;

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let node = level.x + thread_index(id);
    if thread_index(id) >= level.x || !exists(node) {
        return;
    }
    var box = EMPTY;
    for (var child = 4u * node; child < 4u * node + 4u && exists(child); child++) {
        box = joined(box, boxes[place_of(child)]);
    }
    boxes[place_of(node)] = box;
}
