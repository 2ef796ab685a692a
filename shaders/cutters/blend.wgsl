// Writes the corners of a point, line or triangle from their weights. The cutter supplies
// `fn next_corner() -> WgpuClipCorner`, which goes round the piece.

fn load_source(primitive: Primitive) -> bool {
    load_three(primitive.corners);
    return true;
}

fn source_facing() -> f32 {
    return facing_of(source_position(0u), source_position(1u), source_position(2u)).x;
}

// On a shared edge one weight is exactly zero, and the order of the other two terms cannot matter.
// So both triangles get the same bits, whichever corner each starts from.
fn blend(weights: vec3f, a: vec4f, b: vec4f, c: vec4f) -> vec4f {
    let shares = wgpu_clip_pin4(vec4f(weights, 0) / wgpu_clip_pin(wgpu_clip_pin(weights.x + weights.y) + weights.z));
    // A corner with no weight must not pass on its NaN, nor widen the range.
    let counted = select(select(c, b, weights.y != 0.0), a, weights.x != 0.0);
    let p = select(counted, a, weights.x != 0.0);
    let q = select(counted, b, weights.y != 0.0);
    let r = select(counted, c, weights.z != 0.0);
    let sum = wgpu_clip_pin4(wgpu_clip_pin4(p * shares.x) + wgpu_clip_pin4(q * shares.y)) + wgpu_clip_pin4(r * shares.z);
    // Linear attributes extrapolate past a corner that is behind the eye. Constants stay constant even so.
    let least = min(min(p, q), r);
    let greatest = max(max(p, q), r);
    return select(sum, clamp(sum, least, greatest), vec4(all(weights >= vec3f(0))) | (least == greatest));
}

fn store_piece(primitive: Primitive, piece: Piece) {
    for (var k = 0u; k < piece.count; k++) {
        let corner = next_corner();
        let own = signed(pick(corner.source, source_bits[0], source_bits[1], source_bits[2]));
        let bits = select(own, bitcast<vec4u>(corner.position), corner.source == WGPU_CLIP_NONE);
        store_position(piece, k, bits, corner.on_planes, corner.edge_plane, primitive.source);
    }

    let inverse_sizes = vec3f(
        wgpu_clip_inverse_size(source_position(0u)),
        wgpu_clip_inverse_size(source_position(1u)),
        wgpu_clip_inverse_size(source_position(2u)),
    );
    let scaled_ws = wgpu_clip_pin4(vec4f(source_ws() * inverse_sizes, 0));
    for (var index = 0u; index < select(0u, params.field_count, stores_vertices); index++) {
        let field = load_field(index);
        let a = load_words(primitive.corners.x, field);
        let b = load_words(primitive.corners.y, field);
        let c = load_words(primitive.corners.z, field);
        for (var k = 0u; k < piece.count; k++) {
            let corner = next_corner();
            let on_screen = wgpu_clip_pin4(corner.payload * scaled_ws).xyz;
            let has_w = wgpu_clip_pin(on_screen.x + on_screen.y) + on_screen.z >= WGPU_CLIP_TINY;
            let weights = wgpu_clip_pin4(vec4f(select(corner.weights, on_screen, field.is_linear && has_w), 0)).xyz;
            let blended = encode(blend(weights, decode(a, field), decode(b, field), decode(c, field)), field);
            let source = select(corner.source, 0u, field.is_flat && !piece.whole);
            let words = select(pick(source, a, b, c), blended, source == WGPU_CLIP_NONE);
            store_words(k, field.offset, field.word_count, words);
        }
    }
}
