// The position of a new corner, from its weights. It is put exactly on each axis-aligned plane that it belongs on.
//
// Only the source corners that have a weight take part. On a shared edge one weight is zero, and the order of the
// other two terms cannot matter, so both triangles get the same bits.

// The axis-aligned planes, as limits on each coordinate over w.
struct Limits {
    lower: vec3f,
    upper: vec3f,
    // The planes that give each limit, as a bit for each index. Those of the upper one are UPPER_SHIFT higher.
    planes: vec3u,
}

const UPPER_SHIFT = 16u;

// Whether a plane's normal lies along an axis.
fn is_aligned(plane: vec4f) -> bool {
    let has_term = plane.xyz != vec3f(0);
    return ((has_term.x != has_term.y) != has_term.z) & !all(has_term);
}

// A bit for each of the loaded planes that is aligned.
fn aligned_planes() -> u32 {
    var planes = 0u;
    for (var i = 0u; i < WGPU_CLIP_PLANES; i++) {
        planes |= select(0u, 1u << i, is_aligned(wgpu_clip_planes[i]));
    }
    return planes;
}

fn has_lower(limits: Limits, planes: u32) -> vec3<bool> {
    return (limits.planes & vec3u(planes)) != vec3u(0);
}

fn has_upper(limits: Limits, planes: u32) -> vec3<bool> {
    return has_lower(limits, planes << UPPER_SHIFT);
}

// Collects the limits from the planes in the mask `planes`.
fn limits_of(volume: u32, planes: u32) -> Limits {
    var limits = Limits();
    for (var left = planes & bits_below(WGPU_CLIP_PLANES); left != 0u; left &= left - 1u) {
        let index = firstTrailingBit(left);
        let plane = volume_row(volume, index);
        if !is_aligned(plane) {
            continue;
        }
        let limit = vec3f(wgpu_clip_pin(-plane.w / (plane.x + plane.y + plane.z)));
        // A later plane never takes a limit past an earlier one, so the sides hold whatever the user planes do.
        let above = select(limit, max(limit, limits.lower), has_lower(limits, PLANE_BITS));
        let within = select(above, min(above, limits.upper), has_upper(limits, PLANE_BITS));
        let is_lower = plane.xyz > vec3f(0);
        let is_upper = plane.xyz < vec3f(0);
        let bits = (vec3u(is_lower) | (vec3u(is_upper) << vec3u(UPPER_SHIFT))) << vec3u(index);
        limits.lower = select(limits.lower, within, is_lower);
        limits.upper = select(limits.upper, within, is_upper);
        limits.planes |= bits;
    }
    return limits;
}

// The functions below take one component at a time, as its values at the three source corners. Four at a time would
// need a GPU's registers for all of them at once.

// Replaces each value that has no weight by one that has. It can then neither pass on a NaN nor widen a range.
fn weighted_values(values: vec3f, weights: vec3f) -> vec3f {
    let has_weight = weights != vec3f(0);
    return select(vec3f(select(select(values.z, values.y, has_weight.y), values.x, has_weight.x)), values, has_weight);
}

fn min_of(values: vec3f) -> f32 {
    return min(min(values.x, values.y), values.z);
}

fn greatest_of(values: vec3f) -> f32 {
    return max(max(values.x, values.y), values.z);
}

// How much a coordinate changes among the corners that have a weight.
fn change_in(values: vec3f, weights: vec3f) -> f32 {
    let counted = weighted_values(values, weights);
    return wgpu_clip_pin(greatest_of(counted) - min_of(counted));
}

// Bounds what rounding may have done to a coordinate: a few ulp of its sources, but of no more than the point's own
// `size`. Otherwise a vast triangle would blur the whole window.
fn noise_in(values: vec3f, weights: vec3f, size: f32) -> f32 {
    return wgpu_clip_pin(min(greatest_of(select(vec3f(0), abs(values), weights != vec3f(0))), size) * 0x1p-21f);
}

