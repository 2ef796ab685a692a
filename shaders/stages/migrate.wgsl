// Copies vertices to the larger buffer that replaces theirs. Unlike a copy command, this stage can depend on what only
// the GPU knows: see `src/gpu/sync/generations.rs`.

const MIGRATE_GROUPS = 1024u;

fn run(index: u32) {
    let word_count = min(arrayLength(&vertices), arrayLength(&out_vertices));
    for (var word = index; word < word_count; word += MIGRATE_GROUPS * GROUP_SIZE) {
        out_vertices[word] = vertices[word];
    }
}
