// The barycentric weights of a ring's corners, in `f32`.
//
// Within a triangle a plane is a line, whose three coefficients are the distances of the triangle's corners. The
// weights of a corner are the cross product of its two lines. On an edge they come from the two ends of that edge
// alone, so the triangle across the edge gets the same bits.
//
// Weights are homogeneous, and nothing here divides. Each result is pinned, so both stages compute the same bits.

// The source, as the fast mode measures it.
struct Triangle {
    positions: mat3x4f,
    // A power of two for each corner, by which its distances are multiplied. The scale falls with the square root of
    // the corner's size, which keeps weights in range where corners of very different sizes meet.
    scales: vec3f,
    // The line of the first plane. Where that is the only plane, no corner has to find a line.
    first_line: vec3f,
}

fn source_triangle() -> Triangle {
    // The largest valid corner gets a scale of 1.
    const SCALE_EXPONENT = 250u;
    let positions = as_floats(source.positions);
    let sizes = vec3f(wgpu_clip_size(positions[0]), wgpu_clip_size(positions[1]), wgpu_clip_size(positions[2]));
    let half_exponents = bitcast<vec3u>(sizes) >> vec3u(WGPU_CLIP_EXPONENT_SHIFT + 1u);
    let scales = bitcast<vec3f>((SCALE_EXPONENT - half_exponents) << vec3u(WGPU_CLIP_EXPONENT_SHIFT));
    return Triangle(positions, scales, line_in(Triangle(positions, scales, vec3f(0)), wgpu_clip_planes[0]));
}

// A corner is *vast* if it is this many times as far from a plane as the plane is from the origin.
const VAST = 0x1p14f;

// The distance of a vast corner is rounded toward the inside. Rounding could otherwise lose the plane's offset, and
// with it all that lies between two opposite planes.
fn line_in(triangle: Triangle, plane: vec4f) -> vec3f {
    var distances = distances_of(plane, triangle.positions);
    let offsets = pin3(plane.w * transpose(triangle.positions)[3]);
    let is_vast = (abs(offsets) < abs(distances) * (1.0 / VAST)) & (offsets != vec3f(0));
    if any(is_vast) {
        let kept_offsets = pin3(distances - distances_of(vec4f(plane.xyz, 0), triangle.positions));
        let bits = bitcast<vec3i>(distances);
        distances = bitcast<vec3f>(bits + select(vec3i(0), sign(bits), is_vast & (kept_offsets < offsets)));
    }
    return pin3(select(distances * triangle.scales, vec3f(0), abs(distances) < vec3f(WGPU_CLIP_TINY)));
}

fn side_line(triangle: Triangle, side: u32) -> vec3f {
    var line = triangle.first_line;
    if WGPU_CLIP_PLANES > 1u {
        line = line_in(triangle, volume_row(source.volume, row_of(side)));
    }
    return select(vec3f(edge_line_terms(side)), line, is_plane(side));
}

// Scales weights by a power of two, until the largest is from 1 to 2.
fn normalized(weights: vec3f) -> vec3f {
    return pin3(weights * wgpu_clip_inverse_size(weights.xyzz));
}

// The lines that meet at a corner, and the side that the second belongs to.
struct CornerLines {
    before: vec3f,
    after: vec3f,
    side: u32,
}

const NO_LINES = CornerLines(vec3f(0), vec3f(0), SIDE_MASK + 1u);

// Finds the lines of a corner. If it follows the corner that `last` is from, only one of them is new.
fn lines_at(triangle: Triangle, corner: Corner, last: CornerLines) -> CornerLines {
    // With many volumes a GPU has no registers to keep a line for the next corner, and with one plane there is no need.
    if MANY_VOLUMES || WGPU_CLIP_PLANES == 1u {
        return CornerLines(side_line(triangle, corner.before), side_line(triangle, corner.after), corner.after);
    }
    var lines = last;
    for (var is_found = false; !is_found; is_found = lines.side == corner.after) {
        let side = select(corner.before, corner.after, lines.side == corner.before);
        lines = CornerLines(lines.after, side_line(triangle, side), side);
    }
    return lines;
}

fn weights_at(lines: CornerLines, corner: Corner) -> vec3f {
    // With an edge the cross product is exact. Two planes may be nearly parallel, and then most of it cancels.
    var weights = pin3(cross(lines.before, lines.after));
    if WGPU_CLIP_PLANES > 1u && is_plane(min(corner.before, corner.after)) {
        weights = accurate_cross(lines.before, lines.after);
        // The corner stays within the triangle even if underflow has spoilt its weights.
        weights = select(max(weights, vec3f(0)), vec3f(1), all(weights < vec3f(WGPU_CLIP_TINY)));
    }
    return normalized(weights);
}
