// Writes the caps to the prepass. `passes/prepass.rs` declares the two locations, with those that have a target first.

struct Cameras {
    now: mat4x4f,
    before: mat4x4f,
}

@group(0) @binding(0) var<uniform> cameras: Cameras;

struct CapFacts {
    @location(NORMAL_LOCATION) normal: vec4f,
    @location(MOTION_LOCATION) motion: vec2f,
    @builtin(frag_depth) depth: f32,
}

@fragment
fn describe_cap(point: WgpuClipCapPoint) -> CapFacts {
    let cap = wgpu_clip_cap(point);
    let now = cameras.now * vec4f(cap.position, 1);
    let before = cameras.before * vec4f(cap.position, 1);
    let motion = (now.xy / now.w - before.xy / before.w) * vec2f(0.5, -0.5);
    // The main pass has another shader, which may round the depth differently, and must still pass the test.
    return CapFacts(vec4f(0.5 + 0.5 * cap.normal, 1), motion, cap.depth * (1.0 - 0x1p-16f));
}
