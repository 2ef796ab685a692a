// Draws the outline of a scene's cut. It is nudged toward the eye, so that the faces which it borders do not cover it.

@vertex
fn vertex(@location(0) position: vec4f, @location(3) instance: u32) -> @builtin(position) vec4f {
    let clip = wgpu_clip_to_clip((wgpu_clip_to_world(instance) * position).xyz);
    let nudged = clip.z + wgpu_clip_view.nudge;
    // The nudge must not push a point that is in view through the near plane.
    let is_in_range = clip.z >= 0.0 && clip.z <= clip.w;
    return vec4f(clip.xy, select(nudged, clamp(nudged, 0.0, max(clip.w, 0.0)), is_in_range), clip.w);
}

@fragment
fn fragment() -> @location(0) vec4f {
    return wgpu_clip_view.outline_color;
}
