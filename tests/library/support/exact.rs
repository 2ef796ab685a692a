//! Clipping in rational arithmetic. It shares no code with the library.

use num_rational::BigRational as Ratio;
use num_traits::{Signed, ToPrimitive, Zero};

/// A position, then any other numbers that are interpolated with it.
pub type Point = Vec<Ratio>;

pub const FRUSTUM: [[f32; 4]; 6] = [
    [1.0, 0.0, 0.0, 1.0],
    [-1.0, 0.0, 0.0, 1.0],
    [0.0, 1.0, 0.0, 1.0],
    [0.0, -1.0, 0.0, 1.0],
    [0.0, 0.0, 1.0, 0.0],
    [0.0, 0.0, -1.0, 1.0],
];

pub fn ratio(value: f32) -> Ratio {
    Ratio::from_float(value).unwrap()
}

pub fn float(value: &Ratio) -> f64 {
    value.to_f64().unwrap()
}

/// What is kept of a segment or triangle. Nothing, where it only touches the volume or reaches w = 0.
pub fn clip(mut ring: Vec<Point>, planes: &[[f32; 4]]) -> Vec<Point> {
    let is_segment = ring.len() == 2;
    for plane in planes {
        let distances: Vec<Ratio> = ring.iter().map(|p| (0..4).map(|i| ratio(plane[i]) * &p[i]).sum()).collect();
        if distances.iter().any(Signed::is_negative) && !distances.iter().any(Signed::is_positive) {
            return Vec::new();
        }
        let mut kept = Vec::new();
        for i in 0..ring.len() {
            let j = (i + 1) % ring.len();
            if !distances[i].is_negative() {
                kept.push(ring[i].clone());
            }
            let crosses = !distances[i].is_zero() && distances[i].signum() == -distances[j].signum();
            if crosses && !(is_segment && i == 1) {
                let t = &distances[i] / (&distances[i] - &distances[j]);
                kept.push(ring[i].iter().zip(&ring[j]).map(|(a, b)| a + &t * (b - a)).collect());
            }
        }
        ring = kept;
    }
    if ring.iter().all(|p| p[3].is_positive()) { ring } else { Vec::new() }
}
