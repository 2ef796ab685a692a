//! Capped cuts on both back ends, and ways to measure them.

use super::solids::Shape;
use super::*;
use glam::{DVec3, Vec3};
use wgpu_clip::section::{self, Capped};

#[derive(Debug, PartialEq)]
pub struct Measures {
    pub triangles: usize,
    pub open_edges: usize,
    pub cap_area: f64,
    pub volume: f64,
}

/// `WGPU_CLIP_ROUNDS=100` makes the seeded tests of caps that many times longer.
pub fn rounds(count: usize) -> usize {
    count * std::env::var("WGPU_CLIP_ROUNDS").map_or(1, |factor| factor.parse().unwrap())
}

pub fn half(plane: [f32; 4]) -> Volume {
    Volume::everything().with_plane(plane)
}

pub fn capped(shape: &Shape, volume: &Volume) -> [Capped; 2] {
    let on_gpu = section::cap_blocking(&clipper(&world(), Options::new()), GPU.queue(), &shape.mesh(), volume);
    [on_gpu.unwrap(), section::cap(&world(), Options::new(), &shape.mesh(), volume).unwrap()]
}

fn shape_of(solid: &Capped) -> Shape {
    Shape { points: bytemuck::cast_slice(solid.vertex_bytes()).to_vec(), indices: solid.indices().to_vec() }
}

pub fn triangles(solid: &Capped) -> Vec<[DVec3; 3]> {
    shape_of(solid).triangles().map(|triangle| triangle.map(|p| Vec3::from(p).as_dvec3())).collect()
}

pub fn measure(solid: &Capped) -> Measures {
    let triangles = triangles(solid);
    let caps = triangles.iter().zip(solid.origins()).filter(|(_, origin)| matches!(origin, section::Origin::Cap(_)));
    Measures {
        triangles: triangles.len(),
        open_edges: unmatched(sides(&shape_of(solid).corners())),
        cap_area: caps.map(|(&[a, b, c], _)| (b - a).cross(c - a).length() / 2.0).sum(),
        volume: triangles.iter().map(|&[a, b, c]| a.dot(b.cross(c)) / 6.0).sum(),
    }
}

/// The area of the cap triangles that face into the kept side.
pub fn backward_area(solid: &Capped) -> f64 {
    let triangles = triangles(solid);
    let of_cap = |cap: &section::Cap| -> f64 {
        let facing = |&[a, b, c]: &[DVec3; 3]| (b - a).cross(c - a).dot(Vec3::from(cap.normal).as_dvec3()) / 2.0;
        triangles[cap.triangles.clone()].iter().map(|triangle| (-facing(triangle)).max(0.0)).sum()
    };
    solid.caps().iter().map(of_cap).sum()
}

/// Whether each edge, by its positions, has one face each way.
pub fn is_manifold(solid: &Capped) -> bool {
    let corners = shape_of(solid).corners();
    let edges: std::collections::HashSet<_> =
        sides(&corners).map(|edge| edge.map(|p| p.map(|c| (c + 0.0).to_bits()))).collect();
    edges.len() == 3 * corners.len() && unmatched(sides(&corners)) == 0
}
