// What the shaders of a scene's surfaces and outlines are given. `src/gpu/view/shading.rs` replaces group 0 by the
// renderer's own bind group.

struct WgpuClipView {
    to_clip: mat4x4f,
    // The eye as a homogeneous point. Its w is 0 for an orthographic camera.
    eye: vec4f,
    outline_color: vec4f,
    // Adding this to z in clip space moves a point toward the eye by the width of a few pixels.
    nudge: f32,
}

@group(0) @binding(0) var<uniform> wgpu_clip_view: WgpuClipView;
@group(0) @binding(1) var<storage, read> wgpu_clip_matrices: array<mat4x4f>;
@group(0) @binding(2) var<storage, read> wgpu_clip_part_styles: array<WgpuClipCapStyle>;

fn wgpu_clip_to_world(instance: u32) -> mat4x4f {
    return wgpu_clip_matrices[instance];
}

fn wgpu_clip_to_clip(world: vec3f) -> vec4f {
    return wgpu_clip_view.to_clip * vec4f(world, 1);
}

fn wgpu_clip_toward_eye(world: vec3f) -> vec3f {
    return normalize(wgpu_clip_view.eye.xyz - wgpu_clip_view.eye.w * world);
}

fn wgpu_clip_part_color(instance: u32) -> vec4f {
    return wgpu_clip_part_styles[min(instance, arrayLength(&wgpu_clip_part_styles) - 1u)].color;
}
