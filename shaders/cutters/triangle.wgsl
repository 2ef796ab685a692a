// Cuts a triangle.

fn cut_piece(source: Source) -> Piece {
    let positions = as_floats(load_positions(source));
    let a = positions[0];
    let b = positions[1];
    let c = positions[2];
    wgpu_clip_triangle(a, b, c);
    let codes = vec3u(wgpu_clip_outcode(a), wgpu_clip_outcode(b), wgpu_clip_outcode(c));
    return ring_piece(codes.x | codes.y | codes.z, codes.x & codes.y & codes.z);
}
