// The fragment shaders for an app that has none of its own.

struct Painted {
    @location(0) color: vec4f,
    @builtin(frag_depth) depth: f32,
}

@fragment
fn paint(in: WgpuClipCapPoint) -> Painted {
    let cap = wgpu_clip_cap(in);
    return Painted(wgpu_clip_cap_color(cap), cap.depth);
}

@fragment
fn depth_only(in: WgpuClipCapPoint) -> @builtin(frag_depth) f32 {
    return wgpu_clip_cap(in).depth;
}
