// Where an edge crosses a plane. Every cut comes here, and the result depends on nothing but the
// edge's two ends, named by their side of the plane. That is what makes the output watertight.

// This value stands for no source corner, or no plane.
const WGPU_CLIP_NONE = 31u;

// A corner of a clipped segment or triangle.
struct WgpuClipCorner {
    position: vec4f,
    // The share of each source corner: a perspective attribute is the sum with these weights.
    weights: vec3f,
    // The number of the source corner, or WGPU_CLIP_NONE if a plane made this corner.
    source: u32,
    // The plane along which the edge to the next corner runs, or WGPU_CLIP_NONE for an original edge.
    edge_plane: u32,
    // The remaining members are internal. This one has a bit for each plane that a new corner lies on.
    on_planes: u32,
    payload: vec4f,
}

// A corner while it is being clipped. The payload is interpolated as the position is.
struct WgpuClipPoint {
    position: vec4f,
    payload: vec4f,
    sides: u32,
}

// Makes a point of a source corner. The payload is the weights, each times its vertex's size. Bare weights would
// underflow where vertices of very different sizes meet.
fn wgpu_clip_source_point(position: vec4f, source: u32) -> WgpuClipPoint {
    let payload = select(vec4f(0), vec4f(wgpu_clip_size(position)), vec4u(0, 1, 2, 3) == vec4u(source));
    return WgpuClipPoint(position, payload, wgpu_clip_sides(position));
}

// 1 for the axes along which a plane's normal has a part.
fn wgpu_clip_axes(plane: vec4f) -> vec3f {
    return select(vec3f(0), vec3f(1), plane.xyz != vec3f(0));
}

// a * shares.x * shares.z + b * shares.y * shares.w, in that order.
fn wgpu_clip_mix(a: vec4f, b: vec4f, shares: vec4f) -> vec4f {
    let from_a = wgpu_clip_pin4(wgpu_clip_pin4(a * shares.z) * shares.x);
    return wgpu_clip_pin4(from_a + wgpu_clip_pin4(wgpu_clip_pin4(b * shares.w) * shares.y));
}

// Masks leave the planes in a GPU's scalar registers, where selects would copy each to a vector register.
fn wgpu_clip_plane_at(index: u32) -> vec4f {
    var bits = vec4u(0);
    for (var i = 0u; i < WGPU_CLIP_PLANES; i++) {
        let mask = wgpu_clip_zero ^ select(0u, 0xffffffffu, i == index);
        bits |= bitcast<vec4u>(wgpu_clip_planes[i]) & vec4u(mask);
    }
    return bitcast<vec4f>(bits);
}

// How much of the kept end and of the lost one a crossing holds, as x times z and y times w.
//
// Each end counts by the other's distance. Both are scaled by one power of two, so that products stay in range.
// A share too small for an f32 is split into two factors. All of that is done on the exponents, where they stand
// in the bits.
fn wgpu_clip_shares(kept_distance: f32, lost_distance: f32) -> vec4f {
    const EXPONENT = 1 << WGPU_CLIP_EXPONENT_SHIFT;
    let bits = bitcast<vec2i>(max(vec2f(-lost_distance, kept_distance), vec2f(WGPU_CLIP_TINY)));
    let exponents = bits & vec2i(255 * EXPONENT);
    let gaps = max(exponents.x, exponents.y) - exponents;
    let split = clamp(gaps - 32 * EXPONENT, vec2i(0), vec2i(126 * EXPONENT));
    let leading = (bits & vec2i(EXPONENT - 1)) | (126 * EXPONENT + split - gaps);
    return vec4f(bitcast<vec2f>(leading), bitcast<vec2f>(127 * EXPONENT - split));
}

// Bounds the rounding of a crossing, so that an edge through a corner of the volume is still found to pass through it
// after an earlier cut. The bound is a few ulp of the ends' `sizes`, but of no more than the point itself, or a vast
// edge would blur the window.
fn wgpu_clip_noise(position: vec4f, sizes: vec4f) -> vec4f {
    let own = abs(position);
    let limits = vec4f(vec3f(max(max(own.x, own.y), own.z)), own.w);
    return wgpu_clip_pin4(min(sizes, limits) * 0x1p-21f);
}

