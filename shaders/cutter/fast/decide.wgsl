// The fast mode's part in deciding a piece. Its signs are those of the planes' lines as `f32` has rounded them, so they
// never contradict each other. Vertices that then round to one place are merged.

fn source_facing() -> f32 {
    let positions = as_floats(source.positions);
    return facing_of(source.volume, positions[0], positions[1], positions[2]).x;
}

fn is_source_outside(row: u32) -> bool {
    return all(distances_of(volume_row(source.volume, row), as_floats(source.positions)) <= vec3f(-WGPU_CLIP_TINY));
}

// The side of the plane in `row` that a corner is on. For a corner on an edge, the answer depends on the ends of that
// edge alone, so the triangle across it agrees.
fn exact_side(corner: Corner, row: u32) -> i32 {
    let triangle = source_triangle();
    // A single plane meets only the source's own corners.
    if WGPU_CLIP_PLANES == 1u {
        return i32(sign(triangle.first_line[corner.after]));
    }
    let sides = vec3u(corner.before, corner.after, FIRST_PLANE_SIDE + row);
    var lines = mat3x3f();
    for (var k = 0u; k < no_unroll(3u); k++) {
        lines = mat3x3f(lines[1], lines[2], side_line(triangle, sides[k]));
    }
    return determinant_sign(lines[0], lines[1], lines[2]);
}

// Whether two positions are within rounding of each other. `weights` are those of one of them.
fn are_near(triangle: Triangle, a: vec4f, b: vec4f, weights: vec3f) -> bool {
    let rows = transpose(triangle.positions);
    let sizes = min(abs(a), abs(b));
    let size = greatest_of(sizes.xyz);
    let gap = abs(a - b) - WGPU_CLIP_TINY;
    return (gap.x <= noise_in(rows[0], weights, size)) & (gap.y <= noise_in(rows[1], weights, size))
        & (gap.z <= noise_in(rows[2], weights, size)) & (gap.w <= noise_in(rows[3], weights, sizes.w));
}

// Takes the length from each side whose two vertices are in one place. The ring is dropped if w rounds to zero.
//
// A vertex between two planes belongs to this piece alone, so it may join any vertex that is within rounding of it. A
// vertex on an edge must keep the bits that the triangle across that edge gives it, so it joins only its equal. The
// ring starts at such a vertex, which lets the last vertices give way to the first.
//
// The corners of an exact tie are judged again too, if the piece has an area. In a vast triangle they can land far
// apart, each on its own planes, and to keep just one would leave a gap along the other's.
fn merged_ring(exact: Ring, is_outer: bool) -> Ring {
    var ring = exact;
    ring.live = select(exact.live, bits_below(exact.count), countOneBits(exact.live) >= 3u);
    let triangle = source_triangle();
    let limits = limits_of(source.volume, ring_planes(source.volume, is_outer));
    if MANY_VOLUMES && (HAS_W || PROJECTS) {
        // The compiler cannot tell that this row was loaded before, so it keeps no registers for it until here.
        wgpu_clip_w_row = volume_row(source.volume, no_unroll(W_ROW));
    }
    var merged = ring;
    var is_ahead = true;
    // The position and the rank of the corner that stands for those that have been found in one place.
    var vertex = vec4f(0);
    var vertex_rank = 0u;
    var k = firstTrailingBit(ring.live);
    // The last round comes back to the first vertex.
    for (var round = 0u; round <= countOneBits(ring.live); round++) {
        let corner = vertex_corner(ring, k);
        let weights = weights_at(lines_at(triangle, corner, NO_LINES), corner);
        let position = bitcast<vec4f>(position_at(triangle, limits, corner, weights));
        let rank = rank_of(corner.before, corner.after);
        let side_bit = 1u << preceding(ring.live, k);
        let may_move = max(rank, vertex_rank) >= INTERIOR_RANK || (exact.live & side_bit) == 0u;
        let is_near = are_near(triangle, vertex, position, weights);
        let joins = round != 0u && select(all(position == vertex), is_near, may_move);
        merged.live &= ~select(0u, side_bit, joins);
        if !joins || rank < vertex_rank {
            vertex = position;
            vertex_rank = rank;
        }
        is_ahead &= wgpu_clip_is_ahead(position);
        k = following(ring.live, k);
    }
    if !is_ahead && needs_positive_w(source.volume) {
        return Ring();
    }
    // A primitive that no plane cuts stays as it is, even with no area.
    merged.live = select(merged.live, ring.live, is_uncut(ring));
    return with_a_vertex(merged);
}

// The two rings of a cutaway take turns, so that they share one copy of the code. If either is dropped, both are.
fn with_vertices_merged(unmerged: Rings) -> Rings {
    var rings = unmerged;
    var ring = unmerged.outer;
    for (var number = 0u; ring.count != 0u; number++) {
        let merged = merged_ring(ring, !CUTAWAY || number == 0u);
        ring = Ring();
        if !CUTAWAY || number == 0u {
            rings.outer = merged;
            ring = unmerged.inner;
        } else {
            rings.inner = merged;
            rings.outer.count = select(rings.outer.count, 0u, merged.count == 0u);
        }
    }
    rings.merged = vec2u(rings.outer.live ^ unmerged.outer.live, rings.inner.live ^ unmerged.inner.live);
    return rings;
}
