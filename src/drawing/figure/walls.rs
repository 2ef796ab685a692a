//! Finds the *walls* of a figure: flat regions that are large enough for the depth to jump across them.
//!
//! Two faces that are both nearly edge-on, and that share an edge across the line of sight, are nearly in one plane. So
//! a cliff is no deeper than the flat region that it is part of, however finely that is divided.

use super::Figure;
use super::edges::Side;
use crate::math::disjoint_sets::DisjointSets;
use glam::Vec3;

/// Two faces are in one flat region if the sine of the angle between them is less than this.
const FLAT: f32 = 5e-3;
/// A wall is at least this share of the figure's radius across, which is the least jump that must have a line.
const LEAST_SIZE: f64 = 0.02;

/// Whether each triangle is part of a wall.
pub(crate) fn find(figure: &Figure, sides: &[Side]) -> Vec<bool> {
    let normal_of = |side: &Side| Vec3::from(figure.triangles[side.triangle as usize].normal);
    let mut regions = DisjointSets::new(figure.triangles.len());
    for pair in sides.windows(2).filter(|pair| pair[0].ends == pair[1].ends) {
        if normal_of(&pair[0]).cross(normal_of(&pair[1])).length_squared() < FLAT * FLAT {
            regions.join(pair[0].triangle, pair[1].triangle);
        }
    }
    let mut bounds: Vec<[Vec3; 2]> = vec![[Vec3::MAX, Vec3::MIN]; figure.triangles.len()];
    for (number, triangle) in (0..).zip(&figure.triangles) {
        let [least, most] = &mut bounds[regions.root(number) as usize];
        for corner in triangle.corners.map(|vertex| Vec3::from(figure.positions[vertex as usize])) {
            (*least, *most) = (least.min(corner), most.max(corner));
        }
    }
    let is_large =
        |[least, most]: [Vec3; 2]| least.as_dvec3().distance(most.as_dvec3()) >= LEAST_SIZE * figure.extent.radius;
    (0..figure.triangles.len() as u32).map(|number| is_large(bounds[regions.root(number) as usize])).collect()
}
