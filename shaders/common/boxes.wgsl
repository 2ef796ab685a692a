// Tests a bounding box against the planes that are loaded.

// Two texels for each box, least and greatest. A mesh has those of its nodes, and then of its clusters.
// In a scene, that of the whole mesh comes before them.
@group(0) @binding(12) var bounds: texture_2d<u32>;

const CROSSED = 5u;

// Rounding is monotonic, so the distance function that vertices get gives true bounds when it is
// applied to the box's extreme corners. No margin is needed, and nothing is divided by w.
fn box_fate(box: u32) -> u32 {
    let least = bitcast<vec4f>(textureLoad(bounds, texel_of(2u * box), 0));
    let greatest = bitcast<vec4f>(textureLoad(bounds, texel_of(2u * box + 1u), 0));
    var lowest = 0u;
    var highest = 0u;
    var crossed = false;
    for (var i = 0u; i < WGPU_CLIP_PLANES; i++) {
        let plane = wgpu_clip_planes[i];
        let low = side_of(plane, select(least, greatest, plane < vec4f(0)));
        let high = side_of(plane, select(greatest, least, plane < vec4f(0)));
        lowest |= low;
        highest |= high;
        crossed |= (low & (1u | UNSURE)) != 0u && (high & 1u) == 0u;
    }
    if (highest & 1u) == 1u && (!NEGATIVE_W || (lowest & 0x10000u) != 0u) && !(CAPS && crossed) {
        return REJECTED;
    }
    let ahead = !HAS_W || side_of(wgpu_clip_w_row, select(least, greatest, wgpu_clip_w_row < vec4f(0))) == 0x10000u;
    return select(CROSSED, ACCEPTED, (lowest & (1u | UNSURE)) == 0u && ahead);
}
