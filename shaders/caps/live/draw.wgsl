// Draws each section as a quad over its bounds, and keeps the fragments that are inside the solid.
// `src/gpu/caps/live/sources.rs` replaces group 0 by the renderer's own bind group.

struct WgpuClipCamera {
    to_clip: mat4x4f,
    // Takes a plane to clip space.
    plane_to_clip: mat4x4f,
    // A pixel times xy, plus zw, gives x and y in clip space.
    from_pixel: vec4f,
    // The depth of what is farthest: 1, or 0 if depth is reversed.
    far_depth: f32,
    is_depth_unclipped: u32,
}

@group(0) @binding(0) var<uniform> wgpu_clip_cap_planes: WgpuClipPlanes;
@group(0) @binding(1) var<uniform> wgpu_clip_camera: WgpuClipCamera;
@group(0) @binding(2) var<storage, read> wgpu_clip_bins: array<u32>;
@group(0) @binding(3) var<storage, read> wgpu_clip_segments: array<WgpuClipCapSegment>;
@group(0) @binding(4) var<storage, read> wgpu_clip_styles: array<WgpuClipCapStyle>;

// The input of a fragment shader. Its members are internal.
struct WgpuClipCapPoint {
    @builtin(position) pixel: vec4f,
    // The point in the plane, and 1. Some drivers scale a sample's inputs by the w of the pixel's centre, which a
    // division by that 1 undoes.
    @location(0) @interpolate(perspective, center) scaled_row_point: vec3f,
    @location(1) @interpolate(flat, either) bounds: vec4f,
    // The instance, the plane's index, the first bin, and the levels.
    @location(2) @interpolate(flat, either) ids: vec4u,
    // xyz give the depth from a pixel, and w is the share of the outline that is missing.
    @location(3) @interpolate(flat, either) slopes_and_gap: vec4f,
}

// A point of a cap.
struct WgpuClipCap {
    instance: u32,
    // The id of the plane.
    plane: u32,
    // The position and the normal are in the space of the volume. The normal points toward what is cut away.
    position: vec3f,
    normal: vec3f,
    // The UVs have the scale of that space, as those of real caps do.
    uv: vec2f,
    // The changes of `uv` over one pixel in x, and in y.
    uv_steps: mat2x2f,
    // The value for `@builtin(frag_depth)`.
    depth: f32,
    // Whether the section has a gap that is more than a crack.
    is_open: bool,
}

const WGPU_CLIP_WIDEST_CRACKS = 0.001;
// A fragment looks at no more segments than this, so that no section can keep a GPU busy without end. One that needs
// more is left unpainted.
const WGPU_CLIP_MAX_VISITS = 60000u;

var<private> wgpu_clip_visit_count: u32;

fn wgpu_clip_from_row_point(plane: vec4f, point: vec2f) -> vec3f {
    let normal = wgpu_clip_plane_frame(plane)[2];
    return wgpu_clip_row_axes(plane) * point - normal * (plane.w / dot(plane.xyz, normal));
}

@vertex
fn wgpu_clip_cap_vertex(
    @builtin(vertex_index) corner: u32,
    @location(0) bounds: vec4f,
    @location(1) ids: vec4u,
    @location(2) waves: vec4i,
    @location(3) levels: u32,
) -> WgpuClipCapPoint {
    let plane = wgpu_clip_cap_planes.list[ids.y];
    let margin = 0x1p-10f * wgpu_clip_section_size(bounds);
    let point = select(bounds.xy - margin, bounds.zw + margin, vec2(corner % 2u == 1u, corner >= 2u));
    var clip = wgpu_clip_camera.to_clip * vec4f(wgpu_clip_from_row_point(plane, point), 1);
    // A cap on the camera's own near plane must not be clipped by it. The fragments find their own depth.
    clip.z = mix(clip.z, 0.5 * clip.w, select(0x1p-7f, 1.0, wgpu_clip_camera.is_depth_unclipped == 1u));

    // All quads of a plane get the same bits here, and so the same depth at each pixel. They cannot flicker.
    let in_clip = wgpu_clip_camera.plane_to_clip * plane;
    let from_pixel = wgpu_clip_camera.from_pixel;
    let slopes = vec3f(in_clip.xy * from_pixel.xy, dot(in_clip.xy, from_pixel.zw) + in_clip.w) / -in_clip.z;
    let slopes_and_gap = vec4f(slopes, wgpu_clip_gap_of(waves));
    return WgpuClipCapPoint(clip, vec3f(point, 1), bounds, vec4u(ids.xyz, levels), slopes_and_gap);
}

