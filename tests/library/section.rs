//! Real caps, on the GPU and on the CPU.

use crate::support::solids::Shape;
use crate::support::*;
use glam::DVec3;
use wgpu_clip::section::{self, Capped, Origin};
use wgpu_clip::*;

#[derive(Debug, PartialEq)]
struct Measures {
    triangles: usize,
    open_edges: usize,
    cap_area: f64,
    volume: f64,
}

fn measure(solid: &Capped) -> Measures {
    let points: &[[f32; 3]] = bytemuck::cast_slice(solid.vertex_bytes());
    let position = |&i: &u32| [points[i as usize][0], points[i as usize][1], points[i as usize][2], 1.0];
    let triangles: Vec<Vec<Position>> = solid.indices().chunks(3).map(|t| t.iter().map(position).collect()).collect();
    let (mut cap_area, mut volume) = (0.0, 0.0);
    for (triangle, origin) in triangles.iter().zip(solid.origins()) {
        let [a, b, c] = [0, 1, 2].map(|k| DVec3::from_slice(&triangle[k].map(f64::from)));
        cap_area += (b - a).cross(c - a).length() / 2.0 * f64::from(matches!(origin, Origin::Cap(_)));
        volume += a.dot(b.cross(c)) / 6.0;
    }
    Measures { triangles: triangles.len(), open_edges: unmatched(sides(&triangles)), cap_area, volume }
}

fn capped(shape: &Shape, volume: &Volume) -> [Capped; 2] {
    let on_gpu = section::cap_blocking(&clipper(&world(), Options::new()), GPU.queue(), &shape.mesh(), volume);
    [on_gpu.unwrap(), section::cap(&world(), Options::new(), &shape.mesh(), volume).unwrap()]
}

#[track_caller]
fn assert_closed(shape: &Shape, volume: &Volume, cap_area: f64, enclosed: f64) -> usize {
    let [gpu, cpu] = capped(shape, volume).map(|solid| (measure(&solid), solid.uncapped().len()));
    for (found, uncapped) in [&gpu, &cpu] {
        let is_right = (found.cap_area - cap_area).abs() < 1e-5 && (found.volume - enclosed).abs() < 1e-5;
        assert!(is_right && found.open_edges == 0 && *uncapped == 0, "{found:?}");
    }
    gpu.0.triangles.max(cpu.0.triangles)
}

fn half(plane: [f32; 4]) -> Volume {
    Volume::everything().with_plane(plane)
}

#[test]
fn a_cut_exactly_at_a_face_keeps_the_cube_or_nothing() {
    let cube = Shape::cuboid([0.0; 3], [1.0; 3]);
    for (shape, sign) in [(cube.clone(), 1.0), (cube.inside_out(), -1.0)] {
        assert_eq!(assert_closed(&shape, &half([0.0, 0.0, -1.0, 1.0]), 0.0, sign), 12);
        assert_eq!(assert_closed(&shape, &half([0.0, 0.0, 1.0, -1.0]), 0.0, 0.0), 0);
        assert_eq!(assert_closed(&shape, &Volume::from_box([0.0; 3], [1.0; 3]), 0.0, sign), 12);
        assert_eq!(assert_closed(&shape, &half([1.0, 1.0, 0.0, -2.0]), 0.0, 0.0), 0);
        assert_eq!(assert_closed(&shape, &Volume::from_box([0.0, 0.0, 0.5], [1.0, 1.0, 0.5]), 0.0, 0.0), 0);
        assert_closed(&shape, &half([1.0, -1.0, 0.0, 0.0]), 2_f64.sqrt(), sign / 2.0);
    }
}

#[test]
fn half_an_octahedron_has_one_loop_of_four_edges() {
    let upper = half([0.0, 0.0, 1.0, 0.0]);
    assert_eq!(assert_closed(&Shape::octahedron(), &upper, 2.0, 2.0 / 3.0), 6);
    let contours = section::contours(
        on_gpu(&world(), tagged().with_outlines(true), &Shape::octahedron().mesh(), &upper).outline(),
    );
    assert_eq!(contours.iter().map(|c| (c.plane, c.closed, c.points.len())).collect::<Vec<_>>(), [(6, true, 4)]);
}

