// Draws one layer of the harness.

struct Layer {
    to_clip: mat4x4f,
    tint: vec4f,
    mask: array<vec4f, WGPU_CLIP_VOLUME_PLANES>,
    // The colour that is drawn: 0 for none, 1 for perspective, 2 for linear, and 3 for flat.
    coloring: u32,
    mask_count: u32,
}

@group(0) @binding(0) var<uniform> layer: Layer;

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) position: vec4f,
    @location(1) color: vec4f,
    // GLSL ES has no linear interpolation. Multiplying by w, and dividing later, gives it anywhere.
    @location(2) color_times_w: vec4f,
    @location(3) w: f32,
    @location(4) @interpolate(flat, first) flat_color: vec4f,
}

@vertex
fn vertex(@location(0) position: vec4f, @location(1) color: vec4f) -> Varyings {
    let clip = layer.to_clip * position;
    return Varyings(clip, position, color, color * clip.w, clip.w, color);
}

@fragment
fn fragment(in: Varyings) -> @location(0) vec4f {
    for (var i = 0u; i < layer.mask_count; i++) {
        if dot(layer.mask[i], in.position) < 0.0 {
            discard;
        }
    }
    let colors = array(vec4f(1), in.color, in.color_times_w / in.w, in.flat_color);
    return layer.tint * colors[layer.coloring];
}
