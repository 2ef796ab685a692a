//! The structs of plain numbers that the host fills in for the stages. Each is declared once, for Rust and for WGSL.

macro_rules! shared_struct {
    ($(#[$doc:meta])* struct $name:ident { $($(#[$member_doc:meta])* $member:ident: $ty:ty,)+ }) => {
        $(#[$doc])*
        #[repr(C)]
        #[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
        pub(crate) struct $name { $($(#[$member_doc])* pub(crate) $member: $ty,)+ }

        impl $name {
            pub(crate) const WGSL: &str = concat!(
                "struct ", stringify!($name), " {\n",
                $("    ", stringify!($member), ": ", stringify!($ty), ",\n",)+
                "}\n",
            );
        }
    };
}

shared_struct! {
    /// The parameters of a recording. Offsets and strides are in 32-bit words.
    struct Params {
        /// This is always 0, but no compiler can know that: see `wgpu_clip_zero`.
        zero: u32,
        is_fan: u32,
        /// A `Space`, as `project.wgsl` numbers them.
        space: u32,
        /// The factor of `det[x y w]` that makes front faces positive.
        front_sign: f32,
        culls_front: u32,
        vertex_count: u32,
        first_vertex_word: u32,
        stride: u32,
        position_offset: u32,
        field_count: u32,
        index_count: u32,
        /// The offset of the first index, in units of one index.
        first_index: u32,
        short_indices: u32,
        /// The slots of this chunk. A slot is a primitive of a list, or an index of a strip, fan or polygon.
        first_slot: u32,
        slot_count: u32,
        /// The primitives that the host has counted already.
        input_count: u32,
        invalid_count: u32,
        volume_count: u32,
        /// The number of nodes for one volume, and how many of them make a group.
        node_count: u32,
        group_nodes: u32,
        /// The output vertex at which the copy of the batch's vertices begins.
        first_copy: u32,
        /// The capacity of each range of the output.
        primitive_capacity: u32,
        vertex_capacity: u32,
        cut_capacity: u32,
        /// The capacity and the start of each part of `work`. The runs come first.
        item_capacity: u32,
        straddler_capacity: u32,
        record_words: u32,
        piece_words: u32,
        nodes_at: u32,
        items_at: u32,
        addresses_at: u32,
        records_at: u32,
        outcodes_at: u32,
        /// The box of the first cluster, in the BVH of a prepared mesh.
        first_cluster_box: u32,
        /// The number of this recording if it replaces the output, and the number of a recording that must have run.
        /// 0 stands for none.
        record: u32,
        relies_on: u32,
        /// The number of the recording's options, which the host reads back.
        options_number: u32,
        /// A count of indices that came from a buffer, or `NO_LIMIT`. With one, the counts above are upper bounds.
        index_limit: u32,
        instance_count: u32,
        pad: u32,
    }
}

shared_struct! {
    /// The parameters of one dispatch of `gather`. Offsets and strides are in words.
    struct Job {
        /// The number of gathered vertices. With `follows_indices` there is one for each index, and otherwise one
        /// for each vertex.
        place_count: u32,
        follows_indices: u32,
        /// Whether `params.index_limit` counts places.
        is_limited: u32,
        first_index: u32,
        short_indices: u32,
        has_runs: u32,
        /// The base vertex is added to each index. It wraps round if it is negative.
        base_vertex: u32,
        vertex_count: u32,
        /// The vertices that are bound, of a buffer that may be too large to bind whole.
        first_vertex: u32,
        end_vertex: u32,
        first_word: u32,
        stride: u32,
        out_offset: u32,
        out_stride: u32,
        /// Whether this job writes the new indices and the origins. One job of a batch does.
        is_first: u32,
        /// The offset of the origin in the gathered vertex, or 0.
        origin_offset: u32,
        /// The number that an origin gives to vertex 0.
        origin_base: u32,
    }
}

shared_struct! {
    /// An instance of a scene. `scene/instance_table.rs` explains buckets and draw slots.
    struct InstanceRecord {
        /// The number of primitives, or 0 if the instance is hidden or removed.
        slot_count: u32,
        /// The first slot of the mesh, with `MIRRORED_SLOT` if the instance is mirrored.
        first_slot: u32,
        first_box: u32,
        is_exempt: u32,
        first_index: u32,
        bucket: u32,
        first_draw_slot: u32,
        draw_slot_count: u32,
        draw_slot: u32,
        /// The instance whose caps this one's chords go to, or `NO_SOLID` if it is a solid by itself.
        solid: u32,
    }
}
