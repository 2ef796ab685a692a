//! Short ways to get the live and the real caps of one cut.

use super::cap_pictures::*;
use super::caps::half;
use super::scenes::{Matrix, at};
use super::solids::Shape;
use super::*;
use glam::Vec3;
use glam::camera::rh::{proj::directx, view};

pub fn cap_options() -> Options {
    tagged().with_outlines(true).with_live_caps(true)
}

pub fn update(caps: &mut LiveCaps, kept: &AppendBuffer) {
    GPU.run(|encoder| caps.update(encoder, kept)).unwrap();
}

pub fn caps_of_batch(shape: &Shape, volume: &Volume) -> LiveCaps {
    let vertices: Vec<[[f32; 3]; 3]> = shape.triangles().collect();
    let mut caps = LiveCaps::new(GPU.device()).unwrap();
    update(&mut caps, &record(&clipper(&world(), cap_options()), vertices.as_flattened(), volume, 20_000));
    caps
}

pub fn caps_of_scene(scene: &Scene, volume: &Volume) -> LiveCaps {
    caps_of_scene_with(scene, volume, 100_000)
}

pub fn caps_of_scene_with(scene: &Scene, volume: &Volume, capacity: u32) -> LiveCaps {
    let clipper = clipper(&world(), cap_options());
    let (mut kept, mut caps) = (clipper.scene_buffer(scene, capacity).unwrap(), LiveCaps::new(GPU.device()).unwrap());
    GPU.run(|encoder| clipper.record_scene(encoder, scene, volume, &mut kept)).unwrap();
    update(&mut caps, kept.cut());
    caps
}

pub fn scene_of(parts: &[&Shape]) -> Scene {
    let mut scene = Scene::new();
    for part in parts {
        let mesh = scene.add_mesh(&part.mesh());
        scene.add_instance(mesh, at(0.0, 0.0, 0.0)).unwrap();
    }
    scene
}

pub fn real(shape: &Shape, volume: &Volume) -> Vec<CapTriangle> {
    real_caps(&section::cap(&world(), Options::new(), &shape.mesh(), volume).unwrap(), at(0.0, 0.0, 0.0))
}

pub fn real_of_scene(scene: &Scene, volume: &Volume) -> Vec<CapTriangle> {
    let capped = section::Capper::new().cap_scene(&world(), Options::new(), scene, volume).unwrap();
    capped
        .cut()
        .iter()
        .flat_map(|part| real_caps(part, scene.instance(part.instance().unwrap()).unwrap().matrix))
        .collect()
}

pub fn reversed(eye: [f32; 3]) -> Matrix {
    (directx::perspective_infinite_reverse(1.0, 1.0, 0.25) * view::look_at_mat4(eye.into(), Vec3::ZERO, Vec3::Y))
        .to_cols_array_2d()
}

/// Straight down on 4 by 4 units.
pub fn plan() -> Matrix {
    directx::orthographic(-2.0, 2.0, -2.0, 2.0, -5.0, 5.0).to_cols_array_2d()
}

pub fn lower() -> Volume {
    half([0.0, 0.0, -1.0, 0.1])
}
