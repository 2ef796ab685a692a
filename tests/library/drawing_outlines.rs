//! Wherever the depth jumps there is a line. Rays alone judge that, through `check` and `check_ink`.

use crate::support::caps::rounds;
use crate::support::drawings::*;
use crate::support::random::between;
use crate::support::solids::Shape;
use fastrand::Rng;
use glam::{DVec2, DVec3, Quat, Vec2, Vec3};
use std::f32::consts::FRAC_PI_2;
use wgpu_clip::Fault;
use wgpu_clip::drawing::{self, Camera, Figure, Settings};

/// Replaces each inner corner of a path, all of which are right angles, by a chamfer or a fillet of some steps.
fn with_corners_broken(path: &[Vec2], random: &mut Rng) -> Vec<Vec2> {
    let mut points = vec![path[0]];
    for corner in path.windows(3) {
        let radius = between(random, 0.2, 0.9);
        let [back, on] = [corner[0], corner[2]].map(|end| radius * (end - corner[1]).normalize());
        let steps = [1, 4, 7, 12][random.usize(..4)];
        let angles = (0..=steps).map(|k| FRAC_PI_2 * k as f32 / steps as f32);
        points.extend(angles.map(|angle| corner[1] + back * (1.0 - angle.sin()) + on * (1.0 - angle.cos())));
    }
    points.extend(path.last());
    points
}

/// A block with round corners and a boss, whose edges are filleted or chamfered. Some have walls with a slight draft.
fn machined(random: &mut Rng) -> Shape {
    let (low, high, step) = (between(random, 2.0, 6.0), between(random, 8.0, 14.0), between(random, 2.0, 3.0));
    // A point of the profile is how far a ring is outside the boss, and its height.
    let profile = [[step - 2.0, 0.0], [step, 0.0], [step, low], [0.0, low], [0.0, high], [-2.0, high]];
    let profile = with_corners_broken(&profile.map(Vec2::from), random);
    let half = Vec2::new(between(random, 1.0, 9.0), between(random, 1.0, 9.0));
    let (steps, draft) = (random.u32(4..10), [0.0, 0.0, 3e-6, 1e-4][random.usize(..4)]);
    let count = 4 * (steps + 1);
    let ring = |at: Vec2| {
        (0..count).map(move |k| {
            let quarter = (k / (steps + 1)) as f32;
            let center = half * Vec2::from_angle(FRAC_PI_2 * (quarter + 0.5)).signum();
            let outward = Vec2::from_angle(FRAC_PI_2 * (quarter + (k % (steps + 1)) as f32 / steps as f32));
            (center + outward * (2.5 + at.x - draft * at.y)).extend(at.y).to_array()
        })
    };
    let last = count * (profile.len() as u32 - 1);
    let quad = |k: u32| {
        let next = k - k % count + (k + 1) % count;
        [k, next, next + count, k, next + count, k + count]
    };
    let lids = (2..count).flat_map(|k| [0, k, k - 1, last, last + k - 1, last + k]);
    Shape {
        points: profile.into_iter().flat_map(ring).collect(),
        indices: (0..last).flat_map(quad).chain(lids).collect(),
    }
}

type Rounding = fn(f64) -> String;

/// The ways in which exporters round a coordinate, each with the tolerance that it needs.
const ROUNDINGS: [(Rounding, f32); 4] = [
    (|value| value.to_string(), 0.0),
    (|value| format!("{value:.6}"), 0.0),
    (|value| format!("{value:.4}"), 2e-4),
    (|value| format!("{value:.5e}"), 2e-4),
];

