// Moves vertices one word at a time, which suits any layout. `wide_words.wgsl` can take this file's place.

@group(0) @binding(5) var<storage, read> vertices: array<u32>;
@group(0) @binding(14) var<storage, read_write> out_vertices: array<u32>;

// Loads `count` words from word `at` on. The rest of the result repeats the last.
fn load_vertex_words(at: u32, count: u32) -> vec4u {
    let places = at + min(vec4u(0, 1, 2, 3), vec4u(count - 1u));
    return vec4u(vertices[places.x], vertices[places.y], vertices[places.z], vertices[places.w]);
}

fn store_vertex_words(at: u32, count: u32, words: vec4u) {
    out_vertices[at] = words.x;
    if count > 1u {
        out_vertices[at + 1u] = words.y;
    }
    if count > 2u {
        out_vertices[at + 2u] = words.z;
    }
    if count > 3u {
        out_vertices[at + 3u] = words.w;
    }
}
