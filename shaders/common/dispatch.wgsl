// The shape of a dispatch, which `groups_for` in `src/gpu/pipeline/params.rs` chooses.

const GROUP_SIZE = 64u;
// A dispatch has at most this many workgroups in x, and goes on in y.
const GROUPS_ACROSS = 32768u;

fn thread_index(id: vec3u) -> u32 {
    return id.y * (GROUPS_ACROSS * GROUP_SIZE) + id.x;
}
