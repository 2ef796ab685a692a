// Records where each plane crosses a straddler, ignoring the other planes. On a closed mesh these
// chords form closed loops, which is what filling a live cap needs.
//
// A plane that runs along a seam can have the two sides of the seam on different sides of it, by rounding. The loop
// would then have that edge twice, or not at all. So wherever an edge lies in the plane, the part of it that is outside
// is recorded too, in reverse. That mends a seam, and the two copies from an edge that triangles share cancel exactly.

alias Pivot = atomic<u32>;

@group(0) @binding(16) var<storage, read_write> chords: Chords;

// The chords of a scene are in world space, where all of one plane's can be filled together.
fn to_world(instance: u32, position: vec4f) -> vec4f {
    if !SCENE {
        return position;
    }
    let x = wgpu_clip_distance(volume_row(instance, MATRIX_ROWS), position);
    let y = wgpu_clip_distance(volume_row(instance, MATRIX_ROWS + 1u), position);
    return vec4f(x, y, wgpu_clip_distance(volume_row(instance, MATRIX_ROWS + 2u), position), 1);
}

fn solid_of(instance: u32) -> u32 {
    if SCENE {
        return select(instances[instance].solid, instance, instances[instance].solid == NO_SOLID);
    }
    return 0u;
}

// Whether each edge lies in the plane. The answer depends on that edge alone, and is the same from either end.
fn edges_in_plane(positions: mat3x4f, plane: vec4f) -> vec3<bool> {
    // Far from the origin the margin is wide, and this bound on the slope keeps most edges out.
    const STEEPEST = 0x1p-8f;
    let a = positions[0];
    let b = positions[1];
    let c = positions[2];
    let distances = abs(distances_of(plane, positions));
    let is_near = distances <= vec3f(seam_margin(plane, a), seam_margin(plane, b), seam_margin(plane, c));
    let lengths = vec3f(extent_of(b.xyz - a.xyz), extent_of(c.xyz - b.xyz), extent_of(a.xyz - c.xyz));
    let is_level = max(distances, distances.yzx) <= lengths * wgpu_clip_pin(STEEPEST * extent_of(plane.xyz));
    return is_near & is_near.yzx & is_level;
}

// A triangle's segments on a plane are numbered by their edges, and the chord itself comes last.
const CHORD = 3u;

// One bit for each segment that a triangle has on a plane.
fn segments_on(triangle: Triangle, plane: vec4f, line: vec3f) -> u32 {
    let is_outside = line < vec3f(0);
    let is_in_plane = edges_in_plane(triangle.positions, plane);
    let exists = vec4(is_in_plane & (is_outside | is_outside.yzx), any(is_outside) && !all(is_outside));
    // A triangle that lies in the plane gives a loop round what the cutter removes of it. An engine's own material
    // does not remove it: see `material.wgsl`.
    return select(dot(vec4u(exists), vec4u(1, 2, 4, 8)), 0u, !SURFACES && all(is_in_plane));
}

// The weights of the point where a line enters or leaves the triangle, with what the plane keeps on its left. Each end
// of the edge that it crosses counts by the distance of the other end.
fn chord_point(line: vec3f, is_start: bool) -> vec3f {
    let is_outside = line < vec3f(0);
    let edge = (is_outside != vec3(is_start)) & (is_outside.yzx == vec3(is_start));
    return select(select(vec3f(0), abs(line.zxy), edge.zxy), abs(line.yzx), edge);
}

// The weights of a segment's start or end.
fn segment_point(line: vec3f, segment: u32, is_start: bool) -> vec3f {
    let corner = vec3f(vec3u(0, 1, 2) == vec3u((segment + u32(is_start)) % 3u));
    let is_at_corner = segment != CHORD && dot(corner, line) < 0.0;
    return select(chord_point(line, is_start == (segment == CHORD)), corner, is_at_corner);
}

// An end of a chord has the bits of the vertex that a piece gets there.
fn store_segment(place: u32, triangle: Triangle, plane_index: u32, line: vec3f, segment: u32) {
    // The other planes must not move the chord.
    let limits = limits_of(source.volume, 1u << plane_index);
    for (var end = 0u; end < no_unroll(2u); end++) {
        let weights = segment_point(line, segment, end == 0u);
        let placed = place_corner(triangle, limits, normalized(weights), 1u << plane_index);
        let has_weight = vec3u(weights != vec3f(0));
        let corner = bitcast<vec4f>(pick(dot(has_weight, vec3u(0, 1, 2)), source.positions));
        let position = select(placed, corner, dot(has_weight, vec3u(1)) == 1u);
        chords.list[place].ends[end] = to_world(source.volume, position);
    }
    chords.list[place].plane_index = plane_index;
    chords.list[place].instance = solid_of(source.volume);
}

fn run(straddler: u32) {
    if straddler >= straddler_count() {
        return;
    }
    load_source(work[address_at(straddler)], false);
    let triangle = source_triangle();
    var cutting = 0u;
    for (var i = 0u; i < WGPU_CLIP_PLANES; i++) {
        cutting |= u32(min_of(distances_of(wgpu_clip_planes[i], triangle.positions)) <= -WGPU_CLIP_TINY) << i;
    }
    for (; cutting != 0u; cutting &= cutting - 1u) {
        let plane_index = firstTrailingBit(cutting);
        let line = side_line(triangle, FIRST_PLANE_SIDE + plane_index);
        let segments = segments_on(triangle, volume_row(source.volume, plane_index), line);
        for (var left = segments; left != 0u; left &= left - 1u) {
            let place = atomicAdd(&ranges[0].chords, 1u);
            if place < params.cut_capacity {
                store_segment(place, triangle, plane_index, line, firstTrailingBit(left));
                atomicMax(&chords.pivots[plane_index], place);
            }
        }
    }
}
