// Writes the primitives and the outline of a convex piece.

// Claims the output for a fan, and notes its first primitive whose vertices do not fit.
fn allocate_fan(places: vec3u, sizes: vec3u) {
    allocate(places, sizes);
    if allocation.vertex_count < sizes.y {
        note_lost(places.x + piece_sizes(allocation.vertex_count, 0u).x);
    }
}

// Writes a fan round the first vertex. If the allocation has more vertices than the piece, the last vertex repeats.
fn store_fan() {
    let last = max(sizes_of(piece).y, 1u) - 1u;
    for (var k = 0u; k < piece_sizes(allocation.vertex_count, 0u).x; k++) {
        let is_cut = ((vec3u(piece.cut_edges) >> vec3u(0, k + 1u, last)) & vec3u(1)) == vec3u(1);
        let flags = select(ORIGINAL_SIDES, CUT_SIDES, is_cut);
        let edges = select(0u, flags.x, k == 0u) | flags.y | select(0u, flags.z, k + 2u == last);
        let corners = allocation.first_vertex + min(vec3u(0, k + 1u, k + 2u), vec3u(last));
        store_primitive(source.volume, allocation.first_primitive + k, corners, source.primitive.source, edges);
    }
}

// Writes a vertex to the cuts that start and end there. `plane_index` is that of the cut that starts there.
fn store_fan_cuts(vertex: u32, position: vec4u, plane_index: u32) {
    let edges = vec2u(vertex, select(vertex, piece.corner_count, vertex == 0u) - 1u);
    // One bit for the cut that starts at the vertex, and one for the cut that ends there.
    var ends = dot((vec2u(piece.cut_edges) >> edges) & vec2u(1), vec2u(1, 2));
    for (; ends != 0u; ends &= ends - 1u) {
        let end = 1u - (ends & 1u);
        let cut = countOneBits(piece.cut_edges & bits_below(edges[end]));
        if cut < allocation.cut_count {
            store_cut_end(cut, end, position, plane_index);
        }
    }
}
