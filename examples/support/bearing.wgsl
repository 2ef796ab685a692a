// Places the parts of a `SectionView`, for `parts.wgsl` to shade.

@vertex
fn vertex(@location(0) position: vec3f, @location(1) normal: vec3f, @location(2) instance: u32) -> Varyings {
    let matrix = wgpu_clip_to_world(instance);
    let world = matrix * vec4f(position, 1);
    return Varyings(wgpu_clip_to_clip(world.xyz), turned(normal, matrix), wgpu_clip_part_color(instance).rgb);
}
