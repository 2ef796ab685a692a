// Copies vertices to the larger buffer that replaces theirs. Unlike a copy command, this stage can depend on what only
// the GPU knows: see `src/gpu/sync/generations.rs`.

@group(0) @binding(5) var<storage, read> vertices: array<u32>;
@group(0) @binding(14) var<storage, read_write> out_vertices: array<u32>;

const MIGRATE_GROUPS = 1024u;

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let word_count = min(arrayLength(&vertices), arrayLength(&out_vertices));
    for (var word = id.x; word < word_count; word += MIGRATE_GROUPS * GROUP_SIZE) {
        out_vertices[word] = vertices[word];
    }
}
