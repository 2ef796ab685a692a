// Counts the corners that clip space leaves of a triangle without cutting it, where nothing is near a tie.
//
// In the triangle's own plane, its edges and the planes that cross it are lines. Each line that the others leave a
// stretch of is one side of the piece. A corner that the cutter makes is a mean of earlier ones, so it stays within
// a few dozen ulp of the source's size from its two lines. So the cutter finds the same sides, if each stretch is
// there, or is not, wherever the lines are moved by a good deal more than that.

// 128 to 256 ulp of the largest coordinate.
const GENERIC_MARGIN = 0x1p-16f;
// A smaller triangle has distances that count as zero.
const LEAST_GENERIC_SIZE = 0x1p-60f;
// In a piece's fate: it has to be cut after all.
const NOT_GENERIC = 7u;

// Three lines. With the triangle's corners at (0, 0), (1, 0) and (0, 1), each keeps `offset + dot(slope, point) >= 0`.
struct Lines {
    offset: vec3f,
    slope_s: vec3f,
    slope_t: vec3f,
}

const SOURCE_EDGES = Lines(vec3f(0, 0, 1), vec3f(1, 0, -1), vec3f(0, 1, -1));

// Three planes, from `first` on. One that does not cross the triangle keeps everything.
fn plane_lines(corners: mat3x4f, first: u32, crossed: u32) -> Lines {
    let columns = mat3x4f(wgpu_clip_planes[first], wgpu_clip_planes[first + 1u], wgpu_clip_planes[first + 2u]);
    let planes = transpose(columns);
    let crosses = ((vec3u(crossed >> first) >> vec3u(0, 1, 2)) & vec3u(1)) == vec3u(1);
    let at_a = planes * corners[0];
    return Lines(
        select(vec3f(1), at_a, crosses),
        select(vec3f(0), planes * corners[1] - at_a, crosses),
        select(vec3f(0), planes * corners[2] - at_a, crosses),
    );
}

// The offset and the slope of line k, or zeros if that is none of these.
fn line_at(lines: Lines, k: u32) -> vec3f {
    return vec3f(vec3u(0, 1, 2) == vec3u(k)) * mat3x3f(lines.offset, lines.slope_s, lines.slope_t);
}

// One line, as a point on it, its unit direction, and how far the margin moves it.
struct Track {
    point: vec2f,
    direction: vec2f,
    play: f32,
}

// How far a track is kept behind its point and ahead of it: with all margins against it, and then with all for it.
alias Stretches = vec4f;

// Narrows the stretches by three lines. Line `own` is the track itself.
fn narrowed(stretches: Stretches, track: Track, lines: Lines, own: u32) -> Stretches {
    const FAR = vec3f(0x1p100f);
    let along = lines.slope_s * track.direction.x + lines.slope_t * track.direction.y;
    let value = lines.offset + lines.slope_s * track.point.x + lines.slope_t * track.point.y;
    let margin = GENERIC_MARGIN + track.play * (abs(lines.slope_s) + abs(lines.slope_t));
    let step = 1.0 / max(abs(along), vec3f(0x1p-40f));
    let is_other = vec3u(0, 1, 2) != vec3u(own);
    let starts = is_other & (along >= vec3f(0));
    let ends = is_other & (along < vec3f(0));
    let against = (value - margin) * step;
    let with_it = (value + margin) * step;
    let by_line = transpose(mat4x3f(
        select(FAR, against, starts),
        select(FAR, against, ends),
        select(FAR, with_it, starts),
        select(FAR, with_it, ends),
    ));
    return min(stretches, min(min(by_line[0], by_line[1]), by_line[2]));
}

fn generic_piece(source: Source) -> Piece {
    let positions = as_floats(load_positions(source));
    let codes = outcodes_of(positions);
    let crossed = codes.x | codes.y | codes.z;
    let largest = max(max(abs(positions[0]), abs(positions[1])), abs(positions[2]));
    let corners = positions * wgpu_clip_inverse_size(largest);
    let first_planes = plane_lines(corners, 0u, crossed);
    let last_planes = plane_lines(corners, 3u, crossed);

    var is_sure = crossed != 0u && (codes.x & codes.y & codes.z) == 0u && !repeats_a_corner(positions)
        && wgpu_clip_size(largest) >= LEAST_GENERIC_SIZE;
    // One bit for each line that is a side: the edges, and then the planes.
    var sides = 0u;
    for (var left = 7u | (crossed << 3u); left != 0u; left &= left - 1u) {
        let k = firstTrailingBit(left);
        let line = line_at(SOURCE_EDGES, k) + line_at(first_planes, k - 3u) + line_at(last_planes, k - 6u);
        let inverse_slope = inverseSqrt(max(dot(line.yz, line.yz), 0x1p-60f));
        let normal = line.yz * inverse_slope;
        let track = Track(-line.x * inverse_slope * normal, vec2f(normal.y, -normal.x), GENERIC_MARGIN * inverse_slope);
        var stretches = narrowed(Stretches(0x1p100f), track, SOURCE_EDGES, k);
        stretches = narrowed(stretches, track, first_planes, k - 3u);
        stretches = narrowed(stretches, track, last_planes, k - 6u);

        // In a sliver, a side that is long here can be so short in space that its ends are rounded together.
        let run = abs((corners[1] - corners[0]) * track.direction.x + (corners[2] - corners[0]) * track.direction.y);
        let is_side = (stretches.x + stretches.y) * max(max(run.x, run.y), max(run.z, run.w)) > GENERIC_MARGIN;
        is_sure &= track.play < 0.125 && (is_side || stretches.z + stretches.w < 0.0);
        sides |= u32(is_side) << k;
    }
    wgpu_clip_ring.rounds = countOneBits(crossed);
    let count = countOneBits(sides);
    let fate = select(NOT_GENERIC, fate_of(count > 0u, false), is_sure && (count == 0u || count >= 3u));
    // Only the number of cut edges matters here.
    return Piece(count, sides >> 3u, fate, false);
}
