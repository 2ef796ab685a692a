//! Finds the part that a click is on, in a real cut of the model.

use super::canvas::Ray;
use crate::model::kept::Kept;
use crate::model::measure::{Measurements, Measures};
use glam::DVec3;

pub struct Picked {
    pub part: usize,
    pub name: String,
    pub measures: Measures,
}

/// Finds the part that a ray in the world hits first, and measures it.
pub fn pick(kept: &Kept, ray: &Ray) -> Option<Picked> {
    let nearest_in = |part: usize| {
        let of_submeshes = kept.placed_part(part).filter_map(|placed| {
            placed.triangle_positions().filter_map(|corners| distance_to(ray, corners)).reduce(f64::min)
        });
        Some((part, of_submeshes.reduce(f64::min)?))
    };
    let (part, _) = (0..kept.states.len()).filter_map(nearest_in).min_by(|a, b| a.1.total_cmp(&b.1))?;
    let name: String =
        kept.model.name_of(&kept.model.parts[part]).map_or_else(|| format!("part {part}"), str::to_owned);
    Some(Picked { part, name, measures: Measurements::new(kept).parts[part] })
}

/// The distance along a ray to a triangle, after Möller and Trumbore, "Fast, minimum storage ray-triangle intersection"
/// (1997).
fn distance_to(ray: &Ray, [a, b, c]: [DVec3; 3]) -> Option<f64> {
    let first = b - a;
    let second = c - a;
    let from_corner = ray.start - a;
    let across = ray.direction.cross(second);
    let upright = from_corner.cross(first);
    let DVec3 { x: u, y: v, z: distance } =
        DVec3::new(across.dot(from_corner), upright.dot(ray.direction), upright.dot(second)) / across.dot(first);
    (u >= 0.0 && v >= 0.0 && u + v <= 1.0 && distance >= 0.0).then_some(distance)
}

pub fn describe(Picked { name, measures, .. }: &Picked) -> Vec<String> {
    let mut lines: Vec<String> = vec![name.clone(), format!("Section area {}", measures.cap_area as f32)];
    lines.extend(measures.volume.map(|volume| format!("Volume kept {}", volume as f32)));
    lines
}
