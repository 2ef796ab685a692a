//! Real caps of scenes.

use crate::support::scenes::{self, Matrix, at, to_world};
use crate::support::solids::Shape;
use crate::support::*;
use glam::{DVec3, Mat4, Vec3};
use wgpu_clip::section::{Capped, CappedScene, Capper, Opening};
use wgpu_clip::*;

fn in_world(scene: &Scene, part: &Capped) -> Vec<Vec<Position>> {
    let floats: &[f32] = bytemuck::cast_slice(part.vertex_bytes());
    let (stride, matrix) =
        (part.layout().stride_bytes() as usize / 4, scene.instance(part.instance().unwrap()).unwrap().matrix);
    let corner = |&index: &u32| {
        Vec3::from(to_world(matrix, Vec3::from_slice(&floats[index as usize * stride..]).into())).extend(1.0).into()
    };
    part.indices().chunks(3).map(|triangle| triangle.iter().map(corner).collect()).collect()
}

fn volume_of(triangles: &[Vec<Position>]) -> f64 {
    let point = |corner: &Position| Vec3::from_slice(corner).as_dvec3();
    triangles.iter().map(|t| point(&t[0]).dot(point(&t[1]).cross(point(&t[2]))) / 6.0).sum()
}

fn cap_area(result: &CappedScene) -> f64 {
    result.cut().iter().flat_map(Capped::caps).map(|cap| cap.area).sum()
}

#[test]
fn each_closed_instance_stays_closed_and_keeps_the_volume_that_it_would_in_the_world() {
    let (scene, solids) = (scenes::of_solids(50, 1), scenes::solids());
    let volume = Volume::from_box([-1.0, -0.8, -3.0], [1.2, 3.0, 0.7]);
    let on_cpu = Capper::new().cap_scene(&world(), Options::new(), &scene, &volume).unwrap();
    let on_gpu = Capper::new().cap_scene_blocking(&clipper(&world(), tagged()), GPU.queue(), &scene, &volume).unwrap();
    assert_eq!(
        classes(on_cpu.stats())[..6],
        classes(reference::clip_scene(&world(), tagged(), &scene, &volume).unwrap().stats())[..6]
    );
    for result in [on_cpu, on_gpu] {
        assert!(
            result.cut().len() > 10
                && result.whole().len() > 2
                && result.uncapped().is_empty()
                && result.gap_count() == 0
        );
        for (number, instance) in scene.instances().filter(|(_, instance)| !instance.is_hidden) {
            let solid = Shape::soup(solids[instance.mesh as usize].triangles())
                .mapped(|point| to_world(instance.matrix, point));
            let solid = if instance.is_mirrored() { solid.inside_out() } else { solid };
            let own = if instance.is_exempt { Volume::everything() } else { volume.clone() };
            let alone = section::cap(&world(), Options::new(), &solid.mesh(), &own).unwrap();
            let Some(part) = result.cut().iter().find(|part| part.instance() == Some(number)) else {
                assert!(
                    alone.caps().is_empty() && result.whole().contains(&number) != alone.indices().is_empty(),
                    "{number}"
                );
                continue;
            };
            let points: &[[f32; 3]] = bytemuck::cast_slice(alone.vertex_bytes());
            let expected = Shape { points: points.to_vec(), indices: alone.indices().to_vec() }.corners();
            let triangles = in_world(&scene, part);
            assert_eq!(unmatched(sides(&triangles)), 0);
            assert!((volume_of(&triangles) - volume_of(&expected)).abs() < 1e-5, "instance {number}");
            let area = |capped: &Capped| capped.caps().iter().map(|cap| cap.area).sum::<f64>();
            assert!((area(part) - area(&alone)).abs() < 1e-5, "instance {number}");
        }
    }
}

/// Each face of a cube from 0 to 2 is a mesh of its own, placed by the matrix for its number.
fn cube_of_faces(face_count: usize, matrix_of: impl Fn(usize) -> Matrix) -> Scene {
    let (cube, mut scene) = (Shape::cuboid([0.0; 3], [2.0; 3]), Scene::new());
    for face in 0..face_count {
        let back = Mat4::from_cols_array_2d(&matrix_of(face)).inverse();
        let shape = Shape::soup(cube.triangles().skip(2 * face).take(2))
            .mapped(|point| back.transform_point3(point.into()).into());
        let shape = if back.determinant() < 0.0 { shape.inside_out() } else { shape };
        let mesh = scene.add_mesh(&shape.mesh());
        scene.add_instance(mesh, matrix_of(face)).unwrap();
    }
    scene
}

