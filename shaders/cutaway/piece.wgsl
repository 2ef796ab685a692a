// Lists the primitives, cuts and vertices that the two rings make.

// What is left of a line or a point.
fn list_ends() {
    let is_removed = inner_count == CORNERS;
    let ends = select(vec2u(CORNERS - 1u), vec2u(inners[0].place.name, inners[CORNERS - 1u].place.name), is_removed);
    if outer_count == CORNERS && (!is_removed || ends.x != 0u) {
        list_primitive(vec3u(0, ends.xx), ALL_ORIGINAL);
    }
    if outer_count == CORNERS && ends.y != CORNERS - 1u {
        list_primitive(vec3u(ends.y, 1, 1), ALL_ORIGINAL);
    }
}

fn list_cut(start: u32, end: u32, row: u32) {
    if start != end && row < ALONG {
        listed_cuts[cut_count] = pack_bytes(vec4u(start, end, end, row));
        cut_count++;
    }
}

// The inner edges in reverse, and what the inner ring leaves of the outer ones.
fn list_cuts() {
    for (var k = 0u; k < inner_count; k++) {
        list_cut(inners[following(k, inner_count)].place.name, inners[k].place.name, inners[k].onward);
    }
    for (var edge = 0u; edge < outer_count; edge++) {
        let end = following(edge, outer_count);
        var gap = vec2u(end);
        var is_found = false;
        for (var k = 0u; k < inner_count; k++) {
            if ((inners[k].place.on_edges >> edge) & 1u) == 1u {
                let is_first = inners[k].onward == ALONG + edge;
                gap = select(gap, vec2u(inners[k].place.name), vec2(is_first, !is_first) | vec2(!is_found));
                is_found = true;
            }
        }
        list_cut(edge, gap.x, outer_rows[edge]);
        list_cut(gap.y, end, outer_rows[edge]);
    }
}

// Vertices are numbered as they are first used, so that n primitives need no more than n times CORNERS of them.
fn with_numbers(word: u32) -> u32 {
    var bytes = unpack_bytes(word).wxyz;
    for (var k = 0u; k < rolled(3u); k++) {
        var number = 0u;
        while number < name_count && listed_names[number] != bytes.y {
            number++;
        }
        listed_names[number] = bytes.y;
        name_count = max(name_count, number + 1u);
        bytes = vec4u(bytes.xzw, number);
    }
    return pack_bytes(bytes.yzwx);
}

// `is_inside` is whether the volume's own planes leave all of it.
fn list_piece(source: Source, is_inside: bool, is_outside_one_plane: bool) -> Piece {
    inner_count = select(inner_count, 0u, own_cutaway_rows == 0u || outer_count == 0u);
    primitive_count = 0u;
    cut_count = 0u;
    name_count = 0u;
    if OUTLINES {
        list_cuts();
    }
    if CORNERS == 3u {
        list_triangles();
    } else {
        list_ends();
    }
    const CORNER_BYTES = 0xffffffu;
    let as_it_was = pack_bytes(vec4u(min(vec3u(0, 1, 2), vec3u(CORNERS - 1u)), 0));
    let is_whole = is_inside && primitive_count == 1u && (listed_primitives[0] & CORNER_BYTES) == as_it_was;

    for (var k = 0u; k < primitive_count; k++) {
        listed_primitives[k] = with_numbers(listed_primitives[k]);
    }
    vertex_count = name_count;
    for (var k = 0u; k < cut_count; k++) {
        listed_cuts[k] = with_numbers(listed_cuts[k]);
    }
    if CORNERS == 3u && !is_whole && repeats_a_corner(as_floats(load_positions(source))) {
        return Piece(0u, 0u, REJECTED, is_outside_one_plane);
    }
    return Piece(name_count, 0u, fate_of(primitive_count != 0u, is_whole), is_outside_one_plane);
}
