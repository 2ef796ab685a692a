// Describes a piece that has no cutaway. Such a piece is one ring, and comes out as a fan.

fn piece_of(ring: Ring) -> Piece {
    var cut_edges = 0u;
    if OUTLINES || TAGS {
        for (var left = select(0u, ring.live, CORNERS == 3u); left != 0u; left &= left - 1u) {
            let k = firstTrailingBit(left);
            cut_edges |= u32(is_plane(side_at(ring, k))) << countOneBits(ring.live & bits_below(k));
        }
    }
    let count = countOneBits(ring.live);
    return Piece(count, cut_edges, outcome_of(count >= CORNERS, is_uncut(ring)));
}
