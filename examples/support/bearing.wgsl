// Draws what is left of each instance, in its own place and colour. Needs a matrix called `camera`.

@group(0) @binding(0) var<storage, read> matrices: array<mat4x4f>;
@group(0) @binding(1) var<storage, read> colors: array<vec4f>;

struct Vertex {
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    // One of these is 0, and the other is the number of the instance.
    @location(2) cut: u32,
    @location(3) whole: u32,
}

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) normal: vec3f,
    @location(1) color: vec3f,
}

@vertex
fn vertex(in: Vertex) -> Varyings {
    let instance = in.cut + in.whole;
    let matrix = matrices[instance];
    // These matrices have square axes, so this is their inverse transpose.
    let sizes = vec3f(dot(matrix[0], matrix[0]), dot(matrix[1], matrix[1]), dot(matrix[2], matrix[2]));
    let normal = matrix * vec4f(in.normal / sizes, 0);
    return Varyings(camera * matrix * vec4f(in.position, 1), normal.xyz, colors[instance].rgb);
}

// The inside of a part shows grey, through the cut.
@fragment
fn fragment(in: Varyings, @builtin(front_facing) is_front: bool) -> @location(0) vec4f {
    // Always under 1, so that only caps have the full colour.
    let light = 0.6 + 0.35 * dot(normalize(in.normal), vec3f(0.36, 0.8, 0.48));
    return vec4f(select(vec3f(0.7 - 0.4 * light), in.color * light, is_front), 1);
}
