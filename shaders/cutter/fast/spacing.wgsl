// A quick test that a piece's corners are well apart, and well ahead of the eye. Nearly all pieces pass it, and
// `decide` then needs none of their positions.
//
// Each corner is measured along one slanted direction. Corners that are apart in that are apart in space.

// The direction is arbitrary, so that no model lines its corners up across it.
const SLANT = vec4f(0.437, 0.271, 0.173, 0.119);

struct Gauge {
    scales: vec3f,
    // The source corners along SLANT, times their scales. They are in units of what rounding could hide.
    offsets: vec3f,
    // The line of the points whose w is safely positive.
    ahead: vec3f,
}

var<private> gauge: Gauge;

fn load_gauge(triangle: Triangle) {
    let positions = triangle.positions;
    let extent = max(max(abs(positions[0]), abs(positions[1])), abs(positions[2]));
    let unit = 0x1p-18f * dot(SLANT, extent) + 0x1p-120f;
    let min_w = 0x1p-18f * dot(abs(wgpu_clip_w_row), extent) + 0x1p-120f;
    let scales = triangle.scales * wgpu_clip_inverse_size(triangle.scales.xyzz);
    gauge = Gauge(scales, (SLANT * positions) / unit * scales, (wgpu_clip_w_row * positions - min_w) * scales);
}

// What the test knows of the corners so far.
struct Spacing {
    first_offset: f32,
    last_offset: f32,
    is_clear: bool,
}

const NO_OFFSET = 0x1p30f;
const NO_CORNERS = Spacing(NO_OFFSET, NO_OFFSET, true);

fn with_corner(spacing: Spacing, weights: vec3f) -> Spacing {
    let total = dot(weights, gauge.scales);
    let offset = dot(weights, gauge.offsets) / max(total, 0x1p-60f);
    let is_clear = (abs(offset - spacing.last_offset) > 1.0) & (dot(weights, gauge.ahead) > 0.0) & (total > 0x1p-60f);
    let first_offset = select(spacing.first_offset, offset, spacing.first_offset == NO_OFFSET);
    return Spacing(first_offset, offset, spacing.is_clear & is_clear);
}

fn is_well_spaced(spacing: Spacing) -> bool {
    return spacing.is_clear & (abs(spacing.first_offset - spacing.last_offset) > 1.0);
}
