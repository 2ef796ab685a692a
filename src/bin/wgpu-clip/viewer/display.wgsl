// Draws what is left of each part, and the outline of the cut.

struct Uniforms {
    camera: mat4x4f,
    eye: vec3f,
    selected: u32,
}

@group(0) @binding(0) var<uniform> uniforms: Uniforms;
@group(0) @binding(1) var<storage, read> matrices: array<mat4x4f>;
@group(0) @binding(2) var<storage, read> tints: array<vec4f>;

struct Vertex {
    @location(0) position: vec3f,
    @location(1) normal: vec4f,
    @location(2) color: vec4f,
    // One of `cut` and `whole` is 0, and the other is the index of the instance.
    @location(3) cut: u32,
    @location(4) whole: u32,
}

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    @location(2) color: vec3f,
}

fn unit_or_zero(vector: vec3f) -> vec3f {
    let largest = max(max(abs(vector.x), abs(vector.y)), abs(vector.z));
    return select(vec3f(0), normalize(vector / largest), largest > 0.0);
}

@vertex
fn surface_vertex(in: Vertex) -> Varyings {
    let instance = in.cut + in.whole;
    let matrix = matrices[instance];
    let position = matrix * vec4f(in.position, 1);
    // Cofactors turn a normal as the inverse transpose does. Its sign does not matter, since both sides are lit.
    let cofactors = mat3x3f(cross(matrix[1].xyz, matrix[2].xyz), cross(matrix[2].xyz, matrix[0].xyz), cross(matrix[0].xyz, matrix[1].xyz));
    let color = mix(in.color.rgb * tints[instance].rgb, vec3f(1, 0.9, 0.3), 0.6 * f32(instance == uniforms.selected));
    return Varyings(uniforms.camera * position, position.xyz, unit_or_zero(cofactors * in.normal.xyz), color);
}

@fragment
fn surface_fragment(in: Varyings) -> @location(0) vec4f {
    let of_face = cross(dpdx(in.position), dpdy(in.position));
    let toward_eye = normalize(uniforms.eye - in.position);
    let normal = unit_or_zero(select(of_face, in.normal, any(in.normal != vec3f(0))));
    let facing = dot(normal, toward_eye);
    let light = 0.4 + 0.42 * abs(facing) + 0.18 * sign(facing) * dot(normal, vec3f(0.35, 0.8, 0.49));
    return vec4f(in.color * light, 1);
}

// The outline is pulled a little toward the eye, so that the surfaces which it borders do not cover it.
@vertex
fn outline_vertex(@location(0) position: vec4f, @location(3) instance: u32) -> @builtin(position) vec4f {
    return uniforms.camera * vec4f(mix((matrices[instance] * position).xyz, uniforms.eye, 0.003), 1);
}

@fragment
fn outline_fragment() -> @location(0) vec4f {
    return vec4f(0.02, 0.02, 0.03, 1);
}
