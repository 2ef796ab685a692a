//! Meshes that are replaced and removed, solids that are joined, and buffers that are resized.

use crate::support::caps::{half, rounds};
use crate::support::live::scene_of;
use crate::support::scenes::at;
use crate::support::solids::Shape;
use crate::support::*;
use wgpu_clip::*;

#[test]
fn a_scene_whose_meshes_change_gives_what_a_new_buffer_would_in_bounded_memory() {
    let mut random = fastrand::Rng::with_seed(4);
    let (clipper, volume) = (clipper(&world(), tagged()), half([0.3, 0.1, -1.0, 0.05]));
    let mut scene = scene_of(&[&Shape::octahedron(), &Shape::torus(0.3, 20)]);
    let mut meshes: Vec<u32> = vec![0, 1];
    let mut kept = clipper.scene_buffer(&scene, 50_000).unwrap();
    let mut greatest_size = 0;
    for round in 0..rounds(120) {
        let (shape, place) = (Shape::torus(0.3, random.u32(3..24)), random.usize(..meshes.len()));
        match random.u32(..5) {
            0 if meshes.len() < 4 => {
                meshes.push(scene.add_mesh(&shape.mesh()));
                for z in [0.0, -2.0] {
                    scene.add_instance(meshes[meshes.len() - 1], at(random.f32(), 0.0, z)).unwrap();
                }
            }
            1 if meshes.len() > 1 => {
                let mesh = meshes.swap_remove(place);
                let users: Vec<u32> =
                    scene.instances().filter(|(_, each)| each.mesh == mesh).map(|(number, _)| number).collect();
                users.into_iter().for_each(|number| scene.remove_instance(number).unwrap());
                scene.remove_mesh(mesh).unwrap();
            }
            _ => scene.replace_mesh(meshes[place], &shape.mesh()).unwrap(),
        }
        if random.u32(..3) == 0 {
            let mut dropped = GPU.device().create_command_encoder(&Default::default());
            clipper.record_scene(&mut dropped, &scene, &volume, &mut kept).unwrap();
            continue;
        }
        GPU.run(|encoder| clipper.record_scene(encoder, &scene, &volume, &mut kept)).unwrap();
        let found = GPU.read(|encoder| kept.read(encoder)).unwrap();
        let report = check_scene(&world(), &scene, &volume, &found).unwrap();
        assert!(report.passed(), "round {round}: {report}");
        let expected = reference::clip_scene(&world(), tagged(), &scene, &volume).unwrap();
        assert_eq!(
            (found.whole(), classes(found.stats())),
            (expected.whole(), classes(expected.stats())),
            "round {round}"
        );
        greatest_size = greatest_size.max(kept.scene_bytes());
    }
    // With nothing reclaimed, the meshes of the first 120 rounds alone would take 2.5 MB.
    assert!(greatest_size < 1_200_000, "{greatest_size}");
    assert!(section::Capper::new().cap_scene(&world(), Options::new(), &scene, &volume).unwrap().uncapped().is_empty());
}

#[test]
fn a_mesh_that_is_missing_or_in_use_is_named_and_its_number_is_reused_once_it_is_removed() {
    let mut scene = scene_of(&[&Shape::octahedron(), &Shape::octahedron()]);
    assert_says(scene.remove_mesh(0), "still has 1 instances");
    scene.remove_instance(0).unwrap();
    scene.remove_mesh(0).unwrap();
    assert_says(scene.remove_mesh(0), "no mesh 0");
    assert_says(scene.replace_mesh(0, &Shape::octahedron().mesh()), "no mesh 0");
    assert_says(scene.add_instance(0, at(0.0, 0.0, 0.0)), "no mesh 0");
    assert_eq!(scene.add_mesh(&Shape::octahedron().mesh()), 0);
}

#[test]
fn an_instance_leaves_its_solid_when_it_joins_another_or_is_removed() {
    let mut scene = scene_of(&[&Shape::octahedron(); 5]);
    let solids = |scene: &Scene| scene.instances().map(|(_, instance)| instance.solid).collect::<Vec<_>>();
    scene.join_solid(&[1, 0, 2, 3]).unwrap();
    assert_says(scene.join_solid(&[0, 9]), "no instance 9");
    assert_eq!(solids(&scene), [Some(1), Some(1), Some(1), Some(1), None]);
    scene.join_solid(&[4, 1]).unwrap();
    assert_eq!(solids(&scene), [Some(0), Some(4), Some(0), Some(0), Some(4)]);
    scene.remove_instance(0).unwrap();
    scene.join_solid(&[1]).unwrap();
    assert_eq!(solids(&scene), [None, Some(2), Some(2), None]);
}

#[test]
fn an_append_buffer_that_is_resized_is_empty_and_then_holds_what_overflowed() {
    let corners: Vec<[f32; 3]> = Shape::torus(0.3, 8).triangles().flatten().collect();
    let (clipper, volume) = (clipper(&world(), tagged()), half([0.3, 0.1, -1.0, 0.05]));
    let mut kept = record(&clipper, &corners, &volume, 5);
    let stats = read(&kept).stats();
    assert_says(kept.resize(u32::MAX), "smaller capacity");
    assert!(stats.overflowed && read(&kept).primitives().len() == 5);
    kept.resize(stats.capacity()).unwrap();
    assert_eq!(read(&kept).primitives().len(), 0);
    let buffer = GPU.buffer(&corners).unwrap();
    GPU.run(|encoder| clipper.record(encoder, &Batch::new(&buffer, corners.len() as u32), &volume, &mut kept)).unwrap();
    assert_eq!(bits(&read(&kept)), bits(&on_gpu(&world(), tagged(), &Mesh::new(&corners), &volume)));
}
