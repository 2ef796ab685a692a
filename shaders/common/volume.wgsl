// Loads the volume that an invocation works on, and finds outcodes and facing in it.

// One line of texels for each volume, with the same rows as `uniforms.volume`. For a scene, see `instance_texel`.
@group(0) @binding(1) var volumes: texture_2d<u32>;

// A volume is a list of vectors, its *rows*. Rows 0 to 13 are the planes that are on, each at its index.
// The screen rows give clip-space x, y and w, each up to a scale.
const SCREEN_ROWS = WGPU_CLIP_VOLUME_PLANES;
const W_ROW = SCREEN_ROWS + 2u;
const MATRIX_ROWS = 17u;
const EYE_ROW = 21u;
const VIEWPORT_ROWS = 22u;
const FLAGS_ROW = 24u;

struct VolumeFlags {
    // One bit for the id of each plane that is on.
    plane_ids: u32,
    is_identity: bool,
    // The value of z/w on the near side.
    near: f32,
}

// A vertex's *outcode* holds its side of each plane, as `outcode.wgsl` describes. These bits mark the planes that it is
// outside.
const PLANE_BITS = 0x3fffu;
// This bit marks a vertex whose w is not positive.
const BEHIND = 0x4000u;
// This bit marks a vertex whose side of some plane cannot be decided in floats.
const UNSURE = 0x8000u;
// A vertex with none of these bits is trivially accepted.
const NEEDS_CUTTER_BITS = PLANE_BITS | BEHIND | UNSURE;
// With live caps, this bit marks a vertex that is outside some plane by no more than rounding: see `chords.wgsl`.
const BARELY_OUTSIDE = 0x40000000u;
// The outcode of an invalid vertex.
const INVALID_VERTEX = 0x80000000u;

const OUTSIDE = WGPU_CLIP_OUTSIDE;
const INSIDE = WGPU_CLIP_INSIDE;
const INSIDE_SHIFT = WGPU_CLIP_INSIDE_SHIFT;

// An instance has its own planes and screen rows, in its mesh's space. Three matrix rows take that to the world.
const INSTANCE_ROWS_END = MATRIX_ROWS + 3u;
const INSTANCE_EXTRA_ROWS = 6u;

fn instance_texel(instance: u32, row: u32) -> vec2u {
    let place = select(row, row - SCREEN_ROWS + WGPU_CLIP_PLANES, row >= SCREEN_ROWS);
    return texel_of(instance * (WGPU_CLIP_PLANES + INSTANCE_EXTRA_ROWS) + place);
}

fn volume_bits(volume: u32, row: u32) -> vec4u {
    if SCENE && row < INSTANCE_ROWS_END {
        return textureLoad(volumes, instance_texel(volume, row), 0);
    } else if MANY_VOLUMES && !SCENE {
        return textureLoad(volumes, vec2u(row, volume), 0);
    }
    return uniforms.volume[row];
}

fn volume_row(volume: u32, row: u32) -> vec4f {
    return bitcast<vec4f>(volume_bits(volume, row));
}

fn volume_flags(volume: u32) -> VolumeFlags {
    let bits = volume_bits(volume, FLAGS_ROW);
    return VolumeFlags(bits.x, bits.y == 1u, bitcast<f32>(bits.z));
}

// A mask with one bit for the row of each plane of the volume's cutaway. Those planes come after the volume's own.
fn cutaway_rows(volume: u32) -> u32 {
    if CUTAWAY && SCENE {
        return uniforms.volume[FLAGS_ROW].w;
    } else if CUTAWAY {
        return volume_bits(volume, FLAGS_ROW).w;
    }
    return 0u;
}

// Hands a volume to the exported functions, which have no bindings.
fn load_planes(volume: u32) {
    wgpu_clip_zero = params.zero;
    if !WGPU_CLIP_IS_FRUSTUM {
        for (var i = 0u; i < WGPU_CLIP_PLANES; i++) {
            wgpu_clip_planes[i] = volume_row(volume, i);
        }
        if HAS_W || PROJECTS {
            wgpu_clip_w_row = volume_row(volume, W_ROW);
        }
    }
}

// The id of the plane in this row.
fn plane_id(volume: u32, row: u32) -> u32 {
    var ids = volume_flags(volume).plane_ids;
    for (var i = 0u; i < row; i++) {
        ids &= ids - 1u;
    }
    return firstTrailingBit(ids);
}

// Returns OUTSIDE, INSIDE, or 0 on the plane. In high precision the result is UNSURE wherever integer arithmetic might
// disagree, which leaves those vertices to the exact cutter.
fn side_of(plane: vec4f, position: vec4f) -> u32 {
    let d = wgpu_clip_distance(plane, position);
    var side = select(0u, OUTSIDE, d <= -WGPU_CLIP_TINY) | select(0u, INSIDE, d >= WGPU_CLIP_TINY);
    if EXACT {
        let error_bound = 0x1p-20f * dot(abs(plane), abs(position)) + 0x1p-100f * wgpu_clip_size(position) + 0x1p-120f;
        let has_terms = dot(min(abs(plane), abs(position)), vec4f(1)) != 0.0;
        // This has no branch: it is inlined hundreds of times, and SwiftShader would never finish compiling that many.
        side = select(side, select(0u, UNSURE, has_terms), abs(d) <= error_bound);
    }
    return side;
}

