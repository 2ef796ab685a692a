// Takes one chord into its plane, and adds it to the count and the bounds of its key.

alias KeyCounter = atomic<u32>;
alias SectionCounter = u32;
alias SectionSum = i32;

// Maps floats to integers that sort in the same order. All results are above 0.
fn in_order(values: vec4f) -> vec4u {
    let bits = bitcast<vec4u>(values);
    return select(bits | vec4u(0x80000000u), ~bits, bits >= vec4u(0x80000000u));
}

fn measure(chord: u32) {
    let axes = wgpu_clip_row_axes(planes.list[chords.list[chord].plane_index]);
    // Both ends go through the same instructions, so that neighbouring chords still meet bit for bit.
    // The bound is always 2, but the compiler must not know, or it would unroll the loop.
    var ends = vec4f(0);
    for (var end = 0u; end < min(planes.plane_count + 1u, 2u); end++) {
        let position = chords.list[chord].ends[end];
        ends = vec4f(ends.zw, (position.xyz / position.w) * axes);
    }
    segments[chord] = WgpuClipCapSegment(ends.xy, ends.zw, 0u);
    // A section has fewer than two bins for each chord.
    bins[2u * chord] = 0u;
    bins[2u * chord + 1u] = 0u;

    let key = key_of(chord);
    let reaches = in_order(vec4f(-min(ends.xy, ends.zw), max(ends.xy, ends.zw)));
    for (var side = 0u; side < 4u; side++) {
        atomicMax(&keys[key].reaches[side], reaches[side]);
    }
    if atomicAdd(&keys[key].chord_count, 1u) == 0u {
        for (var at = key; at < key_count(); at |= at + 1u) {
            atomicAdd(&keys[at].fenwick_sum, 1u);
        }
    }
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    for (var chord = id.x; chord < chord_count(); chord += MAX_INVOCATIONS) {
        measure(chord);
    }
}
