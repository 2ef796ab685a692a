//! Estimates how coarsely a file has rounded its coordinates, from a sample of their decimal digits.
//!
//! The values decide, and not the text, so a model keeps its precision when it is converted to a binary format.

use super::bounds::Bounds;
use super::scene_graph::Model;
use super::submesh::Kind;
use glam::DVec3;

const SAMPLE_COUNT: usize = 2000;
/// However few digits a file has, the tolerance is at most this share of the model's size.
const MAX_SHARE: f64 = 2e-4;

/// A coordinate as the shortest decimal that gives it.
struct Decimal {
    magnitude: f64,
    digit_count: usize,
    nonzero_count: usize,
    /// The power of ten of the last digit.
    last_place: i32,
    /// The factor from the coordinate's mesh to the world.
    scale: f64,
}

impl Decimal {
    fn new(value: f64, scale: f64) -> Self {
        let magnitude: f64 = value.abs();
        let is_f32: bool = f64::from(magnitude as f32) == magnitude;
        let text: String = if is_f32 { format!("{:e}", magnitude as f32) } else { format!("{magnitude:e}") };
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        let digit_count: usize = mantissa.bytes().filter(u8::is_ascii_digit).count();
        let nonzero_count: usize = mantissa.bytes().filter(|digit| (b'1'..=b'9').contains(digit)).count();
        let last_place: i32 = exponent.parse().unwrap_or(0) + 1 - digit_count as i32;
        Self { magnitude, digit_count, nonzero_count, last_place, scale }
    }
}

/// The distance within which two points of a model may be meant as one. It is 0 if the coordinates look exact.
pub fn tolerance_of(model: &Model) -> f64 {
    let (decimals, mut edges) = sample(model);
    let digit_count: usize = decimals.iter().map(|decimal| decimal.digit_count).max().unwrap_or(0);
    // A value such as 1000.01 was typed, and one such as 866.025 was rounded.
    let mut rounded: Vec<&Decimal> =
        decimals.iter().filter(|decimal| decimal.digit_count == digit_count && decimal.nonzero_count >= 3).collect();
    rounded.sort_by(|a, b| a.magnitude.total_cmp(&b.magnitude));
    rounded.dedup_by_key(|decimal| decimal.magnitude);
    let Some(coarsest) = rounded.last().map(|decimal| decimal.last_place) else { return 0.0 };
    // Two of three signs must agree: many digits, many decimals, and many values that use them all.
    let signs: [bool; 3] = [digit_count >= 5 && coarsest < 0, coarsest <= -4, rounded.len() >= 6];
    if signs.into_iter().filter(|&sign| sign).count() < 2 {
        return 0.0;
    }
    let step: f64 = rounded.iter().map(|decimal| 10_f64.powi(decimal.last_place) * decimal.scale).fold(0.0, f64::max);
    let bounds = model.parts.iter().map(|part| part.bounds.moved(&part.to_world));
    let size: f64 = bounds.fold(Bounds::EMPTY, Bounds::union).size();
    // A model whose detail is as fine as its last digit must keep that detail.
    edges.sort_by(f64::total_cmp);
    let short_edge: f64 = edges.get(edges.len() / 10).copied().unwrap_or(0.0);
    (2.0 * step).min(MAX_SHARE * size).min(short_edge / 10.0)
}

/// The coordinates of some triangles, and the lengths of their edges in the world.
fn sample(model: &Model) -> (Vec<Decimal>, Vec<f64>) {
    let total: usize = model.parts.iter().map(|part| model.meshes[part.mesh].count(Kind::Triangles)).sum();
    let stride: usize = 1 + total / SAMPLE_COUNT;
    let mut decimals: Vec<Decimal> = Vec::new();
    let mut edges: Vec<f64> = Vec::new();
    let mut next: usize = 0;
    for part in &model.parts {
        let scale: f64 = (0..3).map(|axis| part.to_world.matrix3.col(axis).length()).fold(0.0, f64::max);
        for submesh in model.meshes[part.mesh].submeshes.iter().filter(|submesh| submesh.kind == Kind::Triangles) {
            while let Some(corners) = submesh.indices.as_chunks::<3>().0.get(next) {
                let [a, b, c]: [DVec3; 3] = corners.map(|vertex| submesh.positions[vertex as usize]);
                decimals.extend([a, b, c].iter().flat_map(DVec3::to_array).map(|value| Decimal::new(value, scale)));
                let lengths = [b - a, c - b, a - c].map(|side| part.to_world.transform_vector3(side).length());
                edges.extend(lengths.into_iter().filter(|&length| length > 0.0));
                next += stride;
            }
            next -= submesh.count();
        }
    }
    (decimals, edges)
}
