//! Real caps, on the GPU and on the CPU.

use crate::support::caps::*;
use crate::support::solids::Shape;
use crate::support::*;
use glam::Vec3;
use wgpu_clip::section::{self, Capper, Origin};
use wgpu_clip::*;

#[track_caller]
fn assert_closed(shape: &Shape, volume: &Volume, cap_area: f64, enclosed: f64) -> usize {
    let [gpu, cpu] = capped(shape, volume).map(|solid| (measure(&solid), solid.uncapped().len()));
    for (found, uncapped) in [&gpu, &cpu] {
        let is_right = (found.cap_area - cap_area).abs() < 1e-5 && (found.volume - enclosed).abs() < 1e-5;
        assert!(is_right && found.open_edges == 0 && *uncapped == 0, "{found:?}");
    }
    gpu.0.triangles.max(cpu.0.triangles)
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
#[ignore = "slow: scripts/test --all runs it"]
fn the_volumes_on_the_two_sides_of_a_plane_add_up() {
    let mut random = fastrand::Rng::with_seed(1);
    for case in 0..rounds(120) as u32 {
        let on_grid = case % 2 == 0;
        let mut number = |reach: f32| {
            Some(random::between(&mut random, -reach, reach))
                .map(|c| if on_grid { (2.0 * c).round() / 2.0 } else { c })
                .unwrap()
        };
        let block = |low: [f32; 3]| Shape::cuboid(low, low.map(|c| c + 1.0));
        let shape = match case % 3 {
            0 => Shape::torus(0.4, 12 + case % 120).mapped(|[x, y, z]| [x + 0.3 * y * y, y, z + 0.2 * x]),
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
    open.indices.drain(12..18);
    open.indices.truncate(24);
    for solid in capped(&open.and(Shape::cuboid([2.0, 0.0, 0.0], [4.0, 1.0, 1.0])), &half([0.0, 0.0, 1.0, -0.5])) {
        assert_eq!(measure(&solid).cap_area, 2.0);
        let [contour] = solid.uncapped() else { panic!("{:?}", solid.uncapped()) };
        assert_eq!(
            (contour.closed, contour.points[0], contour.points[contour.points.len() - 1]),
            (false, [1.0, 1.0, 0.5], [0.0, 0.0, 0.5])
        );
    }
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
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

#[test]
fn each_cap_names_its_solid_and_its_area() {
    // The plane meets the ring twice, and a box that touches another along a whole face.
    let ring = Shape::torus(0.25, 4);
    let ring_size = ring.indices.len() as u32 / 3;
    let shape = ring.and(Shape::cuboid([2., -1., 0.], [3., 1., 2.])).and(Shape::cuboid([3., -1., 0.], [6., 1., 2.]));
    for solid in capped(&shape, &half([0.0, 1.0, 0.0, 0.0])) {
        let part = |source: u32| source.checked_sub(ring_size).map_or(0, |rest| 1 + rest / 12);
        let found: Vec<_> = solid.caps().iter().map(|cap| (cap.solid, part(cap.source), cap.area as f32)).collect();
        assert_eq!(found, [(0, 2, 6.0), (1, 1, 2.0), (2, 0, 0.125), (2, 0, 0.125)]);
        for cap in solid.caps() {
            assert_eq!((cap.plane, cap.normal), (6, [0.0, -1.0, 0.0]));
            assert!(solid.origins()[cap.triangles.clone()].iter().all(|&origin| origin == Origin::Cap(6)));
        }
    }
}

#[test]
fn a_pin_that_overlaps_its_bore_does_not_take_the_bore_for_its_own() {
    // A torus with four sides has a square bore, of area 0.5 at this height, in a square of area 4.5.
    let shape = Shape::torus(0.75, 4).and(Shape::cuboid([-0.6, -0.6, -1.0], [0.6, 0.6, 1.0]));
    for solid in capped(&shape, &half([0.0, 0.0, -1.0, 0.25])) {
        let areas: Vec<f64> = solid.caps().iter().map(|cap| (100.0 * cap.area).round()).collect();
        assert_eq!(areas, [400.0, 144.0]);
    }
}

#[test]
fn caps_get_normals_and_uvs_and_the_surface_keeps_its_attributes() {
    let layout = VertexLayout::xyz(36, 0)
        .with_attribute(12, Format::Float32x3, Interpolation::Perspective)
        .with_attribute(24, Format::Float32x2, Interpolation::Perspective);
    let cube = Shape::cuboid([0.0; 3], [2.0; 3]);
    // The normal repeats the position, and the last word is flat.
    let vertices: Vec<[f32; 9]> =
        (0..).zip(&cube.points).map(|(id, &[x, y, z])| [x, y, z, x, y, z, 0., 0., id as f32]).collect();
    let mesh = Mesh::new(&vertices).with_indices(&cube.indices);
    let volume = half([0.0, 0.0, -1.0, 1.5]).with_plane([-2.0, -1.0, -2.0, 6.0]);
    let capper = Capper::new().with_normal(0).with_uv(1);
    let on_gpu = capper.cap_blocking(&clipper(&layout, Options::new()), GPU.queue(), &mesh, &volume);
    for solid in [on_gpu.unwrap(), capper.cap(&layout, high(), &mesh, &volume).unwrap()] {
        let output: &[[f32; 9]] = bytemuck::cast_slice(solid.vertex_bytes());
        assert_eq!(solid.caps().len(), 2);
        for (corners, &origin) in solid.indices().chunks(3).zip(solid.origins()) {
            let [a, b, c] = [0, 1, 2].map(|k| output[corners[k] as usize]);
            let normal_is = |normal: Vec3| Vec3::from_slice(&b[3..]).abs_diff_eq(normal, 1e-6);
            if let Origin::Surface(source) = origin {
                assert!(normal_is(Vec3::from_slice(&b)) && a[8] == cube.indices[3 * source as usize] as f32);
                continue;
            }
            assert!(normal_is(if origin == Origin::Cap(6) { Vec3::Z } else { Vec3::new(2.0, 1.0, 2.0) / 3.0 }));
            let [ab, ac] = [b, c].map(|to| glam::Vec2::from_slice(&to[6..]) - glam::Vec2::from_slice(&a[6..]));
            assert!(
                (ab.length() - Vec3::from_slice(&a).distance(Vec3::from_slice(&b))).abs() < 1e-5
                    && ab.perp_dot(ac) > 0.0
            );
            assert!(origin != Origin::Cap(6) || a[..2] == a[6..8]);
        }
    }

    for (capper, words) in [
        (Capper::new().with_normal(1), "use 3 floats"),
        (Capper::new().with_uv(2), "no attribute 2"),
        (Capper::new().with_normal(0).with_uv(0), "each its own"),
        (Capper::new().with_max_gap(f64::NAN), "0 or more"),
    ] {
        assert!(capper.cap(&layout, Options::new(), &mesh, &volume).unwrap_err().to_string().contains(words));
    }
}

#[test]
fn polygons_strips_and_invalid_triangles_are_capped_by_their_source_ids() {
    let mut points = Shape::cuboid([0.0; 3], [1.0; 3]).points;
    points.push([f32::NAN; 3]);
    let quads = [[0, 2, 3, 1], [0, 8, 9, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
    for (topology, order, last) in
        [(Topology::PolygonList, [0, 1, 2, 3], 6), (Topology::TriangleStrip, [0, 1, 3, 2], 13)]
    {
        let indices: Vec<u32> =
            quads.iter().flat_map(|quad| order.map(|k| quad[k]).into_iter().chain([RESTART])).collect();
        let mesh = Mesh::new(&points).with_indices(&indices);
        let solid =
            section::cap(&world(), Options::new().with_topology(topology), &mesh, &half([0., 0., -1., 0.5])).unwrap();
        assert!(is_manifold(&solid) && solid.caps()[0].area == 1.0 && solid.stats().invalid > 0);
        assert_eq!(solid.origins()[solid.caps()[0].triangles.start - 1], Origin::Surface(last));
    }
}

#[test]
fn a_small_solid_far_from_the_origin_keeps_its_cap() {
    let far = Shape::cuboid([1e6, 2e6, 3e6], [1e6 + 1.0, 2e6 + 1.0, 3e6 + 1.0]);
    for solid in capped(&far, &half([0.0, 0.0, -1.0, 3e6 + 0.5])) {
        assert!(is_manifold(&solid) && solid.caps()[0].area == 1.0);
    }
}

#[test]
fn a_split_gives_two_closed_halves_of_typed_vertices_that_make_up_the_whole() {
    let torus = Shape::torus(0.3, 12);
    let vertices: Vec<[[f32; 3]; 2]> = torus.points.iter().map(|&position| [position, [0.0; 3]]).collect();
    let layout = VertexLayout::xyz(24, 0).with_attribute(12, Format::Float32x3, Interpolation::Perspective);
    let (mesh, normal) = (Mesh::new(&vertices).with_indices(&torus.indices), Vec3::new(0.6, 0.0, 0.8));
    let plane = plane_through([0.2, 0.0, 0.1], normal.into());
    let halves = section::Capper::new().with_normal(0).split::<[[f32; 3]; 2]>(&layout, &mesh, plane).unwrap();
    let volume_of = |shape: &Shape| {
        let cone = |[a, b, c]: [Vec3; 3]| a.dot(b.cross(c)) / 6.0;
        shape.triangles().map(|corners| cone(corners.map(Vec3::from))).sum::<f32>()
    };
    let mut total = 0.0;
    for (half, inward) in halves.iter().zip([normal, -normal]) {
        let shape =
            Shape { points: half.vertices.iter().map(|vertex| vertex[0]).collect(), indices: half.indices.clone() };
        assert_eq!((unmatched(sides(&shape.corners())), half.gap_count, half.uncapped.len()), (0, 0, 0));
        assert!(shape.points.iter().all(|&point| inward.dot(Vec3::from(point) - Vec3::new(0.2, 0.0, 0.1)) > -1e-6));
        let faces_out = |&index: &u32| Vec3::from(half.vertices[index as usize][1]).dot(inward) < -0.999;
        assert_eq!(half.indices.iter().position(faces_out), Some(half.first_cap_index));
        total += volume_of(&shape);
    }
    assert!((total - volume_of(&torus)).abs() < 1e-5);
    assert_says(section::split::<[f32; 3]>(&layout, &mesh, plane), "stride is 24 bytes");
    assert_says(section::split::<[f32; 6]>(&layout, &mesh, [0.0; 4]), "no normal");
}
