//! Visible faces.

use crate::support::drawings::*;
use crate::support::random::between;
use crate::support::solids::Shape;
use fastrand::Rng;
use glam::{DVec2, Vec3};
use wgpu_clip::Volume;
use wgpu_clip::drawing::{self, Camera, Face, Settings};

fn faces_of(shapes: &[Shape], camera: &Camera) -> Vec<Face> {
    drawing::faces(&figure_of(shapes, Settings::new()), camera, |_| {}).unwrap()
}

fn on_page(face: &Face, camera: &Camera) -> Vec<Vec<DVec2>> {
    face.loops.iter().map(|ring| ring.iter().map(|&point| camera.project(point).into()).collect()).collect()
}

fn areas(faces: &[Face], camera: &Camera, instance_count: u32) -> Vec<f64> {
    let of = |instance| {
        faces
            .iter()
            .filter(|face| face.instance == instance)
            .flat_map(|face| on_page(face, camera))
            .map(|ring| area(&ring))
            .sum()
    };
    (0..instance_count).map(of).collect()
}

fn winding(rings: &[Vec<DVec2>], point: DVec2) -> i32 {
    let crossing = |(a, b): (DVec2, DVec2)| if a.y < b.y { 1 } else { -1 };
    let sides = rings.iter().flat_map(|ring| (0..ring.len()).map(|k| (ring[k], ring[(k + 1) % ring.len()])));
    sides
        .filter(|(a, b)| (a.y < point.y) != (b.y < point.y) && a.lerp(*b, (point.y - a.y) / (b.y - a.y)).x > point.x)
        .map(crossing)
        .sum()
}

#[test]
fn each_point_is_in_just_the_face_that_a_ray_meets() {
    for seed in 0..12 {
        let mut random = Rng::with_seed(seed);
        let (shapes, viewer) = (heap(&mut random), Viewer::new(&mut random, seed));
        let faces = faces_of(&shapes, &viewer.camera);
        let pages: Vec<_> = faces.iter().map(|face| on_page(face, &viewer.camera)).collect();
        let mut hit_count = 0;
        for _ in 0..400 {
            let aside = Vec3::from([(); 3].map(|()| between(&mut random, -2.5, 2.5)));
            let point = aside + 3.0 * viewer.ahead.as_vec3();
            let on_page = DVec2::from(viewer.camera.project(point.into()));
            if viewer.eye.is_some_and(|(eye, _)| {
                viewer.ahead.dot(point.as_dvec3() - eye) < 0.5 || on_page.abs().max_element() > 0.69
            }) {
                continue;
            }
            let covers = faces.iter().zip(&pages).map(|(face, rings)| (face.instance, winding(rings, on_page)));
            let expected = viewer.first_hit(&shapes, point.as_dvec3()).map(|(instance, _)| (instance, 1));
            assert_eq!(
                covers.filter(|cover| cover.1 != 0).collect::<Vec<_>>(),
                Vec::from_iter(expected),
                "seed {seed}"
            );
            hit_count += usize::from(expected.is_some());
        }
        assert!(hit_count > 30, "seed {seed}");
    }
}

#[test]
fn four_boards_that_each_cover_the_next_and_two_that_cross_share_the_page_exactly() {
    let board =
        Shape::soup([[[-2., 1., 0.], [2., 1., 1.], [2., 2., 1.]], [[-2., 1., 0.], [2., 2., 1.], [-2., 2., 0.]]]);
    let cycle: Vec<Shape> =
        std::iter::successors(Some(board), |last| Some(last.clone().mapped(|[x, y, z]| [-y, x, z]))).take(4).collect();
    for found in areas(&faces_of(&cycle, &front()), &front(), 4) {
        assert_close(found, 3.0, 1e-6);
    }
    let crossing = [cycle[0].clone(), cycle[0].clone().mapped(|[x, y, z]| [x, y, 0.5 - z])];
    let found = areas(&faces_of(&crossing, &front()), &front(), 2);
    assert_close(found[0], 3.0, 1e-6);
    assert_close(found[1], 1.0, 1e-6);
}

#[test]
fn blocks_that_are_flush_cover_each_cell_once_however_they_are_turned() {
    for seed in 0..16 {
        let mut random = Rng::with_seed(seed);
        let shapes = blocks(&mut random);
        let mut expected = [0.0; 10];
        for (x, y) in (-3..6).flat_map(|x| (-3..6).map(move |y| (x as f32, y as f32))) {
            let holds = |shape: &Shape| {
                (shape.points[0][0]..shape.points[7][0]).contains(&x)
                    && (shape.points[0][1]..shape.points[7][1]).contains(&y)
            };
            let top = (0..10)
                .rev()
                .filter(|&k| holds(&shapes[k]))
                .max_by(|&a, &b| shapes[a].points[7][2].total_cmp(&shapes[b].points[7][2]));
            if let Some(top) = top {
                expected[top] += 1.0;
            }
        }
        for turn in [glam::Quat::IDENTITY, rotation(&mut random)] {
            let shapes: Vec<Shape> = shapes.iter().map(|shape| turned(shape, turn)).collect();
            let camera = Camera::orthographic((turn * Vec3::NEG_Z).into(), (turn * Vec3::Y).into());
            for (found, expected) in areas(&faces_of(&shapes, &camera), &camera, 10).into_iter().zip(expected) {
                assert_close(found, expected, 1e-4);
            }
        }
    }
}

#[test]
fn a_face_has_holes_and_a_cap_says_that_it_is_one() {
    let shapes =
        [Shape::cuboid([0.0; 3], [4.0, 4.0, 1.0]).subdivided(), Shape::cuboid([1.0, 1.0, 1.0], [2.0, 2.0, 3.0])];
    let figure =
        figure_of(&shapes, Settings::new().with_volume(Volume::everything().with_plane([0.0, 0.0, -1.0, 2.0])));
    let last_share = std::sync::Mutex::new(0.0_f32);
    let note = |share: f32| {
        let mut last = last_share.lock().unwrap();
        *last = last.max(share);
    };
    let faces = drawing::faces(&figure, &front(), note).unwrap();
    let summary =
        |face: &Face| (face.instance, face.is_cap, face.normal, face.loops.iter().map(Vec::len).collect::<Vec<_>>());
    assert_eq!(
        faces.iter().map(summary).collect::<Vec<_>>(),
        [(1, true, [0.0, 0.0, 1.0], vec![4]), (0, false, [0.0, 0.0, 1.0], vec![4, 4])]
    );
    assert!(faces[1].loops.concat().iter().all(|point| point[2] == 1.0));
    assert_eq!((&drawing::caps(&figure, &front()).unwrap()[..], *last_share.lock().unwrap()), (&faces[..1], 1.0));
}
