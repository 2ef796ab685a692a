//! Real caps on cutaways.

use crate::support::caps::*;
use crate::support::random::{self, between};
use crate::support::scenes;
use crate::support::solids::Shape;
use crate::support::*;
use wgpu_clip::section::{self, Origin};
use wgpu_clip::*;

fn cube() -> Shape {
    Shape::cuboid([0.0; 3], [4.0; 3])
}

#[test]
fn a_corner_a_wedge_a_tunnel_and_a_cavity_leave_a_closed_solid() {
    let from_box = |least: [f32; 3], most: [f32; 3]| Volume::from_box(least, most);
    for (name, cutaway, volume, cap_area) in [
        ("corner", from_box([2.0; 3], [9.0; 3]), 56.0, 12.0),
        ("flush corner", from_box([2.0; 3], [4.0; 3]), 56.0, 12.0),
        ("wedge", half([1.0, 0.0, 0.0, -2.0]).with_plane([0.0, 1.0, 0.0, -2.0]), 48.0, 16.0),
        ("tunnel", from_box([2.5, 0.5, -1.0], [3.5, 1.5, 5.0]), 60.0, 16.0),
        ("cavity", from_box([1.0; 3], [3.0; 3]), 56.0, 24.0),
        ("beside it", from_box([4.0, 1.0, 1.0], [6.0, 3.0, 3.0]), 64.0, 0.0),
        ("all", from_box([0.0; 3], [4.0; 3]), 0.0, 0.0),
    ] {
        for shape in [cube(), cube().subdivided()] {
            for solid in capped(&shape, &cutaway.clone().inverted()) {
                let found = measure(&solid);
                assert!(
                    (found.volume - volume).abs() < 1e-5 && (found.cap_area - cap_area).abs() < 1e-5,
                    "{name}: {found:?}"
                );
                assert!(is_manifold(&solid) && backward_area(&solid) == 0.0, "{name}");
                assert!(solid.caps().iter().all(|cap| cap.plane >= FIRST_CUTAWAY_PLANE), "{name}");
            }
        }
    }
}

#[test]
fn faces_that_the_cutaway_misses_are_kept_whole() {
    let [solid, _] = capped(&cube(), &Volume::from_box([3.0; 3], [9.0; 3]).inverted());
    for source in [0, 1, 4, 5, 8, 9] {
        assert_eq!(solid.origins().iter().filter(|&&origin| origin == Origin::Surface(source)).count(), 1);
    }
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn the_two_halves_add_up_to_the_whole_within_any_other_volume() {
    let mut random = fastrand::Rng::with_seed(1);
    let hollow = Shape::cuboid([-1.5; 3], [1.5; 3]).subdivided().and(Shape::octahedron().inside_out());
    let shapes = [Shape::torus(0.4, 12), hollow, Shape::octahedron().subdivided()];
    for round in 0..rounds(150) {
        let (shape, is_tied) = (&shapes[round % 3], round % 2 == 0);
        let mut number = |low: f32, high: f32| {
            let value = between(&mut random, low, high);
            if is_tied { (2.0 * value).round() / 2.0 } else { value }
        };
        let least = [(); 3].map(|()| number(-2.0, 0.5));
        let cuboid = Volume::from_box(least, least.map(|c| c + number(0.5, 3.0)));
        let cutaway = random::with_planes(cuboid, round % 5 / 2, is_tied, round as u64);
        let outer = random::with_planes(Volume::everything(), round % 7 / 3, is_tied, !round as u64);
        let common =
            outer.planes().unwrap().into_iter().fold(cutaway.clone(), |both, (_, plane)| both.with_plane(plane));
        let [whole, inside, outside] = [outer.clone(), common, outer.with_cutaway(cutaway)]
            .map(|volume| section::cap(&world(), Options::new(), &shape.mesh(), &volume).unwrap());
        let surface = |solid: &section::Capped| -> f64 {
            let all: f64 = triangles(solid).iter().map(|&[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum();
            all - measure(solid).cap_area
        };
        assert!(measure(&outside).open_edges == 0 && backward_area(&outside) < 1e-5, "round {round}");
        assert!(is_tied || is_manifold(&outside), "round {round}");
        assert!(
            (measure(&inside).volume + measure(&outside).volume - measure(&whole).volume).abs() < 1e-4,
            "round {round}"
        );
        assert!((surface(&inside) + surface(&outside) - surface(&whole)).abs() < 1e-4, "round {round}");
    }
}

#[test]
fn each_instance_of_a_scene_is_closed_and_its_caps_face_the_cutaway() {
    let scene = scenes::of_solids(40, 2);
    let wedge = half([1.0, 0.0, 0.0, 0.3]).with_plane([0.0, 1.0, 0.0, 0.4]);
    let [inside, outside] = [wedge.clone(), wedge.inverted()]
        .map(|volume| section::Capper::new().cap_scene(&world(), Options::new(), &scene, &volume).unwrap());
    let areas = |scene: &section::CappedScene| -> Vec<_> {
        let area = |part: &section::Capped| (1e4 * part.caps().iter().map(|cap| cap.area).sum::<f64>()).round();
        scene.cut().iter().map(|part| (part.instance(), area(part))).collect()
    };
    assert!(outside.cut().len() > 5 && outside.whole().len() > 5 && areas(&inside) == areas(&outside));
    for part in outside.cut() {
        let is_mirrored = measure(part).volume < 0.0;
        assert!(measure(part).open_edges == 0 && (is_mirrored || backward_area(part) < 1e-6));
    }
}

/// An earlier plane leaves a point 3e-17 from a corner of the cavity, and the last passes through both.
#[test]
fn points_that_rounding_cannot_tell_apart_do_not_fold_a_cap() {
    let hollow = Shape::cuboid([-1.5; 3], [1.5; 3]).subdivided().and(Shape::octahedron().inside_out());
    let cutaway = Volume::from_box([-1.5, -1.0, -1.5], [1.0, 1.0, 0.5]).with_plane([1.0, -1.0, -1.0, 1.0]);
    for solid in capped(&hollow, &half([0.5, 1.0, 0.5, 1.0]).with_cutaway(cutaway)) {
        assert!(measure(&solid).open_edges == 0 && backward_area(&solid) < 1e-6);
    }
}
