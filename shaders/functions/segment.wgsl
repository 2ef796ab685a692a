// Clips a line segment: Cohen-Sutherland in homogeneous coordinates.

struct WgpuClipSegment {
    // This is false if nothing is left, or if an end is not finite. The ends then mean nothing.
    visible: bool,
    start: WgpuClipCorner,
    end: WgpuClipCorner,
}

// Clips a segment, and keeps its direction. `weights.y` of an end is its parameter from a to b.
fn wgpu_clip_segment(a: vec4f, b: vec4f) -> WgpuClipSegment {
    return wgpu_clip_trim(a, b, true);
}

fn wgpu_clip_trim(a: vec4f, b: vec4f, needs_positive_w: bool) -> WgpuClipSegment {
    var start = wgpu_clip_source_point(a, 0u);
    var end = wgpu_clip_source_point(b, 1u);
    var sources = vec2u(0, 1);
    var visible = wgpu_clip_is_valid(bitcast<vec4u>(a)) && wgpu_clip_is_valid(bitcast<vec4u>(b));

    // Each round clears the lowest outside bit for good, so there is at most one round for each plane.
    while visible && ((start.sides | end.sides) & WGPU_CLIP_OUTSIDE_BITS) != 0u {
        let index = firstTrailingBit(start.sides | end.sides);
        let loses_start = ((start.sides >> index) & 1u) == 1u;
        var kept = start;
        var lost = end;
        if loses_start {
            kept = end;
            lost = start;
        }
        let crossing = wgpu_clip_crossing(kept, lost, index);
        let outside_together = start.sides & end.sides & WGPU_CLIP_OUTSIDE_BITS;
        visible = outside_together == 0u && !wgpu_clip_is_tie(kept, crossing, index);
        if loses_start {
            start = crossing;
            sources.x = WGPU_CLIP_NONE;
        } else {
            end = crossing;
            sources.y = WGPU_CLIP_NONE;
        }
    }
    let inverse_sizes = vec3f(wgpu_clip_inverse_size(a), wgpu_clip_inverse_size(b), 0);
    return WgpuClipSegment(
        visible && (!needs_positive_w || (wgpu_clip_is_ahead(start.position) && wgpu_clip_is_ahead(end.position))),
        wgpu_clip_finish(start, sources.x, WGPU_CLIP_NONE, inverse_sizes),
        wgpu_clip_finish(end, sources.y, WGPU_CLIP_NONE, inverse_sizes),
    );
}
