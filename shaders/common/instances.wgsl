// The instances of a scene, and the Fenwick trees that put them in order.
//
// The first tree counts the nodes of each instance that is cut. Each draw bucket then has a tree that counts its whole
// instances.

const NO_SOLID = 0xffffffffu;

@group(0) @binding(22) var<storage, read> instances: array<InstanceRecord>;

fn node_tree() -> FenwickTree {
    return FenwickTree(0u, params.instance_count);
}

fn bucket_tree(instance: InstanceRecord) -> FenwickTree {
    return FenwickTree(params.instance_count + instance.first_draw_slot, instance.draw_slot_count);
}

fn nodes_of(instance: InstanceRecord) -> u32 {
    return (instance.slot_count + (NODE_SLOTS - 1u)) / NODE_SLOTS;
}
