// Cuts a line. A point is a line whose ends are the same.

var<private> segment: WgpuClipSegment;
var<private> at_end: bool;

fn cut_piece(source: Source) -> Piece {
    let positions = as_floats(load_positions(source));
    segment = wgpu_clip_segment(positions[0], positions[1]);
    let whole = segment.start.source != WGPU_CLIP_NONE && segment.end.source != WGPU_CLIP_NONE;
    return Piece(CORNERS, 0u, fate_of(segment.visible, whole), false);
}

fn round_count() -> u32 {
    return 1u;
}

fn next_corner() -> WgpuClipCorner {
    let was_at_end = at_end;
    at_end = CORNERS == 2u && !at_end;
    if was_at_end {
        return segment.end;
    }
    return segment.start;
}
