// Cuts a triangle.

fn cut_piece(source: Source) -> Piece {
    let positions = as_floats(load_positions(source));
    wgpu_clip_triangle(positions[0], positions[1], positions[2]);
    let codes = outcodes_of(positions);
    return ring_piece(codes.x | codes.y | codes.z, codes.x & codes.y & codes.z);
}
