// The instances of a scene, and the Fenwick trees that put them in order.
//
// A Fenwick tree ("A new data structure for cumulative frequency tables", 1994) gives a prefix sum. Many invocations
// add to it at once, and a later stage reads the sum before any place. The sums do not depend on who added first. The
// first tree counts the nodes of each instance that is cut. Each draw bucket then has a tree that counts its whole
// instances.

// `src/gpu/scene/instance_table.rs` explains buckets and draw slots.
struct Instance {
    // The number of primitives, or 0 if the instance is hidden or removed.
    slot_count: u32,
    // The first slot of the mesh, with MIRRORED_SLOT if the instance is mirrored.
    first_slot: u32,
    first_box: u32,
    is_exempt: u32,
    first_index: u32,
    bucket: u32,
    first_draw_slot: u32,
    draw_slot_count: u32,
    draw_slot: u32,
    // The instance whose caps this one's chords go to, or NO_SOLID if it is a solid by itself.
    solid: u32,
}

const NO_SOLID = 0xffffffffu;

@group(0) @binding(22) var<storage, read> instances: array<Instance>;

struct FenwickTree {
    at: u32,
    length: u32,
}

fn node_tree() -> FenwickTree {
    return FenwickTree(0u, params.instance_count);
}

fn bucket_tree(instance: Instance) -> FenwickTree {
    return FenwickTree(params.instance_count + instance.first_draw_slot, instance.draw_slot_count);
}

fn nodes_of(instance: Instance) -> u32 {
    return (instance.slot_count + (NODE_SLOTS - 1u)) / NODE_SLOTS;
}