#[test]
fn a_solid_that_is_split_among_parts_gets_one_cap() {
    let half = Volume::everything().with_plane([0.0, 0.0, -1.0, 0.5]);
    let doubled = |_| Mat4::from_scale(Vec3::new(-2.0, 2.0, 2.0)).to_cols_array_2d();
    let apart = |face: usize| {
        (Mat4::from_cols_array_2d(&at(face as f32, 0.0, 4.0))
            * Mat4::from_scale(Vec3::new(1.0, 0.5, 1.0 - 2.0 * (face % 2) as f32)))
        .to_cols_array_2d()
    };
    for matrix_of in [&doubled as &dyn Fn(usize) -> Matrix, &apart] {
        let scene = cube_of_faces(6, matrix_of);
        let result = Capper::new().cap_scene(&world(), Options::new(), &scene, &half).unwrap();
        assert_eq!((result.whole(), result.cut().len(), cap_area(&result), result.gap_count()), (&[0][..], 4, 4.0, 0));
        let triangles: Vec<_> = result.cut().iter().flat_map(|part| in_world(&scene, part)).collect();
        // The floor is whole, and passes through the origin, so it adds no volume.
        assert!((volume_of(&triangles) - 2.0).abs() < 1e-9);

        let open = cube_of_faces(5, matrix_of);
        let bridged = Capper::new().cap_scene(&world(), Options::new(), &open, &half).unwrap();
        assert!(cap_area(&bridged) == 4.0 && bridged.gap_count() == 1 && (bridged.widest_gap() - 2.0).abs() < 1e-9);
        let limited = Capper::new().with_max_gap(1.5).cap_scene(&world(), Options::new(), &open, &half).unwrap();
        let contour = &limited.uncapped()[0];
        assert!(cap_area(&limited) == 0.0 && contour.points.iter().all(|point| point[2] == 0.5));
        assert!(matches!(contour.opening, Some(Opening::Gap(width)) if (width - 2.0).abs() < 1e-9));
    }
}

#[test]
fn caps_have_the_normal_of_their_mesh_and_the_uvs_of_the_world() {
    let cube = Shape::cuboid([-1.0; 3], [1.0; 3]);
    let layout = world().with_buffer(4).with_attribute(0, Format::Snorm8x4, Interpolation::Perspective).with_buffer(8);
    let layout = layout.with_attribute(0, Format::Float32x2, Interpolation::Perspective);
    let mut scene = Scene::new();
    let mesh = scene.add_mesh(&cube.mesh().with_buffer(&[0_u32; 8]).with_buffer(&[[0_f32; 2]; 8]));
    let matrix = Mat4::from_cols_array(&[0., 0., 1., 0., 3., 0., 0., 0., 0., 2., 0., 0., 10., 0., 0., 1.]);
    scene.add_instance(mesh, matrix.to_cols_array_2d()).unwrap();
    let below = Volume::everything().with_plane([0.0, 0.0, -1.0, 0.5]);
    let result = Capper::new().with_normal(0).with_uv(1).cap_scene(&layout, Options::new(), &scene, &below).unwrap();
    let (part, cap) = (&result.cut()[0], &result.cut()[0].caps()[0]);
    assert_eq!((cap.normal, cap.area), ([1.0, 0.0, 0.0], 24.0));
    let vertices: &[[f32; 6]] = bytemuck::cast_slice(part.vertex_bytes());
    for &index in &part.indices()[3 * cap.triangles.start..] {
        let [x, y, z, normal, u, v] = vertices[index as usize];
        let world: DVec3 = matrix.transform_point3(Vec3::new(x, y, z)).as_dvec3();
        assert_eq!((normal.to_bits(), [u, v].map(f64::from)), (127, [world.x, world.y]));
    }
}

#[test]
fn counts_past_a_u32_stop_at_its_end() {
    let corners = [[0.0_f32, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]];
    let mut scene = Scene::new();
    let mesh = scene.add_mesh(&Mesh::new(&corners).with_indices(&[0, 1, 2].repeat(1 << 18)));
    for _ in 0..=1 << 14 {
        scene.add_instance(mesh, at(0.0, 0.0, 0.0)).unwrap();
    }
    let above = Volume::everything().with_plane([0.0, 0.0, 1.0, 1.0]);
    let result = Capper::new().cap_scene(&VertexLayout::xyz(12, 0), Options::new(), &scene, &above).unwrap();
    assert_eq!(result.whole().len(), (1 << 14) + 1);
    assert_eq!((result.stats().input, result.stats().accepted, result.stats().rejected), (u32::MAX, u32::MAX, 0));
}
