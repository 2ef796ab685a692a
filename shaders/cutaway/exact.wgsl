// Cuts a point, line or triangle round a cutaway, in high precision.

// By name, each as in `corners`.
var<private> named_corners: array<u32, NAME_COUNT>;
// For each row of the cutaway, one bit for each outer corner that is outside it.
var<private> corners_outside: array<u32, WGPU_CLIP_PLANES>;

// The three passes over the planes.
const OUTER_PASS = 0u;
const INNER_PASS = 1u;
const APEX_PASS = 2u;

// A corner is known by its two boundaries, and an edge by its one.
fn inner_corner(k: u32) -> InnerCorner {
    let corner = named_corners[INNER_NAMES + k];
    var place = Place(INNER_NAMES + k, 0u);
    var onward = onward_of(corner);
    for (var edge = 0u; edge < outer_count; edge++) {
        let outer = named_corners[edge];
        if all(boundaries_of(outer) == boundaries_of(corner)) {
            place = outer_place(edge);
        } else if place.name >= INNER_NAMES && (onward_of(outer) == boundaries_of(corner).x || outer_count == 2u) {
            place.on_edges |= 1u << edge;
        }
        onward = select(onward, ALONG + edge, onward_of(outer) == onward_of(corner));
    }
    return InnerCorner(place, onward, corners_outside[min(onward, WGPU_CLIP_PLANES - 1u)]);
}

fn cut_piece(source: Source) -> Piece {
    own_cutaway_rows = cutaway_rows(source.volume);
    start_corners();
    let all_rows = rows_to_test(source, load_positions(source)) & ~(u32(!needs_positive_w()) << W_ROW);
    rounds = countOneBits(all_rows);

    var count = CORNERS;
    var is_inside = true;
    var is_outside_one_plane = false;
    for (var step = OUTER_PASS; step < rolled(APEX_PASS + 1u); step++) {
        var rows = all_rows & select(own_cutaway_rows, ~own_cutaway_rows, step == OUTER_PASS);
        rows = select(rows, 0u, step == APEX_PASS && (CORNERS < 3u || inner_count < 2u));
        for (; rows != 0u; rows &= rows - 1u) {
            let row = firstTrailingBit(rows);
            let sides = sides_of(source, count, row);
            if step == APEX_PASS {
                corners_outside[row] = sides.outside & bits_below(count);
            } else if row == W_ROW {
                count = select(0u, count, (sides.inside & bits_below(count)) == bits_below(count));
            } else {
                let sources_outside = select(0u, sides.outside >> SOURCES_SHIFT, step == OUTER_PASS);
                is_inside &= sources_outside == 0u;
                is_outside_one_plane |= sources_outside == 7u;
                count = cut_corners(count, row, sides.outside, sides.inside);
            }
        }
        if step != APEX_PASS {
            for (var k = 0u; k < count; k++) {
                named_corners[step * INNER_NAMES + k] = corners[k];
            }
            outer_count = select(outer_count, count, step == OUTER_PASS);
            inner_count = count;
            corners = named_corners;
            count = outer_count;
        }
    }

    for (var k = 0u; k < outer_count; k++) {
        outer_rows[k] = select(WGPU_CLIP_NONE, onward_of(named_corners[k]), onward_of(named_corners[k]) < EDGES);
    }
    for (var k = 0u; k < inner_count; k++) {
        inners[k] = inner_corner(k);
    }
    let piece = list_piece(source, is_inside, is_outside_one_plane);
    for (var k = 0u; k < name_count; k++) {
        corners[k] = named_corners[listed_names[k]];
    }
    return piece;
}
