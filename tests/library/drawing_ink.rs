//! Strokes for the page.

use crate::support::drawings::*;
use crate::support::random::between;
use crate::support::solids::Shape;
use fastrand::Rng;
use glam::{DVec2, IVec2, Vec3};
use std::collections::HashSet;
use wgpu_clip::Volume;
use wgpu_clip::drawing::{self, Camera, Figure, Ink, Pen, Settings};

fn ink_of(figure: &Figure, camera: &Camera) -> Ink {
    drawing::ink(figure, camera, &traced(figure, camera)[0]).unwrap()
}

fn steps(ink: &Ink, pen: Pen) -> impl Iterator<Item = [DVec2; 2]> {
    let strokes = ink.strokes.iter().filter(move |stroke| stroke.pen == pen);
    strokes.flat_map(|stroke| stroke.points.windows(2).map(|pair| [pair[0].into(), pair[1].into()]))
}

fn inked(ink: &Ink, pen: Pen) -> f64 {
    steps(ink, pen).map(|[a, b]| a.distance(b)).sum()
}

#[test]
fn a_box_from_the_front_is_one_loop_of_four_sides_with_nothing_under_it() {
    let figure = figure_of(
        &[Shape::cuboid([1.0; 3], [3.0, 4.0, 5.0]).subdivided().subdivided()],
        Settings::new().with_hidden(true),
    );
    let [stroke] = &ink_of(&figure, &front()).strokes[..] else { panic!("more than one stroke") };
    assert!(
        stroke.points.len() == 5 && stroke.points[0] == stroke.points[4] && stroke.points.contains(&[3.0, 4.0]),
        "{stroke:?}"
    );
}

#[test]
fn a_plan_of_blocks_has_a_line_just_where_the_height_changes_and_has_it_once() {
    for seed in 0..24 {
        let mut random = Rng::with_seed(seed);
        let shapes = blocks(&mut random);
        let height = |cell: IVec2| {
            let holds = |shape: &&Shape| {
                (0..2).all(|axis| (shape.points[0][axis]..shape.points[7][axis]).contains(&(cell[axis] as f32)))
            };
            shapes.iter().filter(holds).map(|shape| shape.points[7][2] as i32).max()
        };
        // Each unit of line goes by twice its midpoint.
        let cells = (-4..7).flat_map(|x| (-4..7).map(move |y| IVec2::new(x, y)));
        let borders = cells
            .flat_map(|cell| IVec2::AXES.map(|step| (cell, step)))
            .filter(|&(cell, step)| height(cell) != height(cell + step));
        let expected: HashSet<IVec2> = borders.map(|(cell, step)| 2 * cell + 1 + step).collect();

        let turn = if seed % 2 == 0 { glam::Quat::IDENTITY } else { rotation(&mut random) };
        let turned: Vec<Shape> = shapes.iter().map(|shape| turned(shape, turn)).collect();
        let camera = Camera::orthographic((turn * Vec3::NEG_Z).into(), (turn * Vec3::Y).into());
        let ink = ink_of(&figure_of(&turned, Settings::new().with_hidden(true)), &camera);
        let units = |pen| -> Vec<IVec2> {
            let of_step = |[a, b]: [DVec2; 2]| {
                (0..a.distance(b).round() as u32)
                    .map(move |k| (2.0 * a.move_towards(b, f64::from(k) + 0.5)).round().as_ivec2())
            };
            steps(&ink, pen).flat_map(of_step).collect()
        };
        assert_eq!(HashSet::from_iter(units(Pen::Visible)), expected, "seed {seed}");
        assert_close(inked(&ink, Pen::Visible), expected.len() as f64, 1e-3);
        let all = [units(Pen::Visible), units(Pen::Hidden)].concat();
        assert_eq!(all.iter().collect::<HashSet<_>>().len(), all.len(), "seed {seed}");
    }
}

#[test]
fn walls_that_butt_or_overlap_have_a_seam_only_if_their_materials_differ() {
    let first = Shape::cuboid([0.0; 3], [4.0, 1.0, 3.0]);
    let lower = Volume::everything().with_plane([0.0, 0.0, -1.0, 1.0]);
    for (second, seam) in
        [(Shape::cuboid([3.0, 1.0, 0.0], [4.0, 5.0, 3.0]), 1.0), (Shape::cuboid([3.0, 0.0, 0.0], [4.0, 5.0, 3.0]), 2.0)]
    {
        for (volume, pen) in [(Volume::everything(), Pen::Visible), (lower.clone(), Pen::Cut)] {
            let mut figure = figure_of(&[first.clone(), second.clone()], Settings::new().with_volume(volume));
            let ink = ink_of(&figure, &front());
            assert_close(inked(&ink, pen), 18.0, 1e-5);
            assert_eq!(ink.joined_caps, if pen == Pen::Cut { vec![[0, 1]] } else { vec![] });
            figure.set_materials(|instance, _| instance);
            assert_close(inked(&ink_of(&figure, &front()), pen), 18.0 + seam, 1e-5);
        }
    }
}

