// Writes a piece that has no cutaway. Its vertices are in the order of its ring.

fn vertex_of(part: RingPart, k: u32) -> u32 {
    return countOneBits(part.ring.live & bits_below(k));
}

// Writes the position of the vertex at the start of side k, and the ends of the cuts that meet there.
fn store_ring_position(source: Source, piece: Piece, room: Room, part: RingPart, k: u32, bits: vec4u, on_planes: u32) {
    let position = store_position(source, room, vertex_of(part, k), bits, on_planes);
    if OUTLINES {
        store_fan_cuts(source, piece, room, vertex_of(part, k), position, side_at(part.ring, k) - FIRST_PLANE_SIDE);
    }
}

fn write_piece(source: Source, at: u32, first_word: u32, places: vec3u) {
    let ring = load_ring(at, first_word);
    let piece = piece_of(ring);
    let room = claim_fan_room(source.volume, places, sizes_of(piece));
    if !REFINES {
        store_fan(source, piece, room);
    }
    store_ring_vertices(source, piece, room, RingPart(ring, true, ring.live));
}
