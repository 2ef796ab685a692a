// Draws what is left of each instance, in its own place and colour. Needs a matrix called `camera`.

@group(0) @binding(0) var<storage, read> matrices: array<mat4x4f>;
@group(0) @binding(1) var<storage, read> colors: array<vec4f>;

@vertex
fn vertex(@location(0) position: vec3f, @location(1) normal: vec3f, @location(2) instance: u32) -> Varyings {
    let matrix = matrices[instance];
    return Varyings(camera * matrix * vec4f(position, 1), turned(normal, matrix), colors[instance].rgb);
}