fn extent_of(vector: vec3f) -> f32 {
    return max(max(abs(vector.x), abs(vector.y)), abs(vector.z));
}

// The distance from a plane at which the rounding of a sine, or of a rotation, can leave a point that should be on it.
fn seam_margin(plane: vec4f, position: vec4f) -> f32 {
    return extent_of(position.xyz) * wgpu_clip_pin(0x1p-19f * extent_of(plane.xyz));
}

fn outcode_of(bits: vec4u) -> u32 {
    let position = bitcast<vec4f>(bits);
    var code = 0u;
    if EXACT {
        for (var i = 0u; i < WGPU_CLIP_PLANES; i++) {
            let side = side_of(wgpu_clip_planes[i], position);
            code |= ((side & (OUTSIDE | INSIDE)) << i) | (side & UNSURE);
        }
    } else {
        code = wgpu_clip_sides(position) & select(PLANE_BITS, 0xffffffffu, NEGATIVE_W);
    }
    if CAPS {
        for (var i = 0u; i < WGPU_CLIP_PLANES; i++) {
            let d = wgpu_clip_distance(wgpu_clip_planes[i], position);
            code |= select(0u, BARELY_OUTSIDE, (d < 0.0) & (-d <= seam_margin(wgpu_clip_planes[i], position)));
        }
    }
    if HAS_W && side_of(wgpu_clip_w_row, position) != INSIDE {
        code |= BEHIND;
    }
    return select(INVALID_VERTEX, code, wgpu_clip_is_valid(bits));
}

fn to_screen(volume: u32, position: vec4f) -> vec4f {
    let x = wgpu_clip_distance(volume_row(volume, SCREEN_ROWS), position);
    let y = wgpu_clip_distance(volume_row(volume, SCREEN_ROWS + 1u), position);
    return vec4f(x, y, 0, wgpu_clip_distance(volume_row(volume, W_ROW), position));
}

// The most that each of x, y and w on the screen could be, if no terms cancelled.
fn screen_bound(volume: u32, position: vec4f) -> vec3f {
    let x = dot(abs(volume_row(volume, SCREEN_ROWS)), abs(position));
    let y = dot(abs(volume_row(volume, SCREEN_ROWS + 1u)), abs(position));
    return vec3f(x, y, dot(abs(volume_row(volume, W_ROW)), abs(position)));
}

// The facing of the triangle at `a` with edges `u` and `v`. An instance has no eye row, which would take `f64`.
fn facing_from_edges(volume: u32, a: vec4f, u: vec4f, v: vec4f) -> vec2f {
    let corner = wgpu_clip_pin4(a * wgpu_clip_inverse_size(a));
    let p = to_screen(volume, u).xyww;
    let q = to_screen(volume, v).xyww;
    let normal = wgpu_clip_pin4(wgpu_clip_pin4(p.yzxw * q.zxyw) - wgpu_clip_pin4(p.zxyw * q.yzxw));
    let terms = wgpu_clip_pin4(normal * to_screen(volume, corner).xyww);
    let max_p = screen_bound(volume, u);
    let max_q = screen_bound(volume, v);
    let error_bound = 0x1p-19f * dot(max_p.yzx * max_q.zxy + max_p.zxy * max_q.yzx, screen_bound(volume, corner));
    return vec2f(wgpu_clip_pin(terms.x + terms.y) + terms.z, error_bound + WGPU_CLIP_TINY);
}

// The facing of a triangle of input positions, with its error bound, as `wgpu_clip_facing_with_doubt` gives them.
fn facing_of(volume: u32, a: vec4f, b: vec4f, c: vec4f) -> vec2f {
    if HAS_W {
        return wgpu_clip_facing_with_doubt(to_screen(volume, a), to_screen(volume, b), to_screen(volume, c));
    }
    // Edges are taken before the matrix, which would round a small, distant triangle away.
    let u = wgpu_clip_pin4(wgpu_clip_pin4(b - a) * wgpu_clip_inverse_size(b - a));
    let v = wgpu_clip_pin4(wgpu_clip_pin4(c - a) * wgpu_clip_inverse_size(c - a));
    if SCENE {
        return facing_from_edges(volume, a, u, v);
    }
    let plus = wgpu_clip_pin4(u.yzxw * v.zxyw);
    let minus = wgpu_clip_pin4(u.zxyw * v.yzxw);
    let eye = volume_row(volume, EYE_ROW);
    let sight = wgpu_clip_pin4(eye - wgpu_clip_pin4(eye.w * a));
    let error_bound = 0x1p-19f * dot(abs(plus) + abs(minus), abs(eye) + abs(eye.w * a));
    let terms = wgpu_clip_pin4(wgpu_clip_pin4(plus - minus) * sight);
    return vec2f(wgpu_clip_pin(terms.x + terms.y) + terms.z, error_bound);
}

fn is_culled(facing: f32) -> bool {
    return (facing * params.front_sign >= WGPU_CLIP_TINY) == (params.culls_front == 1u);
}
