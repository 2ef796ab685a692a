// Draws a target on the clipped triangles. Their clip-space position in the projector is the UV.

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) normal: vec3f,
    @location(1) in_projector: vec4f,
}

@vertex
fn vertex(@location(0) position: vec3f, @location(1) normal: vec3f, @location(2) in_projector: vec4f) -> Varyings {
    // A little nearer than the surface that it lies on.
    return Varyings(camera * vec4f(position, 1) - vec4f(0, 0, 1e-4, 0), normal, in_projector);
}

@fragment
fn fragment(in: Varyings) -> @location(0) vec4f {
    let uv = in.in_projector.xy / in.in_projector.w * vec2f(0.5, -0.5) + 0.5;
    let radius = 2.0 * length(uv - 0.5);
    let rings = select(vec3f(1, 0.95, 0.85), vec3f(0.9, 0.15, 0.1), fract(2.8 * radius) < 0.5);
    let light = 0.62 + 0.38 * dot(normalize(in.normal), vec3f(0.36, 0.8, 0.48));
    return vec4f(select(rings, vec3f(0.1, 0.4, 0.9), radius > 0.9) * light, 1);
}
