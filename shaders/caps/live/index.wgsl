// The bindings of the three stages that index the chords. Each stage declares whether the counters of keys and of
// sections are atomic.

alias Pivot = u32;

// There is a *key* for each part and plane, whether or not they meet.
struct Key {
    chord_count: KeyCounter,
    // The greatest of -u, -v, u and v, as `in_order` gives them.
    reaches: array<KeyCounter, 4>,
    // A node of a Fenwick tree, as in `common/instances.wgsl`, which counts the keys that have chords.
    fenwick_sum: KeyCounter,
    section: u32,
}

struct Section {
    bounds: vec4f,
    instance: u32,
    plane_index: u32,
    first_bin: u32,
    finest_level: u32,
    waves: array<SectionSum, 4>,
    // One bit for each level that has segments.
    levels: SectionCounter,
}

@group(0) @binding(0) var<uniform> planes: WgpuClipPlanes;
@group(0) @binding(1) var<storage, read> range: array<u32>;
@group(0) @binding(2) var<storage, read> chords: Chords;
@group(0) @binding(3) var<storage, read_write> keys: array<Key>;
@group(0) @binding(4) var<storage, read_write> sections: array<Section>;
@group(0) @binding(5) var<storage, read_write> bins: array<SectionCounter>;
@group(0) @binding(6) var<storage, read_write> segments: array<WgpuClipCapSegment>;
// `DrawIndirectArgs`, and then the number of bins that are taken.
@group(0) @binding(7) var<storage, read_write> draw: array<atomic<u32>, 5>;
const DRAW_VERTICES = 0u;
const DRAW_INSTANCES = 1u;
const TAKEN_BINS = 4u;

// The word of a range that has three times its number of chords.
const CAP_VERTICES_WORD = 9u;

// A dispatch has an invocation for each chord or key, up to this many. The stages cannot ask `num_workgroups`, which
// is 0 in an indirect dispatch on Direct3D 12 unless wgpu validates it.
const MAX_INVOCATIONS = GROUPS_ACROSS * GROUP_SIZE;

fn chord_count() -> u32 {
    return range[CAP_VERTICES_WORD] / 3u;
}

fn key_count() -> u32 {
    return planes.part_count * planes.plane_count;
}

fn key_of(chord: u32) -> u32 {
    return chords.list[chord].instance * planes.plane_count + chords.list[chord].plane_index;
}
