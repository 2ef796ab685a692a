//! Whole models, at a size to be looked at.

#[allow(dead_code)]
#[path = "../../examples/valve.rs"]
mod valve;

use crate::cuts::spawn_stock_shapes;
use crate::light::{matt, spawn_sun};
use crate::stage::*;
use crate::truth::*;
use bevy::gltf::{Gltf, GltfMesh, GltfNode};
use bevy::prelude::*;
use bevy_wgpu_clip::Section;
use bevy_wgpu_clip::wgpu_clip::Volume;

const LARGE: UVec2 = UVec2::new(640, 400);

#[test]
fn the_example_has_the_caps_of_its_real_cut() {
    on_stage(|stage| {
        stage.resize(LARGE);
        stage.world().run_system_cached(valve::spawn).unwrap();
        let (target, world) = (stage.target(), stage.world());
        let camera = world.query_filtered::<Entity, With<Camera3d>>().single(world).unwrap();
        world.entity_mut(camera).insert(target);
        let hatched = stage.settled_picture("valve");
        let world = stage.world();
        let mut section = world.query::<&mut Section>().single_mut(world).unwrap();
        (section.hatch_spacing, section.outline) = (None, None);
        // The stem passes through the body, and either cap may be drawn there.
        let mut parts = world.query_filtered::<(&Transform, &mut Visibility), With<Mesh3d>>();
        *parts.iter_mut(world).find(|(at, _)| at.translation.y == 1.1).unwrap().1 = Visibility::Hidden;
        let plain = stage.picture("valve-plain");
        let real = real_picture(stage, &Volume::from_box([-1.0, 0.0, 0.0], [3.0, 4.0, 4.0]).inverted(), "valve");
        // The real caps have the gloss of their parts.
        assert!(difference(&plain, &real, 25) < 10 && difference(&plain, &hatched, 25) > 150);
    });
}

fn spawn_node(stage: &mut Stage, node: &Handle<GltfNode>, parent: Entity, count: &mut f32) {
    let node = stage.world().resource::<Assets<GltfNode>>().get(node).unwrap().clone();
    let entity = stage.world().spawn((node.transform, Visibility::Inherited, ChildOf(parent))).id();
    let mesh = node.mesh.map(|mesh| stage.world().resource::<Assets<GltfMesh>>().get(&mesh).unwrap().clone());
    *count += 1.0;
    for primitive in mesh.into_iter().flat_map(|mesh| mesh.primitives) {
        let material = MeshMaterial3d(stage.add(matt(137.5 * *count % 360.0)));
        stage.world().spawn((Mesh3d(primitive.mesh), material, ChildOf(entity)));
    }
    node.children.iter().for_each(|child| spawn_node(stage, child, entity, count));
}

#[test]
#[ignore = "needs WGPU_CLIP_MESHES, a folder of public meshes"]
fn an_engine_and_the_stock_shapes_show_no_inside_when_they_are_cut_through_the_middle() {
    on_stage(|stage| {
        for model in ["engine", "stock-shapes"] {
            stage.resize(LARGE);
            stage.camera(Vec3::new(2.0, 1.8, 6.2));
            spawn_sun(stage, Vec3::new(-2.0, 4.0, 5.0));
            let section = Section::plane().with_hatch(0.07).with_outline(Color::srgb(0.1, 0.1, 0.1));
            if model == "engine" {
                let file: Handle<Gltf> = stage.world().resource::<AssetServer>().load("rough/2CylinderEngine.glb");
                let loaded = (0..500).find_map(|_| {
                    stage.step();
                    Some(stage.world().resource::<Assets<Gltf>>().get(&file)?.nodes.clone())
                });
                let nodes = loaded.expect("the engine did not load");
                let all = stage.world().resource::<Assets<GltfNode>>();
                let below: Vec<_> = nodes.iter().flat_map(|node| all.get(node).unwrap().children.clone()).collect();
                let root = stage
                    .world()
                    .spawn((section, Transform::from_xyz(0.0, 0.4, 0.0).with_scale(Vec3::splat(0.008))))
                    .id();
                let mut count = 0.0;
                nodes
                    .iter()
                    .filter(|node| !below.contains(node))
                    .for_each(|node| spawn_node(stage, node, root, &mut count));
            } else {
                spawn_stock_shapes(stage, section, matt);
            }
            let culled = stage.settled_picture(model);
            // The inside of a part is its back faces, so drawing those changes the picture only where a cap is missing.
            stage
                .world()
                .resource_mut::<Assets<StandardMaterial>>()
                .iter_mut()
                .for_each(|(_, material)| material.cull_mode = None);
            stage.step();
            let wrong_count = difference(&culled, &stage.settled_picture(&format!("{model}-two-sided")), 40);
            assert!(covered_count(&culled) > 30_000 && wrong_count < 100, "{model}: {wrong_count}");
            stage.clear();
        }
    });
}
