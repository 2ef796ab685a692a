//! How the time of `section::cap` grows with the mesh, with its loose ends, and with loops that cross.

#[path = "support/report.rs"]
mod report;

use glam::Vec2;
use report::{Report, Result};
use std::f32::consts::{PI, TAU};
use std::time::Instant;
use wgpu_clip::{Mesh, Options, Scene, VertexLayout, Volume, section};

#[derive(Default)]
struct Shape {
    points: Vec<[f32; 3]>,
    indices: Vec<u32>,
}

impl Shape {
    /// Adds an upright wall from z = -1 to 1, which faces to the right.
    fn add_wall(&mut self, from: Vec2, to: Vec2) {
        let first = self.points.len() as u32;
        self.points
            .extend([from.extend(-1.0), to.extend(-1.0), to.extend(1.0), from.extend(1.0)].map(<[f32; 3]>::from));
        self.indices.extend([0, 1, 2, 0, 2, 3].map(|corner: u32| first + corner));
    }
}

fn torus(triangle_count: u32) -> Shape {
    let steps: u32 = (triangle_count / 2).isqrt();
    let mut shape = Shape::default();
    for (row, column) in (0..steps).flat_map(|row| (0..steps).map(move |column| (row, column))) {
        let [around, across] = [column, row].map(|step| Vec2::from_angle(TAU * step as f32 / steps as f32));
        shape.points.push((around * (2.0 + across.x)).extend(across.y).into());
        let corner = |(down, right): (u32, u32)| (row + down) % steps * steps + (column + right) % steps;
        shape.indices.extend([(0, 0), (0, 1), (1, 1), (0, 0), (1, 1), (1, 0)].map(corner));
    }
    shape
}

/// A round wall with a crack after each of its sides.
fn cracked_ring(end_count: u32) -> Shape {
    let at = |side: f32| Vec2::from_angle(2.0 * TAU * side / end_count as f32);
    let mut shape = Shape::default();
    for side in 0..end_count / 2 {
        shape.add_wall(at(side as f32), at(side as f32 + 0.9));
    }
    shape
}

/// Bars through one point, so that each crosses all the others.
fn crossing_bars(bar_count: u32) -> Shape {
    let mut shape = Shape::default();
    for bar in 0..bar_count {
        let turn = Vec2::from_angle(PI * bar as f32 / bar_count as f32);
        let corners = [[-99.0, -1.0], [99.0, -1.0], [99.0, 1.0], [-99.0, 1.0]].map(|corner| turn.rotate(corner.into()));
        for side in 0..4 {
            shape.add_wall(corners[side], corners[(side + 1) % 4]);
        }
    }
    shape
}

/// The way in which the shape is given to the library.
#[derive(Clone, Copy)]
enum Route {
    Mesh,
    /// As the only instance of a scene, which is how the command gives it.
    Scene,
}

fn median_milliseconds(shape: &Shape, route: Route) -> wgpu_clip::Result<f64> {
    let (layout, mesh) = (VertexLayout::xyz(12, 0), Mesh::new(&shape.points).with_indices(&shape.indices));
    let mut scene = Scene::new();
    let number: u32 = scene.add_mesh(&mesh);
    scene.add_instance(number, glam::Mat4::IDENTITY.to_cols_array_2d())?;
    let lower_part = Volume::everything().with_plane([0.0, 0.0, -1.0, 0.3]);
    let mut times: Vec<f64> = Vec::new();
    for _ in 0..5 {
        let start = Instant::now();
        let is_capped: bool = match route {
            Route::Mesh => {
                let solid = section::cap(&layout, Options::new(), &mesh, &lower_part)?;
                !solid.caps().is_empty() && solid.uncapped().is_empty()
            }
            Route::Scene => {
                let capped = section::Capper::new().cap_scene(&layout, Options::new(), &scene, &lower_part)?;
                !capped.cut()[0].caps().is_empty() && capped.uncapped().is_empty()
            }
        };
        times.push(start.elapsed().as_secs_f64() * 1e3);
        assert!(is_capped);
    }
    times.sort_by(f64::total_cmp);
    Ok(times[2])
}

fn main() -> Result<()> {
    let mut report = Report::new("the CPU")?;
    type Maker = fn(u32) -> Shape;
    let scenes: [(&str, Maker, u32, Route); 4] = [
        ("triangles", torus, 2_000_000, Route::Mesh),
        ("triangles in a scene", torus, 2_000_000, Route::Scene),
        ("loose ends", cracked_ring, 100_000, Route::Mesh),
        ("crossing loops", crossing_bars, 10_000, Route::Mesh),
    ];
    for (name, make, size, route) in scenes {
        for (contender, size) in [("tenth", size / 10), ("whole", size)] {
            let details = [("count".to_owned(), size.into())].into_iter().collect();
            report.add(name, contender, median_milliseconds(&make(size), route)?, details);
        }
    }
    report.finish()
}
