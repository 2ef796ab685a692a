// Copies one vertex's part of one buffer into an interleaved vertex, before the batch is clipped.
// `src/gpu/input/gather.rs` says when that is needed.

// Offsets and strides are in words.
struct Job {
    // The number of gathered vertices. With `follows_indices` there is one for each index, and otherwise one for each
    // vertex.
    place_count: u32,
    follows_indices: u32,
    // Whether `params.index_limit` counts places.
    is_limited: u32,
    first_index: u32,
    short_indices: u32,
    has_runs: u32,
    // The base vertex is added to each index. It wraps round if it is negative.
    base_vertex: u32,
    vertex_count: u32,
    // The vertices that are bound, of a buffer that may be too large to bind whole.
    first_vertex: u32,
    end_vertex: u32,
    first_word: u32,
    stride: u32,
    out_offset: u32,
    out_stride: u32,
    // Whether this job writes the new indices and the origins. One job of a batch does.
    is_first: u32,
    // The offset of the origin in the gathered vertex, or 0.
    origin_offset: u32,
    // The number that an origin gives to vertex 0.
    origin_base: u32,
}

@group(0) @binding(21) var<uniform> job: Job;
@group(0) @binding(5) var<storage, read> vertices: array<u32>;
@group(0) @binding(6) var<storage, read> indices: array<u32>;
@group(0) @binding(9) var<storage, read_write> out_indices: array<u32>;
@group(0) @binding(14) var<storage, read_write> out_vertices: array<u32>;

const RESTART = 0xffffffffu;
// This value stands for an index that is out of range.
const NOWHERE = 0xfffffffeu;

// An origin is three corners and three weights. A source vertex names itself three times, with the weights 1, 0 and 0.
const ORIGIN_WORDS = 6u;

// The vertex that the index at `place` names, or RESTART, or NOWHERE.
fn named_vertex(place: u32) -> u32 {
    let at = job.first_index + place;
    let word = indices[at >> job.short_indices];
    let is_short = job.short_indices == 1u;
    let index = select(word, (word >> (16u * (at & 1u))) & 0xffffu, is_short);
    let vertex = index + job.base_vertex;
    let is_restart = job.has_runs == 1u && index == select(RESTART, 0xffffu, is_short);
    return select(select(NOWHERE, vertex, vertex < job.vertex_count), RESTART, is_restart);
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let place = thread_index(id);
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
    let source = job.first_word + (vertex - job.first_vertex) * job.stride;
    let is_bound = vertex >= job.first_vertex && vertex < job.end_vertex;
    for (var word = 0u; word < select(0u, job.stride, is_bound); word++) {
        out_vertices[at + job.out_offset + word] = vertices[source + word];
    }
    for (var word = 0u; word < select(0u, ORIGIN_WORDS, job.is_first == 1u && job.origin_offset != 0u); word++) {
        let weight = bitcast<u32>(f32(word == 3u));
        out_vertices[at + job.origin_offset + word] = select(weight, job.origin_base + vertex, word < 3u);
    }
}
