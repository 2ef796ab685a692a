// Which way a triangle faces, decided before the divide by w.

// The x of the result has the sign of det[x y w]. That sign is certain where the size of x exceeds y.
fn wgpu_clip_facing_with_doubt(a: vec4f, b: vec4f, c: vec4f) -> vec2f {
    var p = wgpu_clip_pin4(a.xyww * wgpu_clip_inverse_size(a.xyww)).xyz;
    var q = wgpu_clip_pin4(b.xyww * wgpu_clip_inverse_size(b.xyww)).xyz;
    var r = wgpu_clip_pin4(c.xyww * wgpu_clip_inverse_size(c.xyww)).xyz;

    // Eliminating by a's largest coordinate takes differences first, so a small triangle keeps its
    // digits. Rotating the axes leaves the determinant as it is.
    let size = abs(p);
    if size.x > max(size.y, size.z) {
        p = p.yzx;
        q = q.yzx;
        r = r.yzx;
    } else if size.y > size.z {
        p = p.zxy;
        q = q.zxy;
        r = r.zxy;
    }
    let others = vec4f(q.xy, r.xy);
    let sides = wgpu_clip_pin4(wgpu_clip_pin4(others * p.z) - wgpu_clip_pin4(p.xyxy * vec4f(q.zz, r.zz)));
    let area = wgpu_clip_pin(sides.x * sides.w) - wgpu_clip_pin(sides.y * sides.z);
    return vec2f(select(area, -area, p.z < 0.0), 0x1p-17f * dot(abs(sides), vec4f(1)) + 0x1p-34f);
}

// Positive where clip-space corners run counter-clockwise, negative where clockwise, zero edge-on.
fn wgpu_clip_facing(a: vec4f, b: vec4f, c: vec4f) -> f32 {
    return wgpu_clip_facing_with_doubt(a, b, c).x;
}
