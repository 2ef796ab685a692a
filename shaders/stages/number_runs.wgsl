// Tells each block of 32 indices where its first run began, and how many primitives came before.

// x counts primitives, and w is the start of the latest run.
fn step_over(block: u32, so_far: vec4u) -> vec4u {
    let at = params.runs_at + block * RUN_WORDS;
    let restarts = get_work(at + RUN_RESTARTS);
    let start = select(so_far.w, block * 32u + firstLeadingBit(restarts) + 1u, restarts != 0u);
    return vec4u(so_far.x + countOneBits(get_work(at + RUN_ENDS)), 0, 0, start);
}

@compute @workgroup_size(SCAN_SIZE)
fn main(@builtin(local_invocation_index) lane: u32) {
    let blocks = scan_stretch(lane, (params.index_count + 31u) / 32u);
    var total = vec4u(0);
    for (var block = blocks.x; block < blocks.y; block++) {
        total = step_over(block, total);
    }
    var so_far = scan(lane, vec4u(0), total);
    for (var block = blocks.x; block < blocks.y; block++) {
        set_work(params.runs_at + block * RUN_WORDS + RUN_SOURCES, so_far.x);
        set_work(params.runs_at + block * RUN_WORDS + RUN_START, so_far.w);
        so_far = step_over(block, so_far);
    }
    if lane == SCAN_SIZE - 1u {
        atomicAdd(&ranges[0].input, so_far.x);
    }
}
