// Compacts the whole instances of a scene into their draw buckets. An invocation lists one instance, after the earlier
// ones of its bucket. The first instance also writes the bucket's indirect draw.

@group(0) @binding(24) var<storage, read_write> fenwick_trees: array<u32>;
@group(0) @binding(26) var<storage, read_write> out_draw_slots: array<u32>;
// The `DrawIndexedIndirectArgs` of each bucket, which start as zeros.
@group(0) @binding(27) var<storage, read_write> out_draws: array<u32>;

const DRAW_WORDS = 5u;

fn run(number: u32) {
    if number >= params.instance_count {
        return;
    }
    let instance = instances[number];
    let tree = bucket_tree(instance);
    let rank = fenwick_prefix_sum(tree, instance.draw_slot);
    if instance.slot_count == 0u || fenwick_prefix_sum(tree, instance.draw_slot + 1u) == rank {
        return;
    }
    out_draw_slots[instance.first_draw_slot + rank] = number;
    if rank == 0u {
        let at = DRAW_WORDS * instance.bucket;
        out_draws[at] = CORNERS * instance.slot_count;
        out_draws[at + 1u] = fenwick_prefix_sum(tree, tree.length);
        out_draws[at + 2u] = instance.first_index;
    }
}
