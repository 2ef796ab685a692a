// Finds the part of an edge that one triangle hides, by a parametric clip against the triangle's shadow volume.

// An interval of an edge, which runs from 0 to 1.
struct Shadow {
    // The interval is empty if x is not less than y.
    span: vec2f,
    // How far rounding may have moved each end.
    error_bound: vec2f,
}

const NOWHERE = vec2f(2, -1);

// Keeps the part of `shadow` on which a function is positive. Its values are those at the ends of `span`.
// The tolerance only decides whether there is such a part, or whether the function is zero throughout.
fn narrowed(shadow: Shadow, span: vec2f, values: vec2f, tolerance: f32) -> Shadow {
    let least = min(values.x, values.y);
    if max(values.x, values.y) <= tolerance {
        return Shadow(select(shadow.span, NOWHERE, least < -tolerance), shadow.error_bound);
    }
    let run = (span.y - span.x) / select(1.0, values.x - values.y, least < 0.0);
    let zero = span.x + values.x * run;
    let moves = (values < vec2f(0)) & vec2((zero > shadow.span.x), (zero < shadow.span.y));
    let error_bound = select(shadow.error_bound, vec2f(tolerance * abs(run)), moves);
    return Shadow(select(shadow.span, vec2f(zero), moves), error_bound);
}

// Keeps the part of `shadow` that is within the plane through the eye and a side. What lies in that plane is kept, so
// an outline hides what is exactly behind it.
fn within_side(shadow: Shadow, span: vec2f, ends: mat2x3f, a: vec3f, b: vec3f, facing: f32) -> Shadow {
    let inward = facing * cross(b - a, view_ray_to(a));
    let values = vec2f(dot(inward, ends[0] - a), dot(inward, ends[1] - a));
    return narrowed(shadow, span, values, params.tolerance * length(inward));
}

// `span` is the part of the edge that is in the triangle's box. Measuring there, near the triangle, keeps the
// rounding of a short side's direction from growing along a long edge.
fn shadow_of(triangle: u32, start: vec3f, along: vec3f, span: vec2f) -> Shadow {
    let a = view_corner(triangle, 0u);
    let b = view_corner(triangle, 1u);
    let c = view_corner(triangle, 2u);
    let normal = view_normal(triangle);
    let facing = sign(dot(normal, view_ray_to(a)));
    let away = facing * normal;

    let ends = mat2x3f(start + span.x * along, start + span.y * along);
    var shadow = Shadow(span, vec2f(0));
    shadow = within_side(shadow, span, ends, a, b, facing);
    shadow = within_side(shadow, span, ends, b, c, facing);
    shadow = within_side(shadow, span, ends, c, a, facing);
    if min(min(a.z, b.z), c.z) < params.near {
        // A line of sight must meet the triangle beyond the near plane.
        let values = dot(away, a) * vec2f(ends[0].z, ends[1].z) - params.near * (away * ends);
        shadow = narrowed(shadow, span, values, 0.0);
    }

    // A face that the edge only touches, such as its own, hides nothing.
    let inner = shadow.span;
    let depths = vec2f(dot(away, start + inner.x * along - a), dot(away, start + inner.y * along - a));
    if inner.x < inner.y && any(depths > vec2f(params.tolerance)) {
        return narrowed(shadow, inner, depths, params.tolerance);
    }
    return Shadow(NOWHERE, vec2f(0));
}
