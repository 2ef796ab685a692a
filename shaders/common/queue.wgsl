// The queue lists the straddlers that have output. It is sorted into bins by how often their loops go
// round, so that neighbouring invocations of `write` do not wait for each other.

const BIN_COUNT = 24u;

struct QueueHead {
    // As a `ListHead`.
    head: vec4u,
    // `count` adds up the size of each bin. `place` finds its first place, and `emit` counts on from there.
    sizes: array<Counter, BIN_COUNT>,
    places: array<Counter, BIN_COUNT>,
}

@group(0) @binding(20) var<storage, read_write> queue: QueueHead;

// Six numbers of rounds, by four of vertices.
fn bin_of(rounds: u32, vertices: u32) -> u32 {
    return 4u * (clamp(rounds, 1u, 6u) - 1u) + clamp(vertices, 3u, 6u) - 3u;
}
