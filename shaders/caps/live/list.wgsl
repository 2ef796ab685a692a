// Compacts the keys that have chords into a list of sections. Sections are in the order of their keys, so where caps
// overlap the same one wins in every frame.

alias KeyCounter = u32;
alias SectionCounter = u32;
alias SectionSum = i32;

// The inverse of `in_order`.
fn from_order(words: vec4u) -> vec4f {
    return bitcast<vec4f>(select(~words, words & vec4u(0x7fffffffu), words >= vec4u(0x80000000u)));
}

fn list(key: u32) {
    var number = 0u;
    for (var end = key; end != 0u; end &= end - 1u) {
        number += keys[end - 1u].fenwick_sum;
    }
    keys[key].section = number;
    let reaches = keys[key].reaches;
    let finest_level = firstLeadingBit(keys[key].chord_count);
    sections[number] = Section(
        from_order(vec4u(reaches[0], reaches[1], reaches[2], reaches[3])) * vec4f(-1, -1, 1, 1),
        key / planes.plane_count,
        key % planes.plane_count,
        atomicAdd(&draw[TAKEN_BINS], (2u << finest_level) - 1u),
        finest_level,
        array<SectionSum, 4>(),
        0u,
    );
    // A strip of four vertices, for each section.
    atomicMax(&draw[DRAW_VERTICES], 4u);
    atomicAdd(&draw[DRAW_INSTANCES], 1u);
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
    for (var key = id.x; key < key_count(); key += MAX_INVOCATIONS) {
        if keys[key].chord_count != 0u {
            list(key);
        }
    }
}
