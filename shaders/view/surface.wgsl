// Shades each part in the colour of its style, lit from the eye. `src/gpu/view/surfaces.rs` declares the two locations.

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) world: vec3f,
    @location(1) @interpolate(flat, either) color: vec4f,
}

@vertex
fn vertex(@location(POSITION_LOCATION) position: vec3f, @location(INSTANCE_LOCATION) instance: u32) -> Varyings {
    let world = (wgpu_clip_to_world(instance) * vec4f(position, 1)).xyz;
    return Varyings(wgpu_clip_to_clip(world), world, wgpu_clip_part_color(instance));
}

@fragment
fn fragment(in: Varyings) -> @location(0) vec4f {
    let normal = cross(normalize(dpdx(in.world)), normalize(dpdy(in.world)));
    let facing = abs(dot(normal, wgpu_clip_toward_eye(in.world))) / max(length(normal), 0x1p-20f);
    // The light stays under 1, so that a cap is brighter than the surface round it.
    return vec4f(in.color.rgb * (0.35 + 0.55 * saturate(facing)), in.color.a);
}
