// The barycentric weights of a ring's corners, in `f32`.
//
// Within a triangle, a plane is a line. Its three coefficients are the distances of the triangle's corners, and its
// *chord* is the part of it that lies in the triangle. A corner on an edge is an end of a chord. Its weights come from
// the two ends of that edge alone, so the triangle across the edge gets the same bits. A corner between two planes is
// found on the segment from the corner before it to the end of the chord. It therefore stays within rounding of both
// planes, however nearly parallel they are.
//
// Weights are homogeneous, and nothing here divides. Each result is pinned, so both stages compute the same bits.

fn pin3(value: vec3f) -> vec3f {
    return bitcast<vec3f>(bitcast<vec3u>(value) ^ vec3u(wgpu_clip_zero));
}

fn sum_of(terms: vec3f) -> f32 {
    let pinned = pin3(terms);
    return wgpu_clip_pin(wgpu_clip_pin(pinned.x + pinned.y) + pinned.z);
}

// The source, as the fast mode measures it.
struct Triangle {
    volume: u32,
    positions: mat3x4f,
    // A power of two for each corner, by which its distances are multiplied. The scale falls with the square root of
    // the corner's size, which keeps weights in range where corners of very different sizes meet.
    scales: vec3f,
}

fn triangle_of(source: Source) -> Triangle {
    // The largest valid corner gets a scale of 1.
    const SCALE_EXPONENT = 250u;
    let positions = as_floats(source.positions);
    let sizes = vec3f(wgpu_clip_size(positions[0]), wgpu_clip_size(positions[1]), wgpu_clip_size(positions[2]));
    let half_exponents = bitcast<vec3u>(sizes) >> vec3u(WGPU_CLIP_EXPONENT_SHIFT + 1u);
    let scales = bitcast<vec3f>((SCALE_EXPONENT - half_exponents) << vec3u(WGPU_CLIP_EXPONENT_SHIFT));
    return Triangle(source.volume, positions, scales);
}

fn line_in(triangle: Triangle, plane: vec4f) -> vec3f {
    let distances = distances_of(plane, triangle.positions);
    return pin3(select(distances * triangle.scales, vec3f(0), abs(distances) < vec3f(WGPU_CLIP_TINY)));
}

// The line of a side that lies on a plane. For an edge, the result means nothing.
fn side_line(triangle: Triangle, side: u32) -> vec3f {
    if WGPU_CLIP_PLANES == 1u {
        return line_in(triangle, wgpu_clip_planes[0]);
    }
    return line_in(triangle, volume_row(triangle.volume, max(side, FIRST_PLANE_SIDE) - FIRST_PLANE_SIDE));
}

// Scales weights by a power of two, until the largest is from 1 to 2.
fn normalized(weights: vec3f) -> vec3f {
    return pin3(weights * wgpu_clip_inverse_size(weights.xyzz));
}

// The edge on which a chord starts or ends. It runs in the triangle's winding, with what the plane keeps on its left.
fn chord_edge(line: vec3f, is_start: bool) -> vec3<bool> {
    let is_outside = line < vec3f(0);
    return (is_outside != vec3(is_start)) & (is_outside.yzx == vec3(is_start));
}

// The weights of a chord's start or end. Each end of the edge counts by the distance of the other end.
fn chord_point(line: vec3f, is_start: bool) -> vec3f {
    let edge = chord_edge(line, is_start);
    return select(select(vec3f(0), abs(line.zxy), edge.zxy), abs(line.yzx), edge);
}

fn source_weights(corner: u32) -> vec3f {
    return select(vec3f(0), vec3f(1), vec3u(0, 1, 2) == vec3u(corner));
}

fn is_one_corner(weights: vec3f) -> bool {
    return dot(vec3u(weights != vec3f(0)), vec3u(1)) == 1u;
}

// Where the segment from `start` to `end` leaves what `line` keeps. If it never does, this is `end`.
fn exit_point(start: vec3f, end: vec3f, line: vec3f) -> vec3f {
    let shares = normalized(max(vec3f(-sum_of(end * line), sum_of(start * line), 0), vec3f(0)));
    return normalized(select(pin3(pin3(start * shares.x) + pin3(end * shares.y)), end, shares.x == 0.0));
}

// A corner's weights can depend on those of the corner before, so a cursor visits them in order.
struct Cursor {
    // The corner that the cursor visits next, and the side that ends there.
    next: u32,
    side: u32,
    line: vec3f,
    // The weights of the corner that the cursor visited last, and whether that is in the place of a source corner.
    weights: vec3f,
    is_at_source: bool,
}

fn cursor_before(triangle: Triangle, ring: Ring) -> Cursor {
    let side = side_before(ring, 0u);
    let line = side_line(triangle, side);
    return Cursor(0u, side, line, normalized(chord_point(line, true)), false);
}

fn advanced(triangle: Triangle, ring: Ring, cursor: Cursor) -> Cursor {
    let side = side_at(ring, cursor.next);
    let line = side_line(triangle, side);
    let leaves_edge = !is_plane(cursor.side);
    let on_chord = chord_point(select(cursor.line, line, leaves_edge), leaves_edge);
    let on_border = select(on_chord, source_weights(side), leaves_edge && !is_plane(side));
    var weights = normalized(on_border);
    var is_at_source = is_one_corner(on_border);
    if WGPU_CLIP_PLANES > 1u && !leaves_edge && is_plane(side) {
        weights = exit_point(cursor.weights, weights, line);
        is_at_source = false;
    }
    return Cursor(cursor.next + 1u, side, line, weights, is_at_source);
}
