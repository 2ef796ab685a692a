// Writes a piece that has no cutaway. Its vertices are in the order of its ring.

fn vertex_of(part: RingPart, k: u32) -> u32 {
    return countOneBits(part.ring.live & bits_below(k));
}

// Writes the position of the vertex at the start of side k, and the ends of the cuts that meet there.
fn store_ring_position(part: RingPart, k: u32, bits: vec4u, on_planes: u32) {
    let position = store_position(vertex_of(part, k), bits, on_planes);
    if OUTLINES {
        let plane_index = side_at(part.ring, k) - FIRST_PLANE_SIDE;
        store_fan_cuts(vertex_of(part, k), position, plane_index);
    }
}

fn write_piece(at: u32, first_word: u32, places: vec3u) {
    let ring = load_ring(at, first_word);
    piece = piece_of(ring);
    allocate_fan(places, sizes_of(piece));
    if !REFINES {
        store_fan();
    }
    store_ring_vertices(RingPart(ring, true, ring.live));
}
