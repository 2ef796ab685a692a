// Tests a bounding box against the planes that are loaded.

// The BVH has two texels for each box: its least and its greatest corner. A mesh has the boxes of its nodes, and then
// those of its clusters. In a scene, the box of the whole mesh comes before them.
@group(0) @binding(12) var bounds: texture_2d<u32>;

// One more outcome, which only a box can have: a plane crosses it, so its contents must be tested.
const CROSSED = 5u;

// Classifies a box. Rounding is monotonic, so the distance function that vertices get gives true bounds when it is
// applied to the box's extreme corners. No margin is needed, and nothing is divided by w.
//
// `needs_chords` keeps a box that holds part of some plane's section, even if another plane removes all of it.
fn box_outcome(volume: u32, box: u32, needs_chords: bool) -> u32 {
    let least = bitcast<vec4f>(textureLoad(bounds, texel_of(2u * box), 0));
    let greatest = bitcast<vec4f>(textureLoad(bounds, texel_of(2u * box + 1u), 0));
    // These collect, over all planes, the sides of the corner that is least inside and of the corner that is most
    // inside.
    var lowest = 0u;
    var highest = 0u;
    var has_chords = false;
    var is_within_cutaway = cutaway_rows(volume) != 0u;
    var is_clear_of_cutaway = !is_within_cutaway;
    for (var i = 0u; i < WGPU_CLIP_PLANES; i++) {
        let plane = wgpu_clip_planes[i];
        let low = side_of(plane, select(least, greatest, plane < vec4f(0)));
        let high = side_of(plane, select(greatest, least, plane < vec4f(0)));
        let is_cutaway = ((cutaway_rows(volume) >> i) & 1u) == 1u;
        lowest |= select(low, 0u, is_cutaway);
        highest |= select(high, 0u, is_cutaway);
        is_within_cutaway &= !is_cutaway || (low & (OUTSIDE | UNSURE)) == 0u;
        is_clear_of_cutaway |= is_cutaway && (high & OUTSIDE) != 0u;
        if CAPS {
            let greatest_distance = wgpu_clip_distance(plane, select(greatest, least, plane < vec4f(0)));
            let margin = seam_margin(plane, max(abs(least), abs(greatest)));
            has_chords |= needs_chords & ((low & (OUTSIDE | UNSURE)) != 0u) & (-greatest_distance <= margin);
        }
    }
    let is_outside = (highest & OUTSIDE) != 0u && (!NEGATIVE_W || (lowest & INSIDE) != 0u);
    if (is_outside || is_within_cutaway) && !has_chords {
        return REJECTED;
    }
    let is_ahead = !HAS_W || side_of(wgpu_clip_w_row, select(least, greatest, wgpu_clip_w_row < vec4f(0))) == INSIDE;
    let is_inside = (lowest & (OUTSIDE | UNSURE)) == 0u && is_ahead;
    return select(CROSSED, ACCEPTED, is_inside && is_clear_of_cutaway && !has_chords);
}
