// Draws egui's triangles. Positions are in points from the top left, and colours are premultiplied by alpha.

@group(0) @binding(0) var<uniform> window_size: vec4f;
@group(0) @binding(1) var atlas: texture_2d<f32>;
@group(0) @binding(2) var filtering: sampler;

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) uv: vec2f,
    @location(1) color: vec4f,
}

@vertex
fn controls_vertex(@location(0) position: vec2f, @location(1) uv: vec2f, @location(2) color: vec4f) -> Varyings {
    return Varyings(vec4f((2.0 * position / window_size.xy - 1.0) * vec2f(1, -1), 0, 1), uv, color);
}

@fragment
fn controls_fragment(in: Varyings) -> @location(0) vec4f {
    return in.color * textureSample(atlas, filtering, in.uv);
}
