// Needs a matrix called `camera`.

@vertex
fn vertex(@location(0) position: vec4f) -> @builtin(position) vec4f {
    // A little nearer than the surface that it lies on.
    return camera * position - vec4f(0, 0, 2e-3, 0);
}

@fragment
fn fragment() -> @location(0) vec4f {
    return vec4f(1, 1, 0.6, 1);
}
