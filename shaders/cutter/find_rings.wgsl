// Finds the rings of a piece: Sutherland-Hodgman on a ring of sides, with exact signs and no coordinates. The filter
// nearly always has all the signs. Where it has a doubt, they come from the files of each precision, which supply:
//
//     fn exact_side(corner: Corner, row: u32) -> i32
//     fn with_vertices_merged(rings: Rings) -> Rings      in the fast mode only

// The rings of one piece. The volume's own planes leave the outer one, and a cutaway removes the inner one from it.
struct Rings {
    outer: Ring,
    inner: Ring,
    // For each ring, the bits of `live` that `with_vertices_merged` has changed.
    merged: vec2u,
}

// For each plane of a cutaway, the sides of the outer ring that end outside it. That ring never has the last plane's
// side, so two such masks fit a word.
var<private> apexes: array<u32, (WGPU_CLIP_PLANES + 1u) / 2u>;

fn note_apexes(index: u32, sides: u32) {
    apexes[index / 2u] = insertBits(apexes[index / 2u], sides, 16u * (index % 2u), 16u);
}

fn apexes_of(index: u32) -> u32 {
    return extractBits(apexes[index / 2u], 16u * (index % 2u), 16u);
}

// `own` and `cutaway` have one bit for each plane that may reach the triangle.
fn filtered_rings(own: u32, cutaway: u32) -> Rings {
    var rings = Rings();
    let outer = filtered_cut(SOURCE_RING, own);
    doubtful_lines |= lines_with_outside(outer.sides) & W_BIT;
    rings.outer = in_order(outer, vec4u(0));
    if CUTAWAY {
        for (var i = 0u; i < WGPU_CLIP_PLANES; i++) {
            note_apexes(i, select(0u, outside_corners[i].y, ((cutaway >> i) & 1u) == 1u));
        }
        rings.inner = in_order(filtered_cut(outer, cutaway), vec4u(0));
    }
    return rings;
}

fn exact_signs(ring: LinkedRing, index: u32) -> Signs {
    var signs = Signs();
    for (var left = ring.sides; left != 0u; left &= left - 1u) {
        let corner = Corner(firstTrailingBit(left), packed_side(ring.successors, firstTrailingBit(left)));
        let sign = exact_side(corner, select(index, W_ROW, index == W_INDEX));
        signs.outside |= select(Corners(), corner_between(corner.before, corner.after), sign < 0);
        signs.on_plane |= select(Corners(), corner_between(corner.before, corner.after), sign == 0);
    }
    return signs;
}

// `exact_rings` makes several sweeps over the planes, which share one copy of the exact arithmetic. The odd sweeps cut,
// and the even ones only test the ring as it is.
const CUT_OUTER = 1u;
const TEST_OUTER = 2u;
const CUT_INNER = 3u;
const LAST_SWEEP = select(CUT_OUTER, CUT_INNER, CUTAWAY) + u32(NOTES_FRUSTUM_SIDES);

fn lines_of_sweep(sweep: u32, own: u32, cutaway: u32, w: u32) -> u32 {
    let frustum = select(0u, own & bits_below(FRUSTUM_BITS), NOTES_FRUSTUM_SIDES);
    let later = select(frustum, 0u, sweep == CUT_INNER) | select(0u, cutaway, sweep <= CUT_INNER);
    return select(later, own | w, sweep == CUT_OUTER);
}

// `w` is W_BIT if a piece that reaches the line of w has to be dropped, and otherwise 0.
fn exact_rings(own: u32, cutaway: u32, w: u32) -> Rings {
    var rings = Rings();
    var ring = SOURCE_RING;
    var on_frustum = vec4u(0);
    for (var sweep = CUT_OUTER; sweep <= LAST_SWEEP; sweep++) {
        for (var left = lines_of_sweep(sweep, own, cutaway, w); left != 0u; left &= left - 1u) {
            let index = firstTrailingBit(left);
            let signs = exact_signs(ring, index);
            if LAST_SWEEP > CUT_OUTER && sweep % 2u == 0u {
                on_frustum = with_frustum_side(on_frustum, index, signs.on_plane.x);
                if CUTAWAY && sweep == TEST_OUTER {
                    note_apexes(index, signs.outside.y);
                }
            } else if index != W_INDEX {
                ring = cut_ring(ring, FIRST_PLANE_SIDE + index, signs);
            } else if (signs.outside.x | signs.on_plane.x) != 0u {
                ring.sides = 0u;
            }
        }
        if CUTAWAY && sweep == TEST_OUTER {
            rings.outer = in_order(ring, on_frustum);
            on_frustum = vec4u(0);
        }
    }
    if CUTAWAY {
        rings.inner = in_order(ring, on_frustum);
    } else {
        rings.outer = in_order(ring, on_frustum);
    }
    return rings;
}

fn find_rings() -> Rings {
    let reaching = start_filter();
    let cutaway = reaching & cutaway_rows(source.volume);
    let own = reaching & ~(cutaway | W_BIT);
    let w = select(0u, reaching & W_BIT, needs_positive_w(source.volume));
    var rings = filtered_rings(own, cutaway);
    let has_doubt = (doubtful_lines & (own | cutaway | w)) != 0u;
    if has_doubt || (!EXACT && may_coincide) {
        load_corners();
        if EXACT || has_doubt {
            // The fast mode judges w by the positions, which can be more precise than its lines.
            rings = exact_rings(own, cutaway, select(0u, w, EXACT));
        }
        if !EXACT {
            rings = with_vertices_merged(rings);
        }
    }
    return rings;
}
