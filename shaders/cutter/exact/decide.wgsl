// Decides a piece in high precision: Sutherland-Hodgman on a ring of sides, with exact signs and no coordinates.

// One bit for each corner of a ring. With CULLS_PIECES the source's own corners are tested too, from SOURCES_SHIFT on.
struct Signs {
    outside: u32,
    inside: u32,
}

const SOURCES_SHIFT = 24u;

fn with_sign(signs: Signs, bit: u32, sign: i32) -> Signs {
    return Signs(signs.outside | (u32(sign < 0) << bit), signs.inside | (u32(sign > 0) << bit));
}

// Finds the side of a plane that each corner of a ring is on. The long arithmetic needs the registers that hold the
// source's positions, so those are loaded again after it.
fn signs_of(held_source: ptr<function, Source>, ring: Ring, row: u32) -> Signs {
    let source = *held_source;
    let positions = scaled_positions(source.positions);
    let line = rough_line(source.volume, positions, row);
    let source_bits = select(vec3u(0), vec3u(1, 2, 4) << vec3u(SOURCES_SHIFT), CULLS_PIECES && row != W_ROW);
    let sources_outside = dot(vec3u(line.value < -line.error), source_bits);
    var signs = Signs(sources_outside, dot(vec3u(line.value > line.error), source_bits));
    var before = rough_line(source.volume, positions, boundary_of(side_before(ring, 0u)));
    for (var k = 0u; k < ring.count; k++) {
        let after = rough_line(source.volume, positions, boundary_of(side_at(ring, k)));
        signs = with_sign(signs, k, rough_side(before, after, line));
        before = after;
    }

    let wanted = bits_below(ring.count) | dot(source_bits, vec3u(1));
    for (var unsure = wanted & ~(signs.outside | signs.inside); unsure != 0u; unsure &= unsure - 1u) {
        let bit = firstTrailingBit(unsure);
        var sides = vec2u(side_before(ring, bit), side_at(ring, bit));
        if CULLS_PIECES && bit >= SOURCES_SHIFT {
            sides = vec2u(side_before(source_ring(), bit - SOURCES_SHIFT), bit - SOURCES_SHIFT);
        }
        signs = with_sign(signs, bit, exact_side(source, vec2u(boundary_of(sides.x), boundary_of(sides.y)), row));
        *held_source = with_positions_reloaded(source);
    }
    return signs;
}

// Cuts a ring by the plane in `row`. A side that only touches what is kept stays, with no length. So no two sides that
// follow each other are ever parallel, and each corner is the meeting of its two.
fn cut_ring(ring: Ring, row: u32, signs: Signs) -> Ring {
    let on_plane = bits_below(ring.count) & ~(signs.outside | signs.inside);
    let sides_on_plane = ring.live & on_plane & ((on_plane >> 1u) | (on_plane << (ring.count - 1u)));
    let has_inside_corner = (signs.inside & bits_below(ring.count)) != 0u;
    let cut_has_length = countOneBits(ring.live) >= 3u && (has_inside_corner || sides_on_plane != 0u);
    var kept = Ring();
    for (var k = 0u; k < ring.count; k++) {
        let ends = vec2u(k, select(k + 1u, 0u, k + 1u == ring.count));
        let is_outside = ((vec2u(signs.outside) >> ends) & vec2u(1)) == vec2u(1);
        let is_on = ((vec2u(on_plane) >> ends) & vec2u(1)) == vec2u(1);
        let old_planes = vec2u(frustum_sides_at(ring, ends.x), frustum_sides_at(ring, ends.y));
        let planes = old_planes | (vec2u(is_on) << vec2u(row));
        let crossing_planes = select(select(planes.x & planes.y, planes.x, is_on.x), planes.y, is_on.y) | (1u << row);
        if !all(is_outside) {
            let has_length = ((ring.live >> k) & 1u) == 1u && !(any(is_outside) && any(is_on));
            kept = with_frustum_sides(kept, select(planes.x, crossing_planes, is_outside.x));
            kept = with_side(kept, side_at(ring, k), has_length);
        }
        if is_outside.y && !is_outside.x {
            kept = with_side(with_frustum_sides(kept, crossing_planes), FIRST_PLANE_SIDE + row, cut_has_length);
        }
    }
    return kept;
}

// The rows to test against. Floats rule out the planes that the source is surely inside, and w comes last.
fn rows_to_test(source: Source) -> u32 {
    var every = 0xffffffffu;
    var some = 0u;
    for (var k = 0u; k < no_unroll(CORNERS); k++) {
        let code = outcode_of(pick(k, source.positions));
        every &= code;
        some |= code;
    }
    let planes = bits_below(countOneBits(volume_flags(source.volume).plane_ids)) & ~(every >> INSIDE_SHIFT);
    return planes | (u32((PROJECTS || (some & BEHIND) != 0u) && needs_positive_w(source.volume)) << W_ROW);
}

// A cutaway takes three passes over the planes, which share one copy of the long arithmetic. The pass between these two
// cuts the inner ring.
const OUTER_PASS = 0u;
const APEX_PASS = 2u;

fn decide_rings(source: Source) -> Rings {
    let all_rows = rows_to_test(source);
    let cutaway = cutaway_rows(source.volume);
    var held_source = source;
    var rings = Rings();
    var ring = source_ring();
    for (var step = OUTER_PASS; step < no_unroll(select(OUTER_PASS, APEX_PASS, CUTAWAY) + 1u); step++) {
        let is_outer = !CUTAWAY || step == OUTER_PASS;
        let finds_apexes = CUTAWAY && step == APEX_PASS;
        var rows = all_rows & select(cutaway, ~cutaway, is_outer);
        rows = select(rows, 0u, finds_apexes && (CORNERS < 3u || countOneBits(rings.inner.live) < 2u));
        for (; rows != 0u; rows &= rows - 1u) {
            let row = firstTrailingBit(rows);
            let signs = signs_of(&held_source, ring, row);
            if finds_apexes {
                apexes[row] = signs.outside & bits_below(ring.count);
            } else if row != W_ROW {
                rings.is_outside_one_plane |= is_outer && (signs.outside >> SOURCES_SHIFT) == 7u;
                ring = cut_ring(ring, row, signs);
            } else if signs.inside != bits_below(ring.count) {
                ring = Ring();
            }
        }
        if is_outer {
            rings.outer = with_a_vertex(ring);
        } else if !finds_apexes {
            rings.inner = with_a_vertex(ring);
            ring = rings.outer;
        }
    }
    return rings;
}

// Exact signs leave no doubt about any apex.
fn loosen_apexes(source: Source, outer: Ring, inner: Ring, slack: f32) {}
