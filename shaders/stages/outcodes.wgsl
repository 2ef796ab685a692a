// Computes each vertex's outcode once, for all the primitives that share it.

// A texture, because software drivers gather from one much faster than from a buffer.
@group(0) @binding(11) var out_outcodes: texture_storage_2d<r32uint, write>;

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let vertex = thread_index(id);
    if vertex < params.vertex_count {
        load_volume(0u);
        textureStore(out_outcodes, texel_of(vertex), vec4u(outcode_of(load_position(vertex))));
    }
}
