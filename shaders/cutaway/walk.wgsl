// Lists the triangles between the two rings, by one walk round both. Each outer edge gets a triangle to an inner
// corner, and each inner edge one to an outer corner, its *apex*.

// `is_inner` is whether the side from `a` to `b` is an inner edge.
fn list_triangle(a: Place, b: Place, c: Place, is_inner: bool) {
    var edges = 0u;
    if TAGS {
        var cut_edges = 0u;
        for (var edge = 0u; edge < outer_count; edge++) {
            cut_edges |= u32(outer_rows[edge] != WGPU_CLIP_NONE) << edge;
        }
        let along = vec3u(a.on_edges, b.on_edges, c.on_edges) & vec3u(b.on_edges, c.on_edges, a.on_edges);
        let is_cut = ((along & vec3u(cut_edges)) != vec3u(0)) | vec3(is_inner, false, false);
        edges = dot(select(select(vec3u(0), ORIGINAL_SIDES, along != vec3u(0)), CUT_SIDES, is_cut), vec3u(1));
    }
    list_primitive(vec3u(a.name, b.name, c.name), edges);
}

// Goes once round from an inner corner and an outer one. Returns whether each inner edge found an apex among its
// `apexes` from bit `shift`. Even if not, the triangles have the right border.
fn walk(first: u32, start: u32, touched: u32, shift: u32) -> bool {
    primitive_count = 0u;
    var fits = true;
    var at = first;
    var corner = start;
    var unpassed = bits_below(outer_count);
    var edges_left = select(inner_count, 0u, inner_count == 1u);
    while edges_left != 0u || unpassed != 0u {
        let here = inners[at];
        let along = select(0u, 1u << (here.onward - ALONG), here.onward >= ALONG);
        let edge = 1u << corner;
        let is_apex = ((here.apexes >> shift) & edge) != 0u;
        // An outer edge that an inner corner is on is passed at that corner, and needs no triangle.
        let is_touched = (touched & edge) != 0u;
        let seeks = select(!is_apex && !is_touched, edge != along, along != 0u);
        let passes = unpassed != 0u && (edges_left == 0u || seeks || (here.place.on_edges & unpassed & ~along) != 0u);

        var ends = array(outer_place(corner), outer_place(following(corner, outer_count)), here.place);
        if passes {
            unpassed &= ~edge;
            corner = following(corner, outer_count);
        } else {
            at = following(at, inner_count);
            ends = array(inners[at].place, here.place, ends[0]);
            fits &= is_apex || along != 0u;
            edges_left--;
        }
        if select(along == 0u, !is_touched, passes) {
            list_triangle(ends[0], ends[1], ends[2], !passes);
        }
    }
    return fits;
}

// Where the rings touch, that settles the start. Otherwise each is tried, until the apexes go round just once.
fn list_between() {
    var first = 0u;
    var touched = 0u;
    for (var k = 0u; k < inner_count; k++) {
        first = select(first, k, touched == 0u);
        touched |= inners[k].place.on_edges;
    }
    let own = inners[first].place.on_edges;
    let after_own = (own << 1u) | (own >> (outer_count - 1u));
    let start_count = select(1u, outer_count, touched == 0u);
    var start = select(firstTrailingBit(own & ~after_own), 0u, (own & ~after_own) == 0u);
    var fits = false;
    for (var attempt = 0u; attempt < 2u * start_count && !fits; attempt++) {
        fits = walk(first, start, touched, select(0u, LOOSE_SHIFT, attempt >= start_count));
        start = select(start, following(start, outer_count), touched == 0u);
    }
}

fn list_triangles() {
    // Where an edge of the cutaway lies in the face, it leaves a slit. An end of that within the face is not needed.
    if inner_count == 2u && min(inners[0].place.on_edges, inners[1].place.on_edges) == 0u {
        inners[0] = inners[u32(inners[0].place.on_edges == 0u)];
        inner_count = 1u;
    }
    // If the cutaway only touches an edge, that still has to be split to match the neighbour's.
    var is_changed = inner_count >= 3u;
    for (var k = 0u; k < inner_count; k++) {
        is_changed |= inners[k].place.name >= INNER_NAMES && inners[k].place.on_edges != 0u;
    }
    if is_changed && outer_count >= 3u {
        list_between();
    } else {
        for (var k = 2u; k < outer_count; k++) {
            list_triangle(outer_place(0u), outer_place(k - 1u), outer_place(k), false);
        }
    }
}