#[test]
fn an_unwelded_model_with_noise_looks_as_the_welded_one_does() {
    let mut random = Rng::with_seed(3);
    let camera = Camera::orthographic([-0.5, -0.4, -0.7], UP);
    for _ in 0..6 {
        let cube = turned(&Shape::cuboid([-1.0; 3], [1.0; 3]).subdivided(), rotation(&mut random));
        let noisy = cube.clone().mapped(|point| point.map(|c| c + between(&mut random, -2e-7, 2e-7)));
        let [clean, rough] =
            [cube, noisy].map(|shape| inked(&ink_of(&figure_of(&[shape], Settings::new()), &camera), Pen::Visible));
        assert_close(rough, clean, 1e-3);
    }
}

#[test]
fn a_scrap_of_an_edge_is_dropped_and_a_part_of_the_same_size_is_not() {
    let wall = |from: f32, to: f32| Shape::cuboid([from, 0.0, 2.0], [to, 100.0, 3.0]);
    let rail = Shape::cuboid([10.0, 40.0, 0.0], [90.0, 60.0, 1.0]);
    let pin = Shape::cuboid([20.0, 20.0, 3.0], [20.003, 20.003, 4.0]);
    let ink = ink_of(&figure_of(&[wall(0.0, 50.0), wall(50.01, 100.0), rail, pin], Settings::new()), &front());
    assert_eq!(ink.strokes.iter().map(|stroke| stroke.instance).collect::<Vec<_>>(), [0, 1, 3]);
}

#[test]
fn a_shallow_ramp_an_inlay_and_a_fin_keep_their_lines_whichever_part_comes_first() {
    let quad = |[a, b, c, d]: [[f32; 3]; 4]| Shape::soup([[a, b, c], [a, c, d]]);
    let floor = Shape::cuboid([0.0, 0.0, -1.0], [100.0, 60.0, 0.0]);
    let ramp = |rise: f32| quad([[20.0, 20.0, 0.0], [80.0, 20.0, rise], [80.0, 40.0, rise], [20.0, 40.0, 0.0]]);
    let fin = quad([[20.0, 20.0, 0.0], [80.0, 20.0, 0.0], [80.0, 20.0, 9.0], [20.0, 20.0, 9.0]]);
    for (part, material, expected) in
        [(ramp(5.0), 0, 160.0), (ramp(0.2), 0, 160.0), (ramp(0.0), 1, 160.0), (ramp(0.0), 0, 0.0), (fin, 0, 60.0)]
    {
        for (shapes, of_part) in [([floor.clone(), part.clone()], 1), ([part.clone(), floor.clone()], 0)] {
            let mut figure = figure_of(&shapes, Settings::new());
            figure.set_materials(|instance, _| if instance == of_part { material } else { 0 });
            assert_close(inked(&ink_of(&figure, &front()), Pen::Visible), 320.0 + expected, 0.02);
        }
        if material == 0 {
            let as_one = figure_of(&[floor.clone().and(part)], Settings::new());
            assert_close(inked(&ink_of(&as_one, &front()), Pen::Visible), 320.0 + expected, 0.02);
        }
    }
}

#[test]
fn blocks_of_several_materials_get_the_same_ink_in_any_order() {
    for seed in 0..12 {
        let mut random = Rng::with_seed(seed);
        let mut parts: Vec<(Shape, u32)> =
            blocks(&mut random).into_iter().map(|shape| (shape, random.u32(..3))).collect();
        let camera = if seed % 3 == 0 { Camera::orthographic([-0.5, -0.4, -0.7], UP) } else { front() };
        let volume = Volume::everything().with_plane([0.0, 0.0, -1.0, [0.5, 9.0][seed as usize % 2]]);
        let [first, second] = [(); 2].map(|()| {
            random.shuffle(&mut parts);
            let shapes: Vec<Shape> = parts.iter().map(|part| part.0.clone()).collect();
            let mut figure = figure_of(&shapes, Settings::new().with_volume(volume.clone()));
            figure.set_materials(|instance, _| parts[instance as usize].1);
            let ink = ink_of(&figure, &camera);
            inked(&ink, Pen::Visible) + inked(&ink, Pen::Cut)
        });
        assert!((first - second).abs() < 1e-3, "seed {seed}: {first} and {second}");
    }
}
