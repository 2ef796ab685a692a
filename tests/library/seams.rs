//! Planes through the middle of turned shapes, whose seams are a few units in the last place open or overlapping.

use crate::support::cap_pictures::*;
use crate::support::caps::*;
use crate::support::live::*;
use crate::support::solids::Shape;
use crate::support::*;
use glam::camera::rh::{proj::directx, view};
use glam::{Vec2, Vec3};
use std::f32::consts::{PI, TAU};
use wgpu_clip::*;

const STEPS: u32 = 16;

/// The sine and cosine of a share of a turn. `error` is added to the sine at the end of the turn. If it is `None`, the
/// values are exact at each quarter, and otherwise they have the rounding that a generator's would.
fn turn(step: u32, steps: u32, error: Option<f32>) -> Vec2 {
    let point = Vec2::from_angle(TAU * step as f32 / steps as f32);
    match error {
        Some(error) if step == steps => Vec2::new(1.0, error),
        Some(_) => point,
        None => Vec2::select(point.abs().cmplt(Vec2::splat(1e-5)), Vec2::ZERO, point),
    }
}

/// A cylinder, a cone, a sphere, a capsule and a torus round the y axis.
fn stock_shapes(error: Option<f32>) -> [Shape; 5] {
    let arc = |steps: std::ops::RangeInclusive<u32>, y: f32| {
        steps.map(move |k| turn(k, STEPS, error)).map(move |point| Vec2::new(0.8 * point.y, y - 0.8 * point.x))
    };
    let profiles: [Vec<Vec2>; 5] = [
        [[0.0, -0.65], [0.6, -0.65], [0.6, 0.65], [0.0, 0.65]].map(Vec2::from).into(),
        [[0.0, -0.7], [0.7, -0.7], [0.0, 0.7]].map(Vec2::from).into(),
        arc(0..=STEPS / 2, 0.0).collect(),
        arc(0..=STEPS / 4, -0.4).chain(arc(STEPS / 4..=STEPS / 2, 0.4)).collect(),
        (0..=STEPS).map(|k| Vec2::X + 0.3 * turn(k, STEPS, error)).collect(),
    ];
    profiles.map(|profile| {
        let ring = |at: &Vec2| {
            let at = *at;
            (0..=STEPS).map(move |k| at.x * turn(k, STEPS, error)).map(move |round| [round.x, at.y, round.y])
        };
        let quad = |q: u32| [0, STEPS + 1, STEPS + 2, 0, STEPS + 2, 1].map(|step| q + q / STEPS + step);
        let quad_count = STEPS * (profile.len() as u32 - 1);
        Shape { points: profile.iter().flat_map(ring).collect(), indices: (0..quad_count).flat_map(quad).collect() }
    })
}

/// The first is what `sin(TAU)` gives in `f32`.
fn seam_errors() -> [f32; 6] {
    [(2.0 * PI).sin(), 1e-7, -1e-7, 6e-7, -6e-7, 0.0]
}

/// The normal of each half of each axis plane.
fn normals() -> impl Iterator<Item = Vec3> {
    Vec3::AXES.into_iter().flat_map(|axis| [axis, -axis])
}

#[test]
fn real_caps_are_those_of_the_welded_shape_with_no_cut_left_open() {
    for (error, normal) in seam_errors().into_iter().flat_map(|error| normals().map(move |normal| (error, normal))) {
        let volume = half(normal.extend(0.0).into());
        for (number, (shape, welded)) in stock_shapes(Some(error)).iter().zip(&stock_shapes(None)).enumerate() {
            let expected = measure(&section::cap(&world(), Options::new(), &welded.mesh(), &volume).unwrap());
            for solid in capped(shape, &volume) {
                let what = format!("shape {number} with a seam of {error}, toward {normal}");
                assert!(expected.cap_area > 0.3 && expected.open_edges == 0, "{what}: {expected:?}");
                assert!((measure(&solid).cap_area - expected.cap_area).abs() < 1e-5, "{what}: {:?}", measure(&solid));
                assert!(solid.uncapped().is_empty() && solid.widest_gap() < 1e-5, "{what}: {}", solid.widest_gap());
            }
        }
    }
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn live_caps_are_the_real_caps_of_the_welded_shape_with_nothing_reported() {
    let mut prober = Prober::new(false);
    let clipper = clipper(&world(), cap_options());
    let mut caps = LiveCaps::new(GPU.device()).unwrap();
    for error in seam_errors() {
        for (number, (shape, welded)) in stock_shapes(Some(error)).iter().zip(&stock_shapes(None)).enumerate() {
            let scene = scene_of(&[shape]);
            let mut kept = clipper.scene_buffer(&scene, 2000).unwrap();
            for normal in normals() {
                let volume = half(normal.extend(0.0).into());
                let eye = view::look_at_mat4(-3.0 * normal, Vec3::ZERO, Vec3::ONE);
                let camera = (directx::orthographic(-5.0, 5.0, -5.0, 5.0, 1.0, 5.0) * eye).to_cols_array_2d();
                GPU.run(|encoder| clipper.record_scene(encoder, &scene, &volume, &mut kept)).unwrap();
                update(&mut caps, kept.cut());
                let what = format!("shape {number} with a seam of {error}, toward {normal}");
                assert_eq!(GPU.read(|encoder| caps.read_open(encoder)).unwrap(), [], "{what}");
                let found = prober.draw(&caps, camera);
                assert!(assert_shows(&what, &found, &real(welded, &volume), &volume, camera, false) > 40, "{what}");
            }
        }
    }
}

#[test]
fn a_batch_is_mended_too_and_a_face_that_is_barely_cut_off_keeps_its_cap() {
    let mut prober = Prober::new(false);
    let mut covered = |shape: &Shape, plane: [f32; 4]| {
        prober.draw(&caps_of_batch(shape, &half(plane)), plan()).iter().flatten().count()
    };
    for error in [1e-7, -1e-7] {
        let [cylinder, ..] = stock_shapes(Some(error));
        assert_eq!([1.0, -1.0].map(|side| covered(&cylinder, [0.0, 0.0, side, 0.0])), [38 * 42; 2]);
    }
    let [kept_cube, removed_cube] =
        [-1.0, 1.0].map(|z: f32| Shape::cuboid([-1.0, -1.0, z.min(1e-7)], [1.0, 1.0, z.max(1e-7)]));
    assert_eq!([&kept_cube, &removed_cube].map(|cube| covered(cube, [0.0, 0.0, -1.0, 0.0])), [64 * 64, 0]);
}
