// High precision's part in deciding a piece.

fn source_facing(source: Source) -> f32 {
    const X = FIRST_PLANE_SIDE + SCREEN_ROWS;
    return -f32(sign_at(meet(source, Corner(X, X + 1u)), line_of(source, FIRST_PLANE_SIDE + W_ROW)));
}

// The side of the plane in `row` that a corner is on. Its weights all have one sign, as it is in the triangle.
fn exact_side(source: Source, corner: Corner, row: u32) -> i32 {
    let weights = meet(source, corner);
    let sign = sign_at(weights, line_of(source, FIRST_PLANE_SIDE + row));
    return select(sign, -sign, (weights.a.high.w | weights.b.high.w | weights.c.high.w) < 0);
}