fn wgpu_clip_crossing(kept: WgpuClipPoint, lost: WgpuClipPoint, index: u32) -> WgpuClipPoint {
    let plane = wgpu_clip_plane_at(index);
    let shares = wgpu_clip_shares(wgpu_clip_distance(plane, kept.position), wgpu_clip_distance(plane, lost.position));
    let total = wgpu_clip_pin(wgpu_clip_pin(shares.x * shares.z) + wgpu_clip_pin(shares.y * shares.w));
    var position = wgpu_clip_pin4(wgpu_clip_mix(kept.position, lost.position, shares) / total);
    position = select(position, kept.position, kept.position == lost.position);
    let payload = wgpu_clip_mix(kept.payload, lost.payload, vec4f(wgpu_clip_pin4(shares / total).xy, shares.zw));

    // Vast ends cancel, and leave the coordinate that changes most the least certain.
    // On a plane with two terms, the other one gives it exactly.
    var sizes = max(abs(kept.position), abs(lost.position));
    let axes = wgpu_clip_axes(plane);
    if axes.x + axes.y + axes.z == 1.0 {
        let slope = plane.x + plane.y + plane.z;
        let change = abs(plane * wgpu_clip_pin4(kept.position - lost.position));
        let solve_w = change.w > change.x + change.y + change.z;
        let known = wgpu_clip_pin(select(plane.w * position.w, dot(plane.xyz, position.xyz), solve_w));
        let solved = wgpu_clip_pin(-known / select(slope, plane.w, solve_w));
        let is_solved = select(vec4(axes == vec3f(1), false), vec4(vec3(false), true), solve_w);
        position = select(position, vec4f(solved), is_solved);
        sizes = select(sizes, abs(position), is_solved);
    }

    // Unless the ends are on opposite sides of a plane, they decide the point's side, and rounding has
    // no say. Otherwise a triangle that lies in a plane, or only touches it, would be cut by noise.
    let noise = wgpu_clip_noise(position, sizes);
    let either = kept.sides | lost.sides;
    let opposite = (either << WGPU_CLIP_INSIDE_SHIFT) | (either >> WGPU_CLIP_INSIDE_SHIFT);
    let sides = either & (~opposite | wgpu_clip_sides_within(position, noise));
    return WgpuClipPoint(position, payload, sides & ~((WGPU_CLIP_OUTSIDE | WGPU_CLIP_INSIDE) << index));
}

// Whether the crossing is the kept end itself, which is then on the plane.
fn wgpu_clip_is_tie(kept: WgpuClipPoint, crossing: WgpuClipPoint, index: u32) -> bool {
    return (kept.sides & (WGPU_CLIP_INSIDE << index)) == 0u || all(kept.position == crossing.position);
}

// Finishes a corner. A new one is put exactly on each axis plane that it is on or beyond: the sides
// last, so that they hold whatever the user planes did.
fn wgpu_clip_finish(point: WgpuClipPoint, source: u32, edge_plane: u32, inverse_sizes: vec3f) -> WgpuClipCorner {
    let made = source == WGPU_CLIP_NONE;
    let on_planes = select(0u, ~(point.sides >> WGPU_CLIP_INSIDE_SHIFT), made);
    var xyz = point.position.xyz;
    for (var k = 0u; k < WGPU_CLIP_PLANES; k++) {
        let i = WGPU_CLIP_PLANES - 1u - k;
        let plane = wgpu_clip_planes[i];
        let axes = wgpu_clip_axes(plane);
        let on_axis = axes.x + axes.y + axes.z == 1.0;
        let reach = wgpu_clip_pin(plane.w * point.position.w);
        let moves = on_axis && (((on_planes >> i) & 1u) == 1u || dot(plane.xyz, xyz) < -reach);
        let solved = wgpu_clip_pin(-reach / select(1.0, plane.x + plane.y + plane.z, on_axis));
        xyz = select(xyz, vec3f(solved), (axes == vec3f(1)) & vec3(moves));
    }
    let settled = vec4f(xyz, point.position.w);
    let position = select(point.position, select(settled, vec4f(0), abs(settled) < vec4f(WGPU_CLIP_TINY)), made);
    return WgpuClipCorner(position, point.payload.xyz * inverse_sizes, source, edge_plane, on_planes, point.payload);
}
