// A chequered floor, from the UVs that the clipper has interpolated.

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) uv: vec2f,
}

@vertex
fn vertex(@location(0) clip: vec4f, @location(1) uv: vec2f) -> Varyings {
    return Varyings(clip, uv);
}

@fragment
fn fragment(in: Varyings) -> @location(0) vec4f {
    let waves = sin(3.14159265 * in.uv);
    let edges = clamp(waves / (3.14159265 * fwidth(in.uv)), vec2f(-1), vec2f(1));
    return vec4f(mix(vec3f(0.15, 0.3, 0.5), vec3f(0.92, 0.9, 0.85), 0.5 + 0.5 * edges.x * edges.y), 1);
}
