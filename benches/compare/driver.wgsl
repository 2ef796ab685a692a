// Hands the scene to the driver's own clipper.

struct Varyings {
    @builtin(position) position: vec4f,
    @location(0) value: vec4f,
}

@vertex
fn vertex(@location(0) position: vec4f, @location(1) value: vec4f) -> Varyings {
    return Varyings(position, value);
}

@fragment
fn fragment(in: Varyings) -> @location(0) vec4f {
    return in.value;
}
