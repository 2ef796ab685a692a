// Finds the corners of a piece in high precision: Sutherland-Hodgman on pairs of boundaries.

// A corner is one word: its two boundaries, that of the edge to the next corner, and a bit for each plane
// that it is on.
const BOUNDARY_BITS = 5u;
const BOUNDARY_MASK = (1u << BOUNDARY_BITS) - 1u;
const ONWARD_SHIFT = 2u * BOUNDARY_BITS;
const ON_PLANES_SHIFT = 16u;

var<private> corners: array<u32, WGPU_CLIP_MAX_CORNERS * (1u + u32(CUTAWAY))>;
var<private> rounds: u32;

fn round_count() -> u32 {
    return rounds;
}

fn pack_corner(first: u32, second: u32, onward: u32, on_planes: u32) -> u32 {
    return first | (second << BOUNDARY_BITS) | (onward << ONWARD_SHIFT) | (on_planes << ON_PLANES_SHIFT);
}

fn boundaries_of(corner: u32) -> vec2u {
    return vec2u(corner, corner >> BOUNDARY_BITS) & vec2u(BOUNDARY_MASK);
}

fn onward_of(corner: u32) -> u32 {
    return (corner >> ONWARD_SHIFT) & BOUNDARY_MASK;
}

// The source corner between two edges is the one opposite neither.
fn source_of(corner: u32) -> u32 {
    let ids = boundaries_of(corner);
    return select(WGPU_CLIP_NONE, 3u + 2u * EDGES - ids.x - ids.y, all(ids >= vec2u(EDGES)));
}

// One bit for each corner.
struct Sides {
    outside: u32,
    inside: u32,
}

// The source's own corners are tested too, and have these bits.
const SOURCES_SHIFT = 24u;

fn with_side(sides: Sides, bit: u32, side: i32) -> Sides {
    return Sides(sides.outside | (u32(side < 0) << bit), sides.inside | (u32(side > 0) << bit));
}

// The boundaries that meet at the corner that has this bit.
fn boundaries_at(bit: u32) -> vec2u {
    let source = bit - SOURCES_SHIFT;
    let edges = EDGES + vec2u(select(0u, 1u, source == 0u), select(2u, 1u, source == 2u));
    return select(edges, boundaries_of(corners[min(bit, WGPU_CLIP_MAX_CORNERS - 1u)]), bit < SOURCES_SHIFT);
}

fn sides_of(source: Source, count: u32, row: u32) -> Sides {
    let positions = scaled_positions(load_positions(source));
    let line = rough_line(positions, row);
    let source_bits = vec3u(1, 2, 4) << vec3u(SOURCES_SHIFT);
    let sources_outside = dot(vec3u(line.value < -line.error), source_bits);
    var sides = Sides(sources_outside, dot(vec3u(line.value > line.error), source_bits));
    for (var i = 0u; i < count; i++) {
        sides = with_side(sides, i, rough_side(positions, boundaries_of(corners[i]), line));
    }
    let wanted = bits_below(count) | select(7u << SOURCES_SHIFT, 0u, row == W_ROW);
    for (var unsure = wanted & ~(sides.outside | sides.inside); unsure != 0u; unsure &= unsure - 1u) {
        let bit = firstTrailingBit(unsure);
        sides = with_side(sides, bit, exact_side(source, boundaries_at(bit), row));
    }
    return sides;
}

// One step of Sutherland-Hodgman, given a bit for each corner outside and each strictly inside.
fn cut_corners(count: u32, row: u32, outside: u32, inside: u32) -> u32 {
    var old = corners;
    var kept = 0u;
    for (var i = 0u; i < count; i++) {
        let j = select(i + 1u, 0u, i + 1u == count);
        let pair = (1u << i) | (1u << j);
        let leaves = ((outside >> j) & 1u) == 1u;
        if ((outside >> i) & 1u) == 0u {
            let is_on = ((inside >> i) & 1u) == 0u;
            let onward = select(onward_of(old[i]), row, is_on && leaves);
            let without_onward = old[i] & ~(BOUNDARY_MASK << ONWARD_SHIFT);
            corners[kept] = without_onward | pack_corner(0u, 0u, onward, u32(is_on) << row);
            kept++;
        }
        // A segment crosses once, in the place of the end that it loses.
        if (outside & pair) != 0u && (inside & pair) != 0u && (count > 2u || !leaves) {
            let edge = onward_of(old[i]);
            let on_planes = ((old[i] & old[j]) >> ON_PLANES_SHIFT) | (1u << row);
            var named = edge;
            // Both edges of a flat ring are on one line. A cutaway has to know if that is the outer ring's.
            if CUTAWAY {
                named = select(edge, onward_of(old[j]), count == 2u && is_cutaway_row(edge));
            }
            corners[kept] = pack_corner(named, row, select(edge, row, leaves), on_planes);
            kept++;
        }
    }
    return kept;
}

// The rows to test against. Floats rule out the planes that the source is surely inside, and w comes last.
fn rows_to_test(source: Source, positions: Triple) -> u32 {
    var every = 0xffffffffu;
    var some = 0u;
    for (var k = 0u; k < rolled(CORNERS); k++) {
        let code = outcode_of(pick(k, positions));
        every &= code;
        some |= code;
    }
    let planes = bits_below(countOneBits(volume_flags(source.volume).plane_ids)) & ~(every >> INSIDE_SHIFT);
    return planes | (u32(PROJECTS || (some & BEHIND) != 0u) << W_ROW);
}

fn start_corners() {
    corners[0] = pack_corner(EDGES + 1u, EDGES + 2u, EDGES + 2u, 0u);
    corners[1] = pack_corner(EDGES + 2u, EDGES, select(EDGES + 2u, EDGES, CORNERS == 3u), 0u);
    corners[2] = pack_corner(EDGES, EDGES + 1u, EDGES + 1u, 0u);
}
