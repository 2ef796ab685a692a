//! Parts that change, and parts that cannot be cut.

use crate::stage::*;
use crate::truth::*;
use bevy::mesh::skinning::{SkinnedMesh, SkinnedMeshInverseBindposes};
use bevy::mesh::{Indices, VertexAttributeValues};
use bevy::prelude::*;
use bevy_wgpu_clip::{CutPart, Section};

#[test]
fn caps_follow_parts_that_move_hide_spawn_go_and_get_other_meshes_in_the_same_frame() {
    on_stage(|stage| {
        stage.camera(Vec3::new(2.5, 1.5, 6.0));
        let root = stage.world().spawn(Section::plane()).id();
        let cube = |stage: &mut Stage, x: f32| {
            stage.part(root, Cuboid::default(), unlit(160.0 + 50.0 * x), Transform::from_xyz(x, 0.0, 0.0))
        };
        let [moved, hidden, gone, reshaped, swapped] = [-3.0, -1.5, 0.0, 1.5, 3.0].map(|x| cube(stage, x));
        stage.settled_picture("changes");

        let tilted = Transform::from_xyz(-2.5, 1.2, 0.2)
            .with_rotation(Quat::from_rotation_x(0.6))
            .with_scale(Vec3::new(-1.4, 1.0, 1.0));
        stage.world().entity_mut(moved).insert(tilted);
        stage.world().entity_mut(hidden).insert(Visibility::Hidden);
        stage.world().despawn(gone);
        stage.part(root, Cuboid::default(), unlit(300.0), Transform::from_xyz(0.0, -1.4, 0.0));
        let old = stage.world().get::<Mesh3d>(reshaped).unwrap().0.clone();
        stage.world().resource_mut::<Assets<Mesh>>().insert(&old, Torus::new(0.2, 0.7).into()).unwrap();
        let components = (Mesh3d(stage.add(Cone::default().into())), MeshMaterial3d(stage.add(unlit(90.0))));
        stage.world().entity_mut(swapped).insert(components);
        let found = stage.picture("changes");
        assert_is_real(stage, &found, &behind(0.0), "changes");

        let material = stage.world().get::<CutPart>(moved).unwrap().material().clone();
        stage.world().resource_mut::<Assets<StandardMaterial>>().insert(&material, unlit(200.0)).unwrap();
        assert_settles_as_real(stage, &behind(0.0), "recoloured");

        stage.world().entity_mut(root).remove::<Section>();
        let whole = stage.settled_picture("uncut");
        assert_eq!(stage.world().get::<MeshMaterial3d<StandardMaterial>>(moved).unwrap().0, material);
        assert!(stage.world().get::<CutPart>(moved).is_none() && covered_count(&whole) > covered_count(&found) + 200);
    });
}

#[test]
fn the_primitives_of_one_node_are_capped_as_one_solid() {
    on_stage(|stage| {
        stage.camera(Vec3::new(0.0, 0.0, 4.0));
        let root = stage.world().spawn(Section::plane()).id();
        let cube = Mesh::from(Cuboid::from_length(2.0));
        let indices: Vec<u32> = cube.indices().unwrap().iter().map(|index| index as u32).collect();
        for (range, hue) in [(24..36, 120.0), (0..24, 0.0)] {
            let piece = cube.clone().with_inserted_indices(Indices::U32(indices[range].to_vec()));
            stage.part(root, piece, unlit(hue), Transform::IDENTITY);
        }
        let found = stage.settled_picture("one-solid");
        stage.clear();
        stage.camera(Vec3::new(0.0, 0.0, 4.0));
        let root = stage.world().spawn(Section::plane()).id();
        stage.part(root, cube, unlit(0.0), Transform::IDENTITY);
        stage.step();
        assert_is_real(stage, &found, &behind(0.0), "one-solid");
    });
}

#[test]
fn what_cannot_be_cut_gets_one_warning_and_is_left_whole() {
    on_stage(|stage| {
        stage.camera(Vec3::new(2.5, 1.5, 6.0));
        let root = stage.world().spawn((Transform::IDENTITY, Visibility::Visible)).id();
        let arm = Mesh::from(Cuboid::default())
            .with_inserted_attribute(Mesh::ATTRIBUTE_JOINT_INDEX, VertexAttributeValues::Uint16x4(vec![[0; 4]; 24]))
            .with_inserted_attribute(Mesh::ATTRIBUTE_JOINT_WEIGHT, vec![[1.0_f32, 0.0, 0.0, 0.0]; 24]);
        let skinned = stage.part(root, arm, unlit(0.0), Transform::IDENTITY);
        let inverse_bindposes = stage.add(SkinnedMeshInverseBindposes::from(vec![Mat4::IDENTITY]));
        stage
            .world()
            .entity_mut(skinned)
            .insert((SkinnedMesh { inverse_bindposes, joints: vec![root] }, Name::new("arm")));
        let mut on_gpu = Mesh::from(Cuboid::default());
        on_gpu.asset_usage = bevy::asset::RenderAssetUsages::RENDER_WORLD;
        stage.part(root, on_gpu, unlit(100.0), Transform::from_xyz(2.0, 0.0, 0.0));
        let other = stage.world().spawn((Transform::IDENTITY, Visibility::Visible)).id();
        stage.part(other, Cuboid::default(), unlit(200.0), Transform::from_xyz(-2.0, 0.0, 0.0));
        let before = stage.settled_picture("whole-before");

        stage.world().entity_mut(root).insert(Section::plane());
        stage.world().entity_mut(other).insert(Section::cuboid().with_transform(Transform::from_scale(Vec3::ZERO)));
        assert!(stage.settled_picture("whole-after").pixels == before.pixels);
        let log = take_log();
        let counts = ["arm whole, because it is skinned", "MAIN_WORLD", "scale of 0"]
            .map(|words| log.iter().filter(|line| line.contains(words)).count());
        assert_eq!((log.len(), counts), (3, [1; 3]), "{log:#?}");
    });
}
