// The record of each range of the output. A stage that counts in it declares `Counter` as atomic.

// Counters keep counting past the capacity, so that they tell what is needed.
struct Range {
    // The indirect arguments that draw the geometry, the outline and the caps, and that dispatch the chords.
    arguments: array<u32, 16>,
    // The numbers of primitives, vertices and cuts.
    sizes: array<Counter, 3>,
    chords: Counter,
    input: Counter,
    // The number of primitives with each outcome. Rejected primitives are not counted: they are the rest.
    outcomes: array<Counter, 5>,
    // The complement of the first primitive whose vertices did not fit, so that 0 means none.
    first_lost: Counter,
    // The primitives that did not fit in `work`, and the number of items that would have been enough.
    unexamined: Counter,
    items: Counter,
    // Polygons that `write` found to be of another size than `decide` did.
    inconsistent: Counter,
    pad: u32,
    // The number of the last recording that replaced the output, or POISONED.
    record: u32,
}

@group(0) @binding(3) var<storage, read_write> ranges: array<Range>;
