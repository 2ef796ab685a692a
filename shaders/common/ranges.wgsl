// The record of each range of the output. A stage that counts in it declares `Counter` as atomic.

// Counters keep counting when the room is used up, so that they tell what is needed.
struct Range {
    // Indirect arguments, from `finish`: to draw the geometry, the outline and the caps, and to dispatch the chords.
    arguments: array<u32, 16>,
    // Primitives, vertices and cuts.
    sizes: array<Counter, 3>,
    chords: Counter,
    input: Counter,
    // By fate. Rejected primitives are not counted: they are the rest.
    fates: array<Counter, 5>,
    // The complement of the first primitive whose vertices found no room, so that 0 means none.
    first_lost: Counter,
    // Primitives that found no room in `work`, and the items that would have been enough.
    unexamined: Counter,
    items: Counter,
    // Polygons that `write` found to be of another size than `decide` did.
    inconsistent: Counter,
    pad: u32,
    // The number of the last recording that replaced the output, or SPOILT.
    record: u32,
}

@group(0) @binding(3) var<storage, read_write> ranges: array<Range>;