#[test]
fn nested_loops_box_corners_and_a_box_wholly_inside_are_closed() {
    let cube = |reach: f32| Shape::cuboid([-reach; 3], [reach; 3]);
    let nested = cube(3.0).and(cube(2.0).inside_out()).and(cube(1.0));
    assert_closed(&nested, &half([0.0, 0.0, 1.0, 0.0]), 36.0 - 16.0 + 4.0, (216.0 - 64.0 + 8.0) / 2.0);
    assert_closed(&nested, &half([0.0, 0.0, 1.0, -1.0]), 20.0, 72.0 - 16.0);
    assert_closed(&nested, &half([0.0, 0.0, 1.0, -2.0]), 20.0, 36.0);
    assert_closed(&cube(1.0), &Volume::from_box([0.5; 3], [5.0; 3]), 0.75, 0.125);
    assert_closed(&cube(1.0), &Volume::from_box([-0.5; 3], [0.25; 3]), 6.0 * 0.5625, 0.421875);
    assert_closed(&nested, &Volume::from_box([1.25; 3], [1.75; 3]), 0.0, 0.0);
}

#[test]
fn the_volumes_on_the_two_sides_of_a_plane_add_up() {
    let mut random = fastrand::Rng::with_seed(1);
    for case in 0..120 {
        let on_grid = case % 2 == 0;
        let mut number = |reach: f32| {
            Some(random::between(&mut random, -reach, reach))
                .map(|c| if on_grid { (2.0 * c).round() / 2.0 } else { c })
                .unwrap()
        };
        let block = |low: [f32; 3]| Shape::cuboid(low, low.map(|c| c + 1.0));
        let shape = match case % 3 {
            0 => Shape::torus(0.4, 12 + case).mapped(|[x, y, z]| [x + 0.3 * y * y, y, z + 0.2 * x]),
            // These blocks touch and pass through each other.
            1 => (0..5).fold(Shape::default(), |all, _| all.and(block([(); 3].map(|()| number(1.0) - 0.5)))),
            _ => Shape::octahedron().and(Shape::torus(0.1, 16).mapped(|p| p.map(|c| c / 2.0)).inside_out()),
        };
        let rest =
            if case % 5 == 0 { Volume::from_box([-1.0, -0.5, -1.0], [0.5, 1.0, 0.25]) } else { Volume::everything() };
        let plane = [number(1.0) + 1.5 * f32::from(case % 4 != 3), number(1.0), number(1.0), number(0.5)];
        let parts = [rest.clone(), rest.clone().with_plane(plane), rest.with_plane(plane.map(|c| -c))]
            .map(|volume| capped(&shape, &volume));
        for backend in 0..2 {
            let [whole, front, back] = parts.each_ref().map(|part| measure(&part[backend]));
            assert_eq!([whole.open_edges, front.open_edges, back.open_edges], [0; 3], "case {case}");
            assert!(
                (front.volume + back.volume - whole.volume).abs() < 1e-5,
                "case {case}: {front:?} and {back:?} of {whole:?}"
            );
        }
    }
}

#[test]
fn an_open_mesh_gives_open_polylines_and_caps_what_is_closed() {
    let mut open = Shape::cuboid([0.0; 3], [1.0; 3]);
    open.indices.truncate(30);
    for solid in capped(&open.and(Shape::cuboid([2.0, 0.0, 0.0], [4.0, 1.0, 1.0])), &half([0.0, 0.0, 1.0, -0.5])) {
        assert_eq!(measure(&solid).cap_area, 2.0);
        let [contour] = solid.uncapped() else { panic!("{:?}", solid.uncapped()) };
        assert_eq!(
            (contour.closed, contour.points[0][0], contour.points[contour.points.len() - 1][0]),
            (false, 1.0, 1.0)
        );
    }
}

#[test]
fn a_tangle_of_closed_surfaces_stays_closed_and_a_soup_ends() {
    let mut random = fastrand::Rng::with_seed(2);
    let points: Vec<[f32; 3]> = (0..200)
        .map(|i| if i % 2 == 0 { random::uniform(&mut random) } else { random::lattice(&mut random) })
        .map(|[x, y, z, _]| [x, y, z])
        .collect();
    let tetrahedra = (0..150).map(|_| [(); 4].map(|()| random.u32(..200)));
    let mut shape = Shape {
        points,
        indices: tetrahedra.flat_map(|t| [0, 1, 2, 3, 1, 0, 2, 1, 3, 2, 3, 0].map(|k| t[k])).collect(),
    };
    let volume = Volume::from_box([-2.0, -1.0, 0.0], [1.0, 2.0, 1.0]).with_plane([0.3, 0.5, -0.8, 0.7]);
    assert_eq!(capped(&shape, &volume).map(|solid| measure(&solid).open_edges), [0, 0]);
    random.shuffle(&mut shape.indices);
    assert!(capped(&shape, &volume).iter().all(|solid| !solid.uncapped().is_empty()));
}
