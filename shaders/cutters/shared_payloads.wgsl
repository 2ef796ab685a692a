// Stands in for `functions/payloads.wgsl` where a GPU writes a triangle. Its three weights decide nothing, and
// would take a third of the ring's registers, so they wait in workgroup memory.
//
// Each invocation has a column of its own, and writes a slot before it reads it. No barrier is needed.

var<workgroup> payloads: array<f32, WGPU_CLIP_MAX_CORNERS * 3u * GROUP_SIZE>;

fn payload_word(slot: u32, weight: u32) -> u32 {
    return (3u * slot + weight) * GROUP_SIZE + lane_in_group;
}

fn wgpu_clip_payload_at(slot: u32) -> vec4f {
    let words = vec3u(payload_word(slot, 0u), payload_word(slot, 1u), payload_word(slot, 2u));
    return vec4f(payloads[words.x], payloads[words.y], payloads[words.z], 0);
}

fn wgpu_clip_set_payload(slot: u32, payload: vec4f) {
    if slot != WGPU_CLIP_NONE {
        payloads[payload_word(slot, 0u)] = payload.x;
        payloads[payload_word(slot, 1u)] = payload.y;
        payloads[payload_word(slot, 2u)] = payload.z;
    }
}
