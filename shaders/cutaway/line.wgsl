// Cuts a line round a cutaway. A point is a line whose ends are the same.

// The two outer ends, and then the two inner ones.
var<private> line_ends: array<WgpuClipCorner, 4>;
var<private> next_vertex: u32;

fn round_count() -> u32 {
    return 1u;
}

fn inner_end(k: u32) -> InnerCorner {
    let is_outer = all(line_ends[k].payload == line_ends[2u + k].payload);
    return InnerCorner(Place(select(INNER_NAMES + k, k, is_outer), 0u), WGPU_CLIP_NONE, 0u);
}

fn cut_piece(source: Source) -> Piece {
    let positions = as_floats(load_positions(source));
    own_cutaway_rows = cutaway_rows(source.volume);
    let planes = wgpu_clip_planes;
    for (var ring = 0u; ring < rolled(2u); ring++) {
        for (var i = 0u; i < WGPU_CLIP_PLANES; i++) {
            wgpu_clip_planes[i] = select(planes[i], vec4f(0), ring == 0u && is_cutaway_row(i));
        }
        let segment = wgpu_clip_trim(positions[0], positions[1], ring == 0u && needs_positive_w());
        line_ends = array(line_ends[2], line_ends[3], segment.start, segment.end);
        outer_count = inner_count;
        inner_count = select(0u, CORNERS, segment.visible);
    }
    inners[0] = inner_end(0u);
    inners[1] = inner_end(1u);
    return list_piece(source, line_ends[0].source != WGPU_CLIP_NONE && line_ends[1].source != WGPU_CLIP_NONE, false);
}

fn next_corner() -> WgpuClipCorner {
    let name = listed_names[next_vertex];
    next_vertex = following(next_vertex, name_count);
    return line_ends[select(name, name - INNER_NAMES + 2u, name >= INNER_NAMES)];
}