#[track_caller]
fn assert_outlines_are_whole(figure: &Figure, camera: &Camera, what: &str) {
    for segments in traced(figure, camera) {
        let report = drawing::check_ink(figure, camera, &drawing::ink(figure, camera, &segments).unwrap()).unwrap();
        assert!(report.passed(), "{what}, with {camera:?}: {report}");
    }
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn machined_solids_have_whole_outlines_however_they_are_turned_moved_and_rounded() {
    for seed in 0..rounds(16) {
        let mut random = Rng::with_seed(seed as u64);
        let solid = machined(&mut random);
        let turn = if seed % 3 == 0 { Quat::from_rotation_x(FRAC_PI_2) } else { rotation(&mut random) };
        let shift = DVec3::from([(); 3].map(|()| f64::from(between(&mut random, -70.0, 70.0))));
        let (round, tolerance) = ROUNDINGS[seed % 4];
        let saved =
            solid.mapped(|point| (turn.as_dquat() * wide(point) + shift).to_array().map(|c| round(c).parse().unwrap()));
        // A program that does not know how its model was rounded must get whole outlines too.
        let tolerance = if seed % 8 < 4 { tolerance } else { 0.0 };
        let figure = figure_of(&[saved], Settings::new().with_tolerance(tolerance));
        let slant = rotation(&mut random);
        for (direction, up) in [(Vec3::NEG_Z, Vec3::Y), (Vec3::X, Vec3::Z), (slant * Vec3::Z, slant * Vec3::Y)] {
            let camera = Camera::orthographic((turn * direction).into(), (turn * up).into());
            assert_outlines_are_whole(&figure, &camera, &format!("seed {seed}"));
        }
    }
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn a_wall_has_a_line_at_every_tilt_from_the_line_of_sight() {
    let solid = machined(&mut Rng::with_seed(2));
    for shape in [solid.clone(), solid.inside_out()] {
        let figure = figure_of(&[shape], Settings::new());
        for tilt in [3e-7, 2e-6, 7e-6, 3e-5, 2e-4, 2e-3] {
            let camera = Camera::orthographic([tilt, -tilt / 2.0, -1.0], UP);
            assert_outlines_are_whole(&figure, &camera, &format!("a tilt of {tilt}"));
        }
    }
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn a_steep_wall_is_inked_once_whether_or_not_its_foot_is_buried() {
    let solid = machined(&mut Rng::with_seed(2));
    for height in [-1.0, 1.5, 7.0] {
        let corners = [[-20.0, -20.0], [20.0, -20.0], [20.0, 20.0], [-20.0, 20.0]].map(|[x, y]| [x, y, height]);
        let ground = Shape { points: corners.to_vec(), indices: vec![0, 1, 2, 0, 2, 3] };
        let figure = figure_of(&[solid.clone(), ground], Settings::new());
        let inked_lengths = |tilt: f32| {
            let camera = Camera::orthographic([tilt, -tilt / 2.0, -1.0], UP);
            assert_outlines_are_whole(&figure, &camera, &format!("a tilt of {tilt}"));
            traced(&figure, &camera).map(|segments| {
                let strokes = drawing::ink(&figure, &camera, &segments).unwrap().strokes;
                let steps = strokes.iter().flat_map(|stroke| stroke.points.windows(2));
                steps.map(|pair| DVec2::from(pair[0]).distance(pair[1].into())).sum::<f64>()
            })
        };
        let [square_on, _] = inked_lengths(0.0);
        for length in [5e-5, 2e-4].into_iter().flat_map(inked_lengths) {
            assert!(length < 1.02 * square_on, "{length} of ink, and {square_on} from square on");
        }
    }
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn seeded_heaps_are_inked_wherever_the_depth_jumps_in_perspective_too() {
    // Seed 201 has a ring whose silhouette is buried in a box.
    for seed in (0..rounds(6) as u64).chain([201]) {
        let mut random = Rng::with_seed(seed);
        let (shapes, viewer) = (heap(&mut random), Viewer::new(&mut random, seed));
        assert_outlines_are_whole(&figure_of(&shapes, Settings::new()), &viewer.camera, &format!("seed {seed}"));
    }
}

#[test]
fn rays_find_each_outline_that_is_taken_away() {
    let boxes = [Shape::cuboid([0.0; 3], [9.0, 9.0, 1.0]), Shape::cuboid([2.0, 3.0, 1.0], [5.0, 6.0, 1.5])];
    let figure = figure_of(&boxes, Settings::new());
    for camera in [front(), Camera::perspective([4.0, 4.0, 20.0], [0.0, 0.0, -1.0], UP, 50.0, 1.0)] {
        for instance in 0..2 {
            let mut segments = drawing::reference(&figure, &camera).unwrap();
            segments.retain(|segment| segment.instance != instance);
            let report = drawing::check(&figure, &camera, &segments).unwrap();
            assert!(report.mismatches.iter().any(|each| each.source.is_none() && each.detail.contains("jumps")));
            let ink = drawing::ink(&figure, &camera, &segments).unwrap();
            assert_eq!(drawing::check_ink(&figure, &camera, &ink).unwrap().mismatches[0].fault, Fault::Missing);
        }
    }
}

#[test]
fn facets_at_exactly_the_crease_angle_are_all_smooth_and_those_just_past_it_all_creased() {
    let mut random = Rng::with_seed(1);
    for (sides, (round, tolerance)) in [8, 12, 24].into_iter().flat_map(|sides| ROUNDINGS.map(|each| (sides, each))) {
        let turn = rotation(&mut random);
        let corner = |k: u32, z: f32| {
            let point = Vec2::from_angle(std::f32::consts::TAU * (k % sides) as f32 / sides as f32).extend(z);
            (turn * point).to_array().map(|c| round(c.into()).parse().unwrap())
        };
        let facet = |k| {
            [
                [corner(k, 0.0), corner(k + 1, 0.0), corner(k, 1.0)],
                [corner(k + 1, 0.0), corner(k + 1, 1.0), corner(k, 1.0)],
            ]
        };
        let tube = [Shape::soup((0..sides).flat_map(facet))];
        let camera = Camera::orthographic((turn * Vec3::new(1.0, 0.05, 0.0)).into(), (turn * Vec3::Z).into());
        for (margin, expected) in [(0.0, 0), (0.3, sides)] {
            let settings = Settings::new().with_crease_degrees(360.0 / sides as f32 - margin).with_tolerance(tolerance);
            let segments = drawing::reference(&figure_of(&tube, settings.with_hidden(true)), &camera).unwrap();
            let creases = segments.iter().filter(|segment| segment.kind == drawing::EdgeKind::Crease);
            assert_close(length(creases), expected.into(), 1e-2);
        }
    }
}
