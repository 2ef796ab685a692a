// Describes the clipped ring of a triangle or polygon.

fn next_corner() -> WgpuClipCorner {
    return wgpu_clip_next();
}

fn round_count() -> u32 {
    return wgpu_clip_ring.rounds;
}

// `some` and `every` are the OR and the AND of the source's outcodes.
fn ring_piece(some: u32, every: u32) -> Piece {
    let count = countOneBits(wgpu_clip_ring.live);
    var cut_edges = 0u;
    if OUTLINES || TAGS {
        for (var k = 0u; k < count; k++) {
            cut_edges |= u32(wgpu_clip_next().edge_plane != WGPU_CLIP_NONE) << k;
        }
    }
    return Piece(count, cut_edges, fate_of(count >= 3u && !wgpu_clip_ring.touching, some == 0u), every != 0u);
}
