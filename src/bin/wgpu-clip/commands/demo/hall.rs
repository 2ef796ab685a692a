//! The built-in scene: a tiled hall of arches, with a knot on show.

use crate::cut::camera::Camera;
use crate::formats::read::builder::{Builder, Vertex};
use crate::model::finish::finish;
use crate::model::scene_graph::Model;
use crate::model::submesh::Kind;
use glam::{DVec3, Vec3};
use std::f32::consts::{PI, TAU};

pub const CAMERA: Camera = Camera {
    eye: DVec3::new(-1.3, 1.9, 6.4),
    target: DVec3::new(0.3, 1.7, 0.0),
    up: Vec3::Y,
    fov_degrees: 54.0,
    aspect: 1.4,
    near: 1.0,
    far: 13.0,
};

pub fn build() -> Model {
    let mut hall = Builder::default();
    for (x, z) in (-6..6).flat_map(|x| (-10..8).map(move |z| (x, z))) {
        let color = if (x + z) % 2 == 0 { Vec3::new(0.80, 0.82, 0.86) } else { Vec3::new(0.27, 0.33, 0.45) };
        add_surface(&mut hall, [2, 2], |u, v| Vec3::new(x as f32 + v, 0.0, z as f32 + u), |_| color);
    }
    let stone = |_: f32| Vec3::new(0.88, 0.85, 0.78);
    for z in (-3..3).map(|i| 3.0 * i as f32 + 0.5) {
        add_tube(
            &mut hall,
            [40, 14],
            |t| Vec3::new(3.0 * (PI * t).cos(), 2.8 + 2.2 * (PI * t).sin(), z),
            |_| 0.22,
            stone,
        );
        for x in [-3.0, 3.0] {
            let flare = |t: f32| 0.25 + 0.2 * (2.0 * t - 1.0).powi(12);
            add_tube(&mut hall, [24, 20], |t| Vec3::new(x, 2.8 * t, z), flare, stone);
            add_ball(&mut hall, Vec3::new(1.45 * x, 0.55, z - 1.5), 0.55, Vec3::new(0.35, 0.55, 0.9));
        }
    }
    let knot = |t: f32| {
        let around = 2.0 * TAU * t;
        let wave = 3.0 * TAU * t;
        Vec3::new(around.cos(), around.sin(), 0.0) * (0.85 + 0.38 * wave.cos()) + Vec3::new(0.0, 1.9, 0.45 * wave.sin())
    };
    add_tube(
        &mut hall,
        [240, 20],
        knot,
        |_| 0.2,
        |t| Vec3::new(0.1, 0.75, 0.7).lerp(Vec3::new(0.55, 0.4, 0.95), (3.0 * PI * t).sin().abs()),
    );
    add_ball(&mut hall, Vec3::new(0.9, 0.7, 3.4), 0.7, Vec3::new(0.3, 0.75, 0.55));
    let mut model = Model::default();
    hall.into_only_part(&mut model);
    finish(&mut model);
    model
}

/// A grid over a function of u and v, each from 0 to 1.
fn add_surface(
    hall: &mut Builder,
    [columns, rows]: [u32; 2],
    point: impl Fn(f32, f32) -> Vec3,
    color: impl Fn(f32) -> Vec3,
) {
    const STEP: f32 = 1e-3;
    let first = hall.vertex_count() as u32;
    for (u, v) in (0..=rows)
        .flat_map(|row| (0..=columns).map(move |column| (column as f32 / columns as f32, row as f32 / rows as f32)))
    {
        let normal = (point(u + STEP, v) - point(u - STEP, v))
            .cross(point(u, v + STEP) - point(u, v - STEP))
            .normalize_or(Vec3::Y);
        hall.add_vertex(Vertex {
            position: point(u, v).as_dvec3(),
            normal: Some(normal.into()),
            uv: None,
            color: Some(color(u).extend(1.0).into()),
        });
    }
    let quad = |q: u32| [0, 1, columns + 2, 0, columns + 2, columns + 1].map(|step| first + q + q / columns + step);
    hall.indices[Kind::Triangles].extend((0..columns * rows).flat_map(quad));
}

/// A tube round a path that never runs along z.
fn add_tube(
    hall: &mut Builder,
    steps: [u32; 2],
    path: impl Fn(f32) -> Vec3,
    radius: impl Fn(f32) -> f32,
    color: impl Fn(f32) -> Vec3,
) {
    let point = |t: f32, v: f32| {
        let along = (path(t + 1e-3) - path(t - 1e-3)).normalize();
        let side = along.cross(Vec3::Z).normalize();
        path(t) + radius(t) * (side * (TAU * v).cos() + side.cross(along) * (TAU * v).sin())
    };
    add_surface(hall, steps, point, color);
}

fn add_ball(hall: &mut Builder, center: Vec3, radius: f32, color: Vec3) {
    add_tube(
        hall,
        [16, 28],
        |t| center - Vec3::Y * radius * (PI * t.clamp(0.0, 1.0)).cos(),
        |t| radius * (PI * t).sin(),
        |_| color,
    );
}
