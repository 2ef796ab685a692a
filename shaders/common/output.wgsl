// Writes primitives to the append buffer. Each volume has a range of its own in every buffer.

@group(0) @binding(9) var<storage, read_write> out_indices: array<u32>;
// Two words for each primitive: its source id and its edge flags.
@group(0) @binding(10) var<storage, read_write> out_tags: array<u32>;

fn store_primitive(volume: u32, place: u32, corners: vec3u, source_id: u32, edges: u32) {
    if place < params.primitive_capacity {
        let at = range_of(volume) * params.primitive_capacity + place;
        for (var k = 0u; k < CORNERS; k++) {
            out_indices[at * CORNERS + k] = corners[k];
        }
        if TAGS {
            out_tags[2u * at] = source_id;
            out_tags[2u * at + 1u] = edges;
        }
    }
}