// Three scanlines, through a point and just beside it, vote on its winding number. Above 0 is inside, below 0 outside,
// and 0 is no answer. A scanline whose crossings do not cancel has gone through a gap, and has no vote.
fn wgpu_clip_vote(in: WgpuClipCapPoint, point: vec2f) -> i32 {
    let rows = point.y + vec3f(-1, 0, 1) * WGPU_CLIP_ROW_SPACING * wgpu_clip_section_size(in.bounds);
    let height = wgpu_clip_height_of(in.bounds, point.y);
    var totals = vec3i(0);
    var windings = vec3i(0);
    for (var levels = in.ids.w; levels != 0u; levels &= levels - 1u) {
        let level = firstTrailingBit(levels);
        let own = wgpu_clip_bin_at(level, height);
        for (var bin = max(own, 1u << level) - 1u; bin <= own; bin++) {
            var next = wgpu_clip_bins[in.ids.z + bin];
            for (; next != 0u && wgpu_clip_visit_count < WGPU_CLIP_MAX_VISITS; wgpu_clip_visit_count++) {
                let start = wgpu_clip_segments[next - 1u].start;
                let end = wgpu_clip_segments[next - 1u].end;
                let steps = vec3i(rows < vec3f(end.y)) - vec3i(rows < vec3f(start.y));
                let leftness = (end.x - start.x) * (rows - start.y) - (end.y - start.y) * (point.x - start.x);
                totals += steps;
                windings += select(vec3i(0), steps, (leftness > vec3f(0)) == (steps > vec3i(0)));
                next = wgpu_clip_segments[next - 1u].next;
            }
        }
    }
    let votes = select(vec3i(0), select(vec3i(-1), vec3i(1), windings != vec3i(0)), totals == vec3i(0));
    return select(-1, dot(votes, vec3i(1)), wgpu_clip_visit_count < WGPU_CLIP_MAX_VISITS);
}

// Whether a point is in its section. With no answer at the point, the nearest rows above and below that have one must
// both be inside. So nothing is painted outside the section's own hull.
fn wgpu_clip_is_in_section(in: WgpuClipCapPoint, row_point: vec2f) -> bool {
    const WIDEST_STEP = 0x1p-6f;
    var step = 0.0;
    var is_inside = false;
    loop {
        let vote = wgpu_clip_vote(in, row_point + vec2f(0, step * wgpu_clip_section_size(in.bounds)));
        is_inside = vote > 0 && step <= 0.0;
        if vote < 0 || is_inside || (vote == 0 && abs(step) >= WIDEST_STEP) {
            break;
        }
        let first_step = select(4.0, -4.0, vote > 0) * WGPU_CLIP_ROW_SPACING;
        step = select(2.0 * step, first_step, vote > 0 || step == 0.0);
    }
    return is_inside;
}

