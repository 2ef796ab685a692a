// A floating-point filter for the side of a plane that a corner is on, after Shewchuk, "Adaptive precision
// floating-point arithmetic and fast robust geometric predicates" (1997). Both precisions use it.
//
// Within a triangle a plane is a line, whose three coefficients are the distances of the triangle's corners. The
// barycentric weights of a ring's corner are the cross product of its two lines. The filter tests each corner against
// all planes when a cut makes it, and keeps only the answers. An answer that is not in doubt is the exact one.

// The planes' lines are followed by that of w, which cuts nothing: a piece that reaches it is dropped. The filter takes
// a doubtful corner to be outside this line, as opposite sides of a frustum meet on it in corners that do not last.
const W_INDEX = WGPU_CLIP_PLANES;
const W_BIT = 1u << W_INDEX;
const LINE_COUNT = W_INDEX + 1u;

// No coefficient of these lines is larger than 1, or is wrong by more than a sixth of FILTER_MARGIN. The sizes of a
// line's coefficients add up to at most `line_size` if it reaches the triangle. A determinant of three such lines is
// then wrong by less than FILTER_MARGIN times the square of that size.
var<private> rough_lines: array<vec3f, LINE_COUNT>;
var<private> line_size: f32;
const FILTER_MARGIN = 0x1p-18f;

var<private> outside_corners: array<Corners, LINE_COUNT>;
// One bit for each line that some corner was too near to, for its side to be sure.
var<private> doubtful_lines: u32;

// Whether two neighbouring corners may round to one position. The filter compares new corners along a slanted
// direction, which is arbitrary so that no model lines its corners up across it.
var<private> may_coincide: bool;
const SLANT = vec4f(0.437, 0.271, 0.173, 0.119);
// The weights of a corner, times this matrix, give its offset along SLANT as a numerator and a denominator.
var<private> slant_offsets: mat2x3f;

// Tests the source's own corners. Returns one bit for each line that may reach the triangle.
fn start_filter() -> u32 {
    let positions = as_floats(source.positions);
    let scales = wgpu_clip_inverse_sizes(positions[0], positions[1], positions[2]);
    let scaled = mat3x4f(positions[0] * scales.x, positions[1] * scales.y, positions[2] * scales.z);
    let extent = max(max(abs(scaled[0]), abs(scaled[1])), abs(scaled[2]));
    let underflow = 0x1p-60f + 0x1p-100f * extent_of(scales);
    slant_offsets = mat2x3f((SLANT * scaled) / (dot(SLANT, extent) + underflow), scales / extent_of(scales));
    may_coincide = false;
    doubtful_lines = 0u;
    line_size = 4.0 * FILTER_MARGIN;
    var reaching = 0u;
    for (var i = 0u; i < LINE_COUNT; i++) {
        let plane = select(wgpu_clip_planes[min(i, W_INDEX - 1u)], wgpu_clip_w_row, i == W_INDEX);
        let line = (plane * scaled) * (1.0 / (dot(abs(plane), extent) + underflow));
        let is_used = any(plane != vec4f(0)) & (i != W_INDEX || HAS_W || PROJECTS);
        let reaches = is_used & any(line <= vec3f(FILTER_MARGIN));
        rough_lines[i] = line;
        let outside = dot(vec3u(line < vec3f(select(0.0, FILTER_MARGIN, i == W_INDEX))), vec3u(1, 2, 4));
        outside_corners[i] = Corners(outside, (outside >> 1u) | ((outside << 2u) & 4u));
        doubtful_lines |= select(0u, 1u << i, i != W_INDEX && any(abs(line) <= vec3f(FILTER_MARGIN)));
        line_size = max(line_size, select(0.0, dot(abs(line), vec3f(1)), reaches));
        reaching |= select(0u, 1u << i, reaches);
    }
    return reaching;
}

fn rough_line(side: u32) -> vec3f {
    var line = select(vec3f(0), vec3f(line_size), edge_line_terms(side));
    for (var i = 0u; i < WGPU_CLIP_PLANES; i++) {
        line = select(line, rough_lines[i], side == FIRST_PLANE_SIDE + i);
    }
    return line;
}

fn are_apart(start: vec3f, end: vec3f) -> bool {
    let a = start * slant_offsets;
    let b = end * slant_offsets;
    return abs(a.x * b.y - b.x * a.y) > 0.5 * FILTER_MARGIN * dot(start * b.y + end * a.y, vec3f(1));
}

// Tests the two ends of a new side, which comes between the sides `crossed`. It does not exist if nothing was left.
fn filter_new_corners(side: u32, crossed: vec2u, exists: bool) {
    let line = rough_line(side);
    let start = cross(rough_line(crossed.x), line);
    let end = cross(line, rough_line(crossed.y));
    let start_corner = corner_between(crossed.x, side);
    let end_corner = corner_between(side, crossed.y);
    let margin = FILTER_MARGIN * line_size * line_size;
    var doubts = vec2u(0);
    for (var i = 0u; i < LINE_COUNT; i++) {
        let values = vec2f(dot(start, rough_lines[i]), dot(end, rough_lines[i]));
        let is_outside = values < vec2f(select(0.0, margin, i == W_INDEX));
        let outside = select(Corners(), start_corner, is_outside.x) | select(Corners(), end_corner, is_outside.y);
        outside_corners[i] = (outside_corners[i] & ~(start_corner | end_corner)) | outside;
        doubts |= select(vec2u(0), vec2u(u32(i != W_INDEX) << i), abs(values) <= vec2f(margin));
    }
    // There is no doubt that a corner is on its own two lines.
    doubts &= ~(vec2u(plane_bit(crossed.x), plane_bit(crossed.y)) | vec2u(plane_bit(side)));
    doubtful_lines |= select(0u, doubts.x | doubts.y, exists);
    may_coincide |= CORNERS == 3u && (exists & !are_apart(start, end));
}

// One bit for each line that has some of the corners of these sides outside it.
fn lines_with_outside(sides: u32) -> u32 {
    var lines = 0u;
    for (var i = 0u; i < LINE_COUNT; i++) {
        lines |= select(0u, 1u << i, (outside_corners[i].x & sides) != 0u);
    }
    return lines;
}

// Cuts a ring by those of the `planes` that have a corner outside. The result means nothing if there is a doubt.
fn filtered_cut(uncut: LinkedRing, planes: u32) -> LinkedRing {
    var ring = uncut;
    var left = planes & lines_with_outside(ring.sides);
    for (; left != 0u; left &= (left - 1u) & lines_with_outside(ring.sides)) {
        let side = FIRST_PLANE_SIDE + firstTrailingBit(left);
        var outside = Corners();
        for (var i = 0u; i < WGPU_CLIP_PLANES; i++) {
            outside = select(outside, outside_corners[i] & vec2u(ring.sides), side == FIRST_PLANE_SIDE + i);
        }
        ring = cut_ring(ring, side, Signs(outside, Corners()));
        filter_new_corners(side, crossed_sides(outside), ring.sides != 0u);
    }
    return ring;
}
