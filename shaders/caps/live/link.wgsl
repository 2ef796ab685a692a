// Puts one segment in the list of its bin. The order of a list varies, but what is summed over it is whole numbers.
//
// It also adds how four waves rise along the segment to its section. Round closed loops that comes to exactly zero, so
// what is left measures the gaps. One wave would miss gaps that balance each other, as those of a symmetric part do.

alias KeyCounter = u32;
alias SectionCounter = atomic<u32>;
alias SectionSum = atomic<i32>;

fn waves_at(bounds: vec4f, point: vec2f) -> vec4i {
    const PERIODS = vec4i(1 << 22u, 1 << 22u, 1 << 20u, 1 << 19u);
    let steps = vec2i((point - bounds.xy) / wgpu_clip_section_size(bounds) * 0x1p20f);
    let phases = (vec4i(1, 0, 3, 5) * steps.x + vec4i(0, 1, 2, -7) * steps.y) & (PERIODS - 1);
    return abs(phases - PERIODS / 2);
}

fn link(chord: u32) {
    let section = &sections[keys[key_of(chord)].section];
    let bounds = (*section).bounds;
    let start = segments[chord].start;
    let end = segments[chord].end;

    // A fragment looks up its own row, and takes those beside it along.
    let margin = 2.0 * WGPU_CLIP_ROW_SPACING * wgpu_clip_section_size(bounds);
    let bottom = wgpu_clip_height_of(bounds, min(start.y, end.y) - margin);
    let height = wgpu_clip_height_of(bounds, max(start.y, end.y) + margin) - bottom;
    // A bin must be taller than the segment by more than any rounding.
    let exponent = bitcast<u32>(1.0625 * height + 0x1p-20f) >> 23u;
    let level = min(126u - min(exponent, 126u), (*section).finest_level);
    segments[chord].next = atomicExchange(&bins[(*section).first_bin + wgpu_clip_bin_at(level, bottom)], chord + 1u);
    atomicOr(&(*section).levels, 1u << level);

    let rises = waves_at(bounds, end) - waves_at(bounds, start);
    for (var wave = 0u; wave < 4u; wave++) {
        atomicAdd(&(*section).waves[wave], rises[wave]);
    }
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    for (var chord = id.x; chord < chord_count(); chord += MAX_INVOCATIONS) {
        link(chord);
    }
}
