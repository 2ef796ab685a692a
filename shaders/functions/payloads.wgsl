// Internal: the payloads of the ring's corners.

var<private> wgpu_clip_payloads: array<vec4f, WGPU_CLIP_MAX_CORNERS>;

fn wgpu_clip_payload_at(slot: u32) -> vec4f {
    if WGPU_CLIP_INDEXES_SLOTS {
        return wgpu_clip_payloads[slot];
    }
    var payload = wgpu_clip_payloads[0];
    for (var i = 0u; i < WGPU_CLIP_MAX_CORNERS; i++) {
        payload = select(payload, wgpu_clip_payloads[i], i == slot);
    }
    return payload;
}

// A slot of WGPU_CLIP_NONE sets nothing.
fn wgpu_clip_set_payload(slot: u32, payload: vec4f) {
    if WGPU_CLIP_INDEXES_SLOTS {
        if slot != WGPU_CLIP_NONE {
            wgpu_clip_payloads[slot] = payload;
        }
        return;
    }
    for (var i = 0u; i < WGPU_CLIP_MAX_CORNERS; i++) {
        wgpu_clip_payloads[i] = select(wgpu_clip_payloads[i], payload, i == slot);
    }
}
