// A prefix sum over the blocks of one node. It tells each block where its first run began, and how many primitives came
// before.

alias Counter = u32;

@group(0) @binding(19) var<storage, read_write> totals: array<u32>;

struct Progress {
    primitives: u32,
    last_start: u32,
}

fn after_totals(before: Progress, at: u32) -> Progress {
    let last_start = max(before.last_start, totals[at + TOTAL_LAST_START]);
    return Progress(before.primitives + totals[at + TOTAL_PRIMITIVES], last_start);
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let node = thread_index(id);
    if node >= params.run_node_count {
        return;
    }
    let group = node / params.run_group_nodes;
    var progress = Progress();
    for (var earlier = 0u; earlier < group; earlier++) {
        progress = after_totals(progress, run_group_at(earlier));
    }
    for (var earlier = group * params.run_group_nodes; earlier < node; earlier++) {
        progress = after_totals(progress, run_node_at(earlier));
    }

    for (var block = NODE_ITEMS * node; block < min(NODE_ITEMS * (node + 1u), block_count()); block++) {
        let at = run_at(block);
        work[at + RUN_SOURCES] = progress.primitives;
        work[at + RUN_START] = progress.last_start;
        progress.primitives += countOneBits(work[at + RUN_ENDS]);
        let restarts = work[at + RUN_RESTARTS];
        progress.last_start = select(progress.last_start, start_after(block, restarts), restarts != 0u);
    }
    if node == params.run_node_count - 1u {
        ranges[0].input += progress.primitives;
    }
}
