// Stands in for `functions/payloads.wgsl` where only the sizes of a piece matter.

fn wgpu_clip_payload_at(slot: u32) -> vec4f {
    return vec4f(0);
}

fn wgpu_clip_set_payload(slot: u32, payload: vec4f) {}
