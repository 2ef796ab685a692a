// Moves vertices four words at a time. This file replaces `narrow_words.wgsl` where the position and each field fill an
// aligned `vec4u`.

@group(0) @binding(5) var<storage, read> vertices: array<vec4u>;
@group(0) @binding(14) var<storage, read_write> out_vertices: array<vec4u>;

fn load_vertex_words(at: u32, count: u32) -> vec4u {
    return vertices[at / 4u];
}

fn store_vertex_words(at: u32, count: u32, words: vec4u) {
    out_vertices[at / 4u] = words;
}
