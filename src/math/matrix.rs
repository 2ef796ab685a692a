//! Model matrices, and the transformation of planes by them.

use std::array::from_fn;

/// A matrix as four columns.
pub(crate) type Matrix = [[f32; 4]; 4];

pub(crate) const IDENTITY: Matrix =
    [[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0], [0.0, 0.0, 0.0, 1.0]];

/// Coordinates of this size (2^120) and more are invalid, so that no distance can overflow.
pub(crate) const MAX_COORDINATE: f32 = f32::from_bits((127 + 120) << 23);

/// An inverse or a long product of affine matrices may leave an error this large in the last row.
const LAST_ROW_SLACK: f32 = 1e-5;

/// Says what is wrong with a model's matrix, if anything is, and the remedy.
pub(crate) fn fault(matrix: &Matrix) -> Option<String> {
    let last_row: [f32; 4] = matrix.map(|column| column[3]);
    if !matrix.as_flattened().iter().all(|c| c.abs() < MAX_COORDINATE) {
        Some("the model's matrix holds a NaN, an infinity or a number past 1e36; check where it came from".to_owned())
    } else if last_row.iter().zip(IDENTITY[3]).any(|(found, wanted)| (found - wanted).abs() > LAST_ROW_SLACK) {
        Some(format!("the last row of the model's matrix is {last_row:?}; give an affine matrix, as four columns"))
    } else {
        None
    }
}

pub(crate) fn determinant([a, b, c]: [[f64; 3]; 3]) -> f64 {
    a[0] * (b[1] * c[2] - b[2] * c[1]) + a[1] * (b[2] * c[0] - b[0] * c[2]) + a[2] * (b[0] * c[1] - b[1] * c[0])
}

pub(crate) fn is_mirroring(matrix: &Matrix) -> bool {
    determinant(from_fn(|column| from_fn(|row| f64::from(matrix[column][row])))) < 0.0
}

/// Flushes a subnormal number to zero, because drivers disagree about subnormals.
pub(crate) fn flushed(value: f32) -> f32 {
    if value.abs() < f32::MIN_POSITIVE { 0.0 } else { value }
}

/// Takes a world-space plane, whose coefficients are under 2, to the model's space.
///
/// This function defines the rounding. `shaders/stages/cull_instances.wgsl` takes the same steps, so that an instance
/// is cut to the same bits in a scene and alone.
pub(crate) fn to_model(plane: [f32; 4], matrix: &Matrix) -> [f32; 4] {
    from_fn(|column| {
        let [a, b, c] = from_fn(|row| flushed(plane[row] * flushed(matrix[column][row])));
        let d: f32 = if column == 3 { plane[3] } else { 0.0 };
        flushed(flushed(a + b) + flushed(c + d))
    })
}

/// The cofactor matrix, which transforms planes as `matrix` transforms points, up to a factor. It is `None` if `matrix`
/// has no inverse.
pub(crate) fn for_planes(matrix: &Matrix) -> Option<Matrix> {
    let others = |skipped: usize| -> [usize; 3] { from_fn(|i| i + usize::from(i >= skipped)) };
    let cofactor = |column: usize, row: usize| -> f64 {
        let minor: f64 = determinant(others(column).map(|c| others(row).map(|r| f64::from(matrix[c][r]))));
        if (column + row).is_multiple_of(2) { minor } else { -minor }
    };
    let cofactors: [[f64; 4]; 4] = from_fn(|column| from_fn(|row| cofactor(column, row)));
    let whole: f64 = (0..4).map(|row| f64::from(matrix[0][row]) * cofactors[0][row]).sum();
    let largest: f64 = cofactors.as_flattened().iter().fold(0.0, |most, c| c.abs().max(most));
    whole.is_normal().then(|| cofactors.map(|column| column.map(|c| (c / largest) as f32)))
}
