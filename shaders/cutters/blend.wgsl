// Writes the corners of a point, line or triangle from their weights. The cutter supplies
// `fn next_corner() -> WgpuClipCorner`, which goes round the piece.

fn source_facing(source: Source) -> f32 {
    let positions = as_floats(load_positions(source));
    return facing_of(source.volume, positions[0], positions[1], positions[2]).x;
}

// How much of each source corner a new one holds.
struct Shares {
    parts: vec3f,
    has_weight: vec3<bool>,
    // Linear attributes extrapolate past a corner that is behind the eye.
    is_within: bool,
}

fn shares_of(weights: vec3f) -> Shares {
    let total = wgpu_clip_pin(wgpu_clip_pin(weights.x + weights.y) + weights.z);
    return Shares(wgpu_clip_pin4(vec4f(weights, 0) / total).xyz, weights != vec3f(0), all(weights >= vec3f(0)));
}

// One component. On a shared edge one share is exactly zero, and the order of the other two terms cannot
// matter. So both triangles get the same bits, whichever corner each starts from.
fn blend(shares: Shares, values: vec3f) -> f32 {
    // A corner with no weight must not pass on its NaN, nor widen the range.
    let any_counted = select(select(values.z, values.y, shares.has_weight.y), values.x, shares.has_weight.x);
    let counted = select(vec3f(any_counted), values, shares.has_weight);
    let terms = wgpu_clip_pin4(vec4f(counted * shares.parts, 0));
    let sum = wgpu_clip_pin(terms.x + terms.y) + terms.z;
    let least = min(min(counted.x, counted.y), counted.z);
    let greatest = max(max(counted.x, counted.y), counted.z);
    return select(sum, clamp(sum, least, greatest), shares.is_within || least == greatest);
}

// The weights of a corner on the screen. `scaled_ws` are the source corners' ws, each over its size.
fn screen_weights(corner: WgpuClipCorner, scaled_ws: vec3f) -> vec3f {
    let weights = wgpu_clip_pin4(corner.payload * vec4f(scaled_ws, 0)).xyz;
    return select(corner.weights, weights, wgpu_clip_pin(weights.x + weights.y) + weights.z >= WGPU_CLIP_TINY);
}

fn store_field(source: Source, piece: Piece, room: Room, field: Field, scaled_ws: vec3f) {
    let words = load_field_words(source, field);
    let values = as_floats(values_of(words, field));
    for (var k = 0u; k < piece.corner_count; k++) {
        let corner = next_corner();
        let weights = select(corner.weights, screen_weights(corner, scaled_ws), field.is_linear);
        let shares = shares_of(wgpu_clip_pin4(vec4f(weights, 0)).xyz);
        let columns = transpose(values);
        let blended = vec4f(
            blend(shares, columns[0]),
            blend(shares, columns[1]),
            blend(shares, columns[2]),
            blend(shares, columns[3]),
        );
        let copied = select(corner.source, 0u, field.is_flat && piece.fate != ACCEPTED);
        let made = select(pack(bitcast<vec4u>(blended), field.packing), origin_corners(words), field.is_corners);
        store_field_words(room, k, field, select(pick(copied, words), made, copied == WGPU_CLIP_NONE));
    }
}

fn store_corners(source: Source, piece: Piece, room: Room) {
    for (var k = 0u; k < piece.corner_count; k++) {
        let corner = next_corner();
        store_position(source, piece, room, k, bitcast<vec4u>(corner.position), corner.on_planes, corner.edge_plane);
    }
    var scaled_ws = vec3f(0);
    if LINEAR_FIELDS {
        let positions = as_floats(load_positions(source));
        let inverse_sizes = wgpu_clip_inverse_sizes(positions[0], positions[1], positions[2]);
        scaled_ws = wgpu_clip_pin4(vec4f(source_ws(source.volume, positions) * inverse_sizes, 0)).xyz;
    }
    for (var index = 0u; index < field_count(room); index++) {
        store_field(source, piece, room, load_field(index), scaled_ws);
    }
}
