// Takes a position that is inside the volume to clip space, or on to the screen.

// Values of `params.space`.
const CLIP_SPACE = 1u;
const VIEWPORT_SPACE = 3u;

// The sides have the ids 0 to 5: the lower and the upper one for x, y and z.
const SIDE_COUNT = 6u;
const NEAR_SIDE = 4u;

// Moves a position exactly onto each side that it is on or beyond.
fn confine(volume: u32, position: vec4f, on_planes: u32) -> vec4f {
    let flags = volume_flags(volume);
    var confined = position;
    var plane_index = 0u;
    for (var side = 0u; side < SIDE_COUNT; side++) {
        let is_on = ((flags.plane_ids >> side) & 1u) == 1u;
        let upper = side % 2u == 1u;
        let limit = position.w * select(select(-1.0, flags.near, side == NEAR_SIDE), 1.0, upper);
        let value = confined[side / 2u];
        let is_beyond = (upper && value > limit) || (!upper && value < limit);
        let moves = is_on && (is_beyond || (((on_planes >> plane_index) & 1u) == 1u && value != limit));
        confined = select(confined, vec4f(limit), (vec4u(0, 1, 2, 3) == vec4u(side / 2u)) & vec4(moves));
        plane_index += u32(is_on);
    }
    return confined;
}

fn project(volume: u32, bits: vec4u, on_planes: u32) -> vec4u {
    if volume_flags(volume).is_identity && params.space == CLIP_SPACE {
        return bits;
    }
    const LARGEST = vec4f(0x1.fffffep127f);
    let input = bitcast<vec4f>(bits);
    var position = vec4f(
        wgpu_clip_distance(volume_row(volume, MATRIX_ROWS), input),
        wgpu_clip_distance(volume_row(volume, MATRIX_ROWS + 1u), input),
        wgpu_clip_distance(volume_row(volume, MATRIX_ROWS + 2u), input),
        wgpu_clip_distance(volume_row(volume, MATRIX_ROWS + 3u), input),
    );
    position = clamp(position, vec4f(-LARGEST.xyz, WGPU_CLIP_TINY), LARGEST);
    if params.space == CLIP_SPACE {
        return bitcast<vec4u>(confine(volume, position, on_planes));
    }
    // Division may be inexact, so the sides are imposed after it.
    let divided = clamp(wgpu_clip_pin4(vec4f(position.xyz, 1) / position.w), -LARGEST, LARGEST);
    position = vec4f(confine(volume, vec4f(divided.xyz, 1), on_planes).xyz, divided.w);
    if params.space == VIEWPORT_SPACE {
        let scaled = wgpu_clip_pin4(position * volume_row(volume, VIEWPORT_ROWS));
        position = clamp(scaled + volume_row(volume, VIEWPORT_ROWS + 1u), -LARGEST, LARGEST);
    }
    return bitcast<vec4u>(position);
}
