// Cuts a triangle.

fn cut_piece() -> Piece {
    wgpu_clip_indexes_slots = INDEXES_SLOTS;
    let a = source_position(0u);
    let b = source_position(1u);
    let c = source_position(2u);
    wgpu_clip_triangle(a, b, c);
    let codes = vec3u(wgpu_clip_outcode(a), wgpu_clip_outcode(b), wgpu_clip_outcode(c));
    return ring_piece(codes.x | codes.y | codes.z, codes.x & codes.y & codes.z);
}
