// What the stages that index the chords share with the shader that draws from that index.
//
// A *section* is all the chords of one instance on one plane. In that plane they are *segments*, in coordinates u and
// v. A point is in the cap if the segments that cross its row, to one side of it, do not cancel.
//
// To find those quickly, the section's height is divided into 1, 2, 4... *bins*. A segment is in the list of the bin
// where it starts, on the finest level whose bins are as tall as it is. So a row looks in two bins of each level.

struct WgpuClipPlanes {
    // The planes that are on in the volume that was clipped to.
    list: array<vec4f, WGPU_CLIP_VOLUME_PLANES>,
    // One bit for the id of each plane.
    ids: u32,
    pad_a: u32,
    pad_b: u32,
    // One bit for the index of each plane of the cutaway.
    of_cutaway: u32,
    // The numbers of parts and planes that the table of keys can hold.
    part_count: u32,
    plane_count: u32,
}

struct WgpuClipCapSegment {
    start: vec2f,
    end: vec2f,
    // The number of the next segment in this one's bin, plus 1.
    next: u32,
}

// Rows this far apart, as a share of the section's size, are never all in one crack.
const WGPU_CLIP_ROW_SPACING = 0x1p-15f;

// The normal toward what is cut away, and the axes that run right and up from there, as those of real caps do.
fn wgpu_clip_plane_frame(plane: vec4f) -> mat3x3f {
    let size = abs(plane.xyz);
    let normal = -normalize(plane.xyz / max(max(max(size.x, size.y), size.z), 0x1p-126f));
    let right = normalize(cross(select(vec3f(0, 0, 1), vec3f(0, 1, 0), size.z > max(size.x, size.y)), normal));
    return mat3x3f(right, cross(normal, right), normal);
}

// The axes of u and v. They are aslant, so that the cracks of a model that follows its own axes are on different rows.
fn wgpu_clip_row_axes(plane: vec4f) -> mat2x3f {
    const SLANT = mat2x3f(0.995799, 0.091566, 0, -0.091566, 0.995799, 0);
    return wgpu_clip_plane_frame(plane) * SLANT;
}

// `bounds` are the least u and v, and the greatest.
fn wgpu_clip_section_size(bounds: vec4f) -> f32 {
    return max(max(bounds.z - bounds.x, bounds.w - bounds.y), 0x1p-100f);
}

// A row's height as a share of the section's, from the bottom. Segments and rows both use this function.
fn wgpu_clip_height_of(bounds: vec4f, v: f32) -> f32 {
    return clamp((v - bounds.y) / max(bounds.w - bounds.y, 0x1p-100f), 0.0, 0.99999994);
}

// The bin that holds a height on one level. The levels lie one after another, the coarsest first.
fn wgpu_clip_bin_at(level: u32, height: f32) -> u32 {
    return (1u << level) - 1u + u32(height * f32(1u << level));
}

// A lower bound on how much of the section's outline is missing, as a share of its size: see `link.wgsl`.
fn wgpu_clip_gap_of(waves: vec4i) -> f32 {
    let gaps = abs(vec4f(waves)) * vec4f(1, 1, 0.277, 0.116) * 0x1p-20f;
    return max(max(gaps.x, gaps.y), max(gaps.z, gaps.w));
}
