// Needs a matrix called `camera`.

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) normal: vec3f,
}

@vertex
fn vertex(@location(0) position: vec3f, @location(1) normal: vec3f) -> Varyings {
    return Varyings(camera * vec4f(position, 1), normal);
}

@fragment
fn fragment(in: Varyings, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {
    let light = 0.62 + 0.38 * dot(normalize(in.normal), vec3f(0.36, 0.8, 0.48));
    return vec4f(select(vec3f(0.75, 0.2, 0.2) * (1.25 - light), vec3f(0.75, 0.8, 0.88) * light, is_front), 1);
}
