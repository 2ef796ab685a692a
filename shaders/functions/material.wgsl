// Cuts an engine's own surfaces, sample by sample, where the caps begin.

// The value of `Volume::material_uniform`. Its members are internal.
struct WgpuClipRegion {
    // The planes of the volume, and then those of its cutaway.
    planes: array<vec4f, 14>,
    // The number of the volume's own planes, and of all planes.
    counts: vec4f,
    reserved: vec4f,
}

// The standard sample positions of Vulkan, Direct3D and Metal, as offsets from the pixel's centre.
fn wgpu_clip_sample_offset(sample_count: u32, index: u32) -> vec2f {
    // Each hexadecimal digit is a coordinate in sixteenths of a pixel, with the first sample in the lowest digit.
    var digits = vec2u(0x8u, 0x8u);
    digits = select(digits, vec2u(0x4cu, 0x4cu), sample_count == 2u);
    digits = select(digits, vec2u(0xa2e6u, 0xea62u), sample_count == 4u);
    digits = select(digits, vec2u(0xfb135d79u, 0x1f7d39b5u), sample_count == 8u);
    digits = select(digits, vec2u(0xbda3c579u, 0x3bd67a59u), sample_count == 16u);
    digits = select(digits, vec2u(0x1ef02486u, 0x0f48c21eu), index >= 8u);
    return vec2f((digits >> vec2u(4u * (index % 8u))) & vec2u(15u)) / 16.0 - 0.5;
}

fn wgpu_clip_sample_mask(position: vec3f, pixel: vec4f, sample_count: u32) -> u32 {
    // A point over its w is linear on the screen, so its slopes give its exact value at each sample.
    let point = vec4f(position, 1.0) * pixel.w;
    let step_x = dpdx(point);
    let step_y = dpdy(point);

    // The width of a pixel in the world is the step along the surface in the direction that is not foreshortened.
    let along_x = (step_x.xyz - position * step_x.w) / pixel.w;
    let along_y = (step_y.xyz - position * step_y.w) / pixel.w;
    let longer_step = max(max(length(along_x), length(along_y)), 0x1p-100f);
    let pixel_width = length(cross(along_x / longer_step, along_y)) * pixel.w;

    // A face that is within rounding of a plane counts as inside it, as it does for the caps. Near the origin that
    // rounding comes from corners that are further out, for which the size of a pixel stands in.
    let size = max(max(abs(point.x), abs(point.y)), abs(point.z));
    let margin = 0x1p-19f * size + 0x1p-10f * pixel_width;

    let all_samples = (1u << sample_count) - 1u;
    let own_count = u32(wgpu_clip_region.counts.x);
    let plane_count = u32(wgpu_clip_region.counts.y);
    var in_volume = all_samples;
    var in_cutaway = select(0u, all_samples, plane_count > own_count);
    for (var i = 0u; i < plane_count; i++) {
        let plane = wgpu_clip_region.planes[i];
        let is_own = i < own_count;
        let slope = vec2f(dot(plane, step_x), dot(plane, step_y));
        // A rasterizer can snap corners by a sixteenth of a pixel, so the surface laps over the cap by twice that.
        // The bound keeps a face that is seen edge on from reaching far past the plane.
        let overlap = min(0.125 * (abs(slope.x) + abs(slope.y)), 0.5 * pixel_width * length(plane.xyz));
        let at_center = dot(plane, point) + margin * length(plane.xyz) + select(-overlap, overlap, is_own);
        var inside = 0u;
        for (var index = 0u; index < sample_count; index++) {
            inside |= u32(at_center + dot(slope, wgpu_clip_sample_offset(sample_count, index)) >= 0.0) << index;
        }
        in_volume &= select(all_samples, inside, is_own);
        in_cutaway &= select(inside, all_samples, is_own);
    }
    return in_volume & ~in_cutaway;
}
