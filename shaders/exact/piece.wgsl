// Cuts a point, line or triangle in high precision.

fn cut_piece(source: Source) -> Piece {
    start_corners();
    let positions = load_positions(source);
    let is_collapsed = repeats_a_corner(as_floats(positions));
    var rows = rows_to_test(source, positions);
    rounds = countOneBits(rows);

    var count = CORNERS;
    var is_solid = true;
    var is_whole = true;
    var is_outside_one_plane = false;
    for (; rows != 0u; rows &= rows - 1u) {
        let row = firstTrailingBit(rows);
        let sides = sides_of(source, count, row);
        if row == W_ROW {
            count = select(0u, count, (sides.inside & bits_below(count)) == bits_below(count));
        } else {
            let outside = sides.outside >> SOURCES_SHIFT;
            is_whole &= outside == 0u;
            is_outside_one_plane |= outside == 7u;
            is_solid &= (sides.inside & bits_below(count)) != 0u || (sides.outside & bits_below(count)) == 0u;
            count = cut_corners(count, row, sides.outside, sides.inside);
        }
    }
    count = select(count, 0u, CORNERS == 3u && !is_whole && is_collapsed);

    var cut_edges = 0u;
    for (var i = 0u; i < select(0u, count, CORNERS == 3u); i++) {
        cut_edges |= u32(onward_of(corners[i]) < EDGES) << i;
    }
    return Piece(count, cut_edges, fate_of(is_solid && count >= CORNERS, is_whole), is_outside_one_plane);
}