// Whether the other planes leave a point of one plane's cap. A point on the volume's own plane must be outside the
// cutaway, and a point on a plane of the cutaway must be on the cutaway's surface.
fn wgpu_clip_is_on_boundary(plane_index: u32, position: vec3f) -> bool {
    let plane = wgpu_clip_cap_planes.list[plane_index];
    let cutaway = wgpu_clip_cap_planes.of_cutaway;
    let is_of_cutaway = ((cutaway >> plane_index) & 1u) == 1u;
    var outside = 0u;
    for (var i = 0u; i < countOneBits(wgpu_clip_cap_planes.ids); i++) {
        let other = wgpu_clip_cap_planes.list[i];
        var is_outside = dot(other, vec4f(position, 1)) < 0.0;
        // On a repeat of the cap's own plane, rounding would decide. Of two coincident planes, the volume's has the
        // cap.
        if all(other == plane) || all(other == -plane) {
            let is_of_volume = ((cutaway >> i) & 1u) == 0u;
            is_outside = select(!is_of_volume && all(other == -plane), is_of_volume, is_of_cutaway);
        }
        outside |= u32(is_outside) << i;
    }
    return (outside & ~cutaway) == 0u && (cutaway == 0u || (outside == 0u) == is_of_cutaway);
}

fn wgpu_clip_plane_id(plane_index: u32) -> u32 {
    var ids = wgpu_clip_cap_planes.ids;
    for (var earlier = 0u; earlier < plane_index; earlier++) {
        ids &= ids - 1u;
    }
    return firstTrailingBit(ids);
}

// Describes the fragment, and discards it unless it is on a cap.
fn wgpu_clip_cap(in: WgpuClipCapPoint) -> WgpuClipCap {
    let row_point = in.scaled_row_point.xy / in.scaled_row_point.z;
    // A neighbour that is discarded, or off the triangle, can be trusted only for its inputs. Its loads may not run.
    let row_steps = mat2x2f(dpdx(row_point), dpdy(row_point));
    let plane_index = in.ids.y;
    let plane = wgpu_clip_cap_planes.list[plane_index];
    let position = wgpu_clip_from_row_point(plane, row_point);
    let depth = dot(in.slopes_and_gap.xyz, vec3f(in.pixel.xy, 1));
    let beyond_far = (depth - wgpu_clip_camera.far_depth) * (2.0 * wgpu_clip_camera.far_depth - 1.0);
    let is_too_far = beyond_far > 0x1p-22f && wgpu_clip_camera.is_depth_unclipped == 0u;
    if is_too_far || !wgpu_clip_is_on_boundary(plane_index, position) || !wgpu_clip_is_in_section(in, row_point) {
        discard;
    }
    let is_of_cutaway = ((wgpu_clip_cap_planes.of_cutaway >> plane_index) & 1u) == 1u;
    let frame = wgpu_clip_plane_frame(select(plane, -plane, is_of_cutaway));
    let is_open = in.slopes_and_gap.w > WGPU_CLIP_WIDEST_CRACKS;
    let uv = (position * frame).xy;
    let steps = transpose(frame) * (wgpu_clip_row_axes(plane) * row_steps);
    let uv_steps = mat2x2f(steps[0].xy, steps[1].xy);
    let id = wgpu_clip_plane_id(plane_index);
    return WgpuClipCap(in.ids.x, id, position, frame[2], uv, uv_steps, saturate(depth), is_open);
}

// The colour of the cap's style at a point, with its hatching.
fn wgpu_clip_cap_color(cap: WgpuClipCap) -> vec4f {
    let style = wgpu_clip_styles[min(cap.instance, arrayLength(&wgpu_clip_styles) - 1u)];
    let phase = dot(cap.uv, style.hatch_across);
    // The share of the pixel that the lines cover is the rise of their integral over it.
    let phase_steps = abs(style.hatch_across * cap.uv_steps);
    let width = max(phase_steps.x + phase_steps.y, 0x1p-10f);
    let edges = fract(phase) + 0.5 * style.hatch_share + vec2f(-0.5, 0.5) * width;
    let integrals = floor(edges) * style.hatch_share + min(fract(edges), vec2f(style.hatch_share));
    return mix(style.color, style.hatch_color, saturate((integrals.y - integrals.x) / width));
}
