// Copies one vertex's part of one buffer into an interleaved vertex, before the batch is clipped.
// `src/gpu/input/gather.rs` says when that is needed.

@group(0) @binding(21) var<uniform> job: Job;

const RESTART = 0xffffffffu;
// This value stands for an index that is out of range.
const NOWHERE = 0xfffffffeu;

// An origin is three corners and three weights. A source vertex names itself three times, with the weights 1, 0 and 0.
const ORIGIN_WORDS = 6u;

// The vertex that the index at `place` names, or RESTART, or NOWHERE.
fn named_vertex(place: u32) -> u32 {
    let index = stored_index(job.first_index + place, job.short_indices);
    let vertex = index + job.base_vertex;
    let is_restart = job.has_runs == 1u && index == restart_index(job.short_indices);
    return select(select(NOWHERE, vertex, vertex < job.vertex_count), RESTART, is_restart);
}

fn run(place: u32) {
    if place >= min(job.place_count, select(NO_LIMIT, params.index_limit, job.is_limited == 1u)) {
        return;
    }
    var vertex = place;
    if job.follows_indices == 1u {
        vertex = named_vertex(place);
        if job.is_first == 1u {
            out_indices[place] = select(place, vertex, vertex >= NOWHERE);
        }
    }
    let at = place * job.out_stride;
    let first_word = job.first_word + (vertex - job.first_vertex) * job.stride;
    let is_bound = vertex >= job.first_vertex && vertex < job.end_vertex;
    for (var word = 0u; word < select(0u, job.stride, is_bound); word++) {
        out_vertices[at + job.out_offset + word] = vertices[first_word + word];
    }
    for (var word = 0u; word < select(0u, ORIGIN_WORDS, job.is_first == 1u && job.origin_offset != 0u); word++) {
        let weight = bitcast<u32>(f32(word == 3u));
        out_vertices[at + job.origin_offset + word] = select(weight, job.origin_base + vertex, word < 3u);
    }
}
