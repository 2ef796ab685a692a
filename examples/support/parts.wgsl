// Shades the parts of the bearing.

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) normal: vec3f,
    @location(1) color: vec3f,
}

// These matrices have square axes, so this is their inverse transpose.
fn turned(normal: vec3f, matrix: mat4x4f) -> vec3f {
    let sizes = vec3f(dot(matrix[0], matrix[0]), dot(matrix[1], matrix[1]), dot(matrix[2], matrix[2]));
    return (matrix * vec4f(normal / sizes, 0)).xyz;
}

// The inside of a part shows grey, through the cut.
@fragment
fn fragment(in: Varyings, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {
    // Always under 1, so that only caps have the full colour.
    let light = 0.6 + 0.35 * dot(normalize(in.normal), vec3f(0.36, 0.8, 0.48));
    return vec4f(select(vec3f(0.7 - 0.4 * light), in.color * light, is_front), 1);
}
