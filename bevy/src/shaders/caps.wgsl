
// Shades the caps in the main pass. The alpha of a style is 1 if its material is lit, and 0 if it is not.

struct ShadedCap {
    @location(0) color: vec4f,
    @builtin(frag_depth) depth: f32,
}

@fragment
fn shade_cap(point: WgpuClipCapPoint) -> ShadedCap {
    let cap = wgpu_clip_cap(point);
    let style = wgpu_clip_cap_color(cap);
    let pixel = vec4f(point.pixel.xy, cap.depth, point.pixel.w);
    return ShadedCap(light_cap(pixel, cap.position, cap.normal, style.rgb, style.a > 0.5), cap.depth);
}
