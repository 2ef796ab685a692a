//! Geometry with its light and colours worked out, ready to be drawn.

use crate::model::kept::{Kept, PlacedSubmesh};
use crate::model::submesh::{Kind, PerKind, area_vector};
use glam::{DVec3, Vec3};

const PLAIN_COLOR: Vec3 = Vec3::new(0.72, 0.78, 0.86);
const CUT_COLOR: Vec3 = Vec3::new(1.0, 0.5, 0.1);
const CAP_COLOR: Vec3 = Vec3::new(0.95, 0.3, 0.35);
const LINE_COLOR: Vec3 = Vec3::new(0.4, 0.9, 0.7);

#[repr(C)]
#[derive(Clone, Copy, bytemuck::NoUninit)]
pub struct Painted {
    position: [f32; 3],
    color: [u8; 4],
}

pub struct Sketch {
    /// The point that the positions are measured from.
    pub origin: DVec3,
    /// The vertices of each kind of primitive, as lists with no indices.
    pub vertices: PerKind<Vec<Painted>>,
}

impl Sketch {
    pub fn new(kept: &Kept, origin: DVec3) -> Self {
        let mut sketch = Self { origin, vertices: PerKind::default() };
        for placed in kept.placed() {
            match placed.submesh.kind {
                Kind::Triangles => sketch.add_triangles(&placed),
                kind => {
                    sketch.add(kind, placed.submesh.indices.iter().map(|&i| placed.position(i as usize)), LINE_COLOR)
                }
            }
        }
        sketch
    }

    pub fn add(&mut self, kind: Kind, positions: impl IntoIterator<Item = DVec3>, color: Vec3) {
        let color: [u8; 4] = color.extend(1.0).to_array().map(|channel| (255.0 * channel).round() as u8);
        let paint = |position: DVec3| Painted { position: (position - self.origin).as_vec3().into(), color };
        self.vertices[kind].extend(positions.into_iter().map(paint));
    }

    /// Adds triangles that are lit from both sides, so that the inside of an open shell shows.
    fn add_triangles(&mut self, placed: &PlacedSubmesh) {
        let of_material: Option<Vec3> = placed.model.color_of(placed.submesh).map(|color| Vec3::from_slice(&color));
        for (number, corners) in placed.triangles().enumerate() {
            let positions: [DVec3; 3] = corners.map(|vertex| placed.position(vertex));
            let face_normal: Vec3 = area_vector(positions).normalize_or_zero().as_vec3();
            let is_piece: bool = placed.submesh.pieces.binary_search(&(number as u32)).is_ok();
            for (vertex, position) in corners.into_iter().zip(positions) {
                let normal: Vec3 = placed.normal(vertex).map_or(Vec3::ZERO, Vec3::from).normalize_or(face_normal);
                let key_light: f32 = normal.dot(Vec3::new(0.45, 0.8, 0.4)).abs();
                let fill_light: f32 = normal.dot(Vec3::new(-0.7, 0.1, 0.7)).abs();
                let of_vertex: Option<Vec3> = placed.color(vertex).map(|color| Vec3::from_slice(&color));
                let own: Vec3 =
                    of_vertex.or(of_material.map(|color| color.lerp(PLAIN_COLOR, 0.3))).unwrap_or(PLAIN_COLOR);
                let color: Vec3 = match (number >= placed.first_cap(), is_piece) {
                    (true, _) => CAP_COLOR,
                    (false, true) => own.lerp(CUT_COLOR, 0.85),
                    (false, false) => own,
                };
                self.add(Kind::Triangles, [position], color * (0.38 + 0.47 * key_light + 0.2 * fill_light));
            }
        }
    }
}
