// Shades what is left of each part.

// The tint of each part, with the share of the highlight as w.
@group(0) @binding(0) var<storage, read> tints: array<vec4f>;

struct Vertex {
    @location(0) position: vec3f,
    @location(1) normal: vec4f,
    @location(2) color: vec4f,
    @location(3) instance: u32,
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
fn vertex(in: Vertex) -> Varyings {
    let matrix = wgpu_clip_to_world(in.instance);
    let position = matrix * vec4f(in.position, 1);
    // Cofactors turn a normal as the inverse transpose does. Its sign does not matter, since both sides are lit.
    let cofactors = mat3x3f(cross(matrix[1].xyz, matrix[2].xyz), cross(matrix[2].xyz, matrix[0].xyz), cross(matrix[0].xyz, matrix[1].xyz));
    let color = mix(in.color.rgb * tints[in.instance].rgb, vec3f(1, 0.9, 0.3), tints[in.instance].w);
    return Varyings(wgpu_clip_to_clip(position.xyz), position.xyz, unit_or_zero(cofactors * in.normal.xyz), color);
}

@fragment
fn fragment(in: Varyings) -> @location(0) vec4f {
    let of_face = cross(dpdx(in.position), dpdy(in.position));
    let toward_eye = wgpu_clip_toward_eye(in.position);
    let normal = unit_or_zero(select(of_face, in.normal, any(in.normal != vec3f(0))));
    let facing = dot(normal, toward_eye);
    let light = 0.4 + 0.42 * abs(facing) + 0.18 * sign(facing) * dot(normal, vec3f(0.35, 0.8, 0.49));
    return vec4f(in.color * light, 1);
}
