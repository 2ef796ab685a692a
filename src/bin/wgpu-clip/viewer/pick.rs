//! Finds the part that a click is on, in a real cut of the parts that it can be on.

use super::canvas::Ray;
use crate::model::bounds::Bounds;
use crate::model::kept::Kept;
use crate::model::measure::{Measurements, Measures};
use crate::model::origins::OriginGroup;
use crate::model::scene_graph::Model;
use glam::DVec3;

pub struct Picked {
    pub part: usize,
    pub name: String,
    pub measures: Measures,
}

/// The bounds within which each part can be hit, whatever the cut.
pub struct Solids(Vec<Bounds>);

impl Solids {
    /// A part that is a solid by itself has its own bounds. The others may close each other, so a cap can be anywhere
    /// between them, and they share theirs.
    pub fn new(model: &Model) -> Self {
        let measures: Vec<Measures> = Measurements::new(&Kept::whole(model)).parts;
        let is_solid = |part: usize| measures[part].volume.is_some_and(|volume| volume > 0.0);
        let own = |part: usize| model.parts[part].bounds.moved(&model.parts[part].to_world);
        let parts = || 0..model.parts.len();
        let has_faces = |&part: &usize| measures[part].area > 0.0;
        let shared: Bounds =
            parts().filter(has_faces).filter(|&part| !is_solid(part)).map(own).fold(Bounds::EMPTY, Bounds::union);
        Self(parts().map(|part| if is_solid(part) { own(part) } else { shared }).collect())
    }

    /// The parts that have to be cut to find what a ray hits.
    pub fn parts_along(&self, model: &Model, ray: &Ray) -> Vec<OriginGroup> {
        let met_in =
            |group: &OriginGroup| group.parts.iter().copied().filter(|&part| meets(ray, self.0[part])).collect();
        model.groups.iter().map(|group| OriginGroup { origin: group.origin, parts: met_in(group) }).collect()
    }
}

fn meets(ray: &Ray, bounds: Bounds) -> bool {
    let slack: f64 = 1e-6 * bounds.size();
    let [from, to] = [bounds.min - slack, bounds.max + slack].map(|corner| (corner - ray.start) / ray.direction);
    !bounds.is_empty() && from.min(to).max_element().max(0.0) <= from.max(to).min_element()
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
