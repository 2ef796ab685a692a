// Cuts a line. A point is a line whose ends are the same.

var<private> segment: WgpuClipSegment;
var<private> at_end: bool;

fn cut_piece() -> Piece {
    segment = wgpu_clip_segment(source_position(0u), source_position(1u));
    let whole = segment.start.source != WGPU_CLIP_NONE && segment.end.source != WGPU_CLIP_NONE;
    return Piece(CORNERS, 0u, segment.visible, whole, false);
}

fn next_corner() -> WgpuClipCorner {
    let was_at_end = at_end;
    at_end = CORNERS == 2u && !at_end;
    if was_at_end {
        return segment.end;
    }
    return segment.start;
}