// Vast corners cancel, which leaves the coordinate that changes most the least certain. Where that is w, a plane
// with two terms gives it exactly from the other one.
fn solved_w(limits: Limits, position: vec4f, rows: mat4x3f, weights: vec3f, planes: u32) -> f32 {
    const UNKNOWN = vec3f(0x1p127f);
    let change = vec3f(change_in(rows[0], weights), change_in(rows[1], weights), change_in(rows[2], weights));
    let change_in_w = change_in(rows[3], weights);
    let is_on_lower = has_lower(limits, planes);
    let is_on_upper = has_upper(limits, planes);
    let limit = select(limits.upper, limits.lower, is_on_lower | (!is_on_upper & (position.xyz < vec3f(0))));
    let has_limit = abs(limit) > vec3f(0x1p-6f);
    let divisor = select(vec3f(1), limit, has_limit);
    let error_bounds = select(UNKNOWN, pin3(change / abs(divisor)), has_limit);
    let min_error_bound = min(min_of(select(UNKNOWN, error_bounds, is_on_lower | is_on_upper)), change_in_w);
    let solved = select(-UNKNOWN, pin3(position.xyz / divisor), error_bounds <= vec3f(min_error_bound));
    return max(greatest_of(solved), select(position.w, -UNKNOWN.x, min_error_bound < change_in_w));
}

// Moves a coordinate onto a limit that made the corner, that it is beyond, or that it is within rounding of.
fn snapped(limits: Limits, axis: u32, position: vec4f, planes: u32, values: vec3f, weights: vec3f, size: f32) -> f32 {
    let value = position[axis];
    let change = change_in(values, weights);
    let noise = noise_in(values, weights, size);
    let is_on = vec2(has_lower(limits, planes)[axis], has_upper(limits, planes)[axis]);
    let reach = select(vec2f(min(change, noise)), vec2f(wgpu_clip_pin(change + noise)), is_on);
    let lower = wgpu_clip_pin(limits.lower[axis] * position.w);
    let upper = wgpu_clip_pin(limits.upper[axis] * position.w);
    let to_lower = has_lower(limits, PLANE_BITS)[axis] & (wgpu_clip_pin(value - lower) <= reach.x);
    let to_upper = has_upper(limits, PLANE_BITS)[axis] & (wgpu_clip_pin(upper - value) <= reach.y);
    let moved = select(select(value, lower, to_lower), upper, to_upper & !(to_lower & is_on.x));
    return select(value, moved, position.w > 0.0);
}

// The weighted mean of one coordinate. A coordinate that does not change is kept as it is.
fn mean_coordinate(values: vec3f, shares: vec3f, total: f32) -> f32 {
    let counted = weighted_values(values, shares);
    return select(wgpu_clip_pin(sum_of(counted * shares) / total), counted.x, all(counted.xx == counted.yz));
}

// Finds the position of a new corner. `planes` has a bit for each plane that made the corner.
fn place_corner(triangle: Triangle, limits: Limits, weights: vec3f, planes: u32) -> vec4f {
    let shares = pin3(weights * triangle.scales);
    let total = sum_of(shares);
    let rows = transpose(triangle.positions);
    var position = vec4f(
        mean_coordinate(rows[0], shares, total),
        mean_coordinate(rows[1], shares, total),
        mean_coordinate(rows[2], shares, total),
        mean_coordinate(rows[3], shares, total),
    );
    if any(limits.planes != vec3u(0)) {
        let size = greatest_of(abs(position.xyz));
        if HAS_W {
            position.w = solved_w(limits, position, rows, shares, planes);
        }
        // These calls take `weights` in place of `shares`, so that a GPU keeps no registers from `solved_w` for them.
        position.x = snapped(limits, 0u, position, planes, rows[0], weights, size);
        position.y = snapped(limits, 1u, position, planes, rows[1], weights, size);
        position.z = snapped(limits, 2u, position, planes, rows[2], weights, size);
    }
    return select(position, vec4f(0), abs(position) < vec4f(WGPU_CLIP_TINY));
}

// The bits of any corner's position. A source corner keeps its own.
fn position_at(triangle: Triangle, limits: Limits, corner: Corner, weights: vec3f) -> vec4u {
    let placed = place_corner(triangle, limits, weights, planes_at(corner));
    return select(bitcast<vec4u>(placed), pick(corner.after, source.positions), is_source_corner(corner));
}
