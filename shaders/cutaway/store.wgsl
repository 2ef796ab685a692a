// Writes the primitives and the outline that `list_piece` has listed.

// If the room is for more primitives than there are, the rest have no size.
fn store_listed_primitives(source: Source, piece: Piece, room: Room) {
    for (var k = 0u; k < room.asked.x; k++) {
        let bytes = unpack_bytes(select(0u, listed_primitives[k], k < sizes_of(piece).x));
        let corners = min(bytes.xyz, vec3u(room.asked.y - 1u));
        if any(corners >= vec3u(room.vertex_count)) {
            atomicMax(&ranges[range_of(source.volume)].first_lost, ~(room.first_primitive + k));
        } else {
            let place = room.first_primitive + k;
            store_primitive(source.volume, place, room.first_vertex + corners, source.primitive.source, bytes.w);
        }
    }
}

// Writes a corner's position to the cuts that start or end there.
fn store_listed_cuts(source: Source, room: Room, corner: u32, position: vec4u) {
    for (var cut = 0u; cut < min(cut_count, room.cut_count); cut++) {
        let bytes = unpack_bytes(listed_cuts[cut]);
        if any(bytes.xy == vec2u(corner)) {
            store_cut_end(room, cut, u32(bytes.y == corner), position);
            store_cut_ids(room, cut, bytes.w, source);
        }
    }
}
