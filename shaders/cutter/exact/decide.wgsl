// High precision's part in deciding a piece.

fn source_facing() -> f32 {
    const X = FIRST_PLANE_SIDE + SCREEN_ROWS;
    return -f32(sign_at(meet(Corner(X, X + 1u)), line_of(FIRST_PLANE_SIDE + W_ROW)));
}

fn is_source_outside(row: u32) -> bool {
    let line = line_of(FIRST_PLANE_SIDE + row);
    return (line.a.high.w & line.b.high.w & line.c.high.w) < 0;
}

// The side of the plane in `row` that a corner is on. Its weights all have one sign, as it is in the triangle.
fn exact_side(corner: Corner, row: u32) -> i32 {
    let weights = meet(corner);
    let sign = sign_at(weights, line_of(FIRST_PLANE_SIDE + row));
    return select(sign, -sign, (weights.a.high.w | weights.b.high.w | weights.c.high.w) < 0);
}
