//! Planes, boxes and cutaways, through each kind of camera.

use crate::stage::*;
use crate::truth::*;
use bevy::camera::visibility::RenderLayers;
use bevy::camera::{Hdr, Viewport};
use bevy::core_pipeline::prepass::{DepthPrepass, MotionVectorPrepass, NormalPrepass};
use bevy::prelude::*;
use bevy_wgpu_clip::Section;
use bevy_wgpu_clip::wgpu_clip::Volume;

pub fn spawn_stock_shapes(stage: &mut Stage, section: Section, material: fn(f32) -> StandardMaterial) -> Entity {
    let root = stage.world().spawn(section).id();
    let meshes: [Mesh; 8] = [
        Sphere::new(0.8).mesh().ico(2).unwrap(),
        Sphere::new(0.8).mesh().uv(32, 18),
        Torus::new(0.3, 0.8).into(),
        Cuboid::from_length(1.2).into(),
        Cylinder::new(0.6, 1.3).into(),
        Capsule3d::new(0.45, 0.7).into(),
        Cone::new(0.7, 1.4).into(),
        ConicalFrustum { radius_top: 0.4, radius_bottom: 0.7, height: 1.2 }.into(),
    ];
    for (number, mesh) in meshes.into_iter().enumerate() {
        let at = Transform::from_xyz(1.8 * (number % 4) as f32 - 2.7, 0.9 - 1.8 * (number / 4) as f32, 0.0);
        stage.part(root, mesh, material(45.0 * number as f32), at);
    }
    root
}

#[test]
fn stock_shapes_that_are_cut_through_the_middle_from_either_side_match_real_caps() {
    on_stage(|stage| {
        for side in [1.0_f32, -1.0] {
            stage.camera(Vec3::new(2.5, 1.5, 6.0 * side));
            let knife = Transform::from_scale(Vec3::new(1.0, 1.0, side));
            spawn_stock_shapes(stage, Section::plane().with_transform(knife), unlit);
            assert_settles_as_real(
                stage,
                &Volume::everything().with_plane([0.0, 0.0, -side, 0.0]),
                &format!("stock{side}"),
            );
            stage.clear();
        }
    });
}

#[test]
fn a_box_and_a_cutaway_follow_their_entity_in_the_same_frame() {
    on_stage(|stage| {
        for (name, section) in [("box", Section::cuboid()), ("cutaway", Section::cutaway())] {
            stage.camera(Vec3::new(2.5, 1.5, 6.0));
            let knife = stage.world().spawn(Transform::IDENTITY).id();
            let size = Transform::from_scale(Vec3::new(4.6, 2.4, 2.0));
            spawn_stock_shapes(stage, section.with_transform(size).following(knife), unlit);
            stage.settled_picture(name);
            let z = if name == "box" { -0.9 } else { 0.9 };
            stage.world().entity_mut(knife).insert(Transform::from_xyz(0.5, 0.0, z));
            let found = stage.picture(name);
            let cuboid = Volume::from_box([-1.8, -1.2, z - 1.0], [2.8, 1.2, z + 1.0]);
            assert_is_real(stage, &found, &if name == "box" { cuboid } else { cuboid.inverted() }, name);
            stage.clear();
        }
    });
}

#[test]
fn no_sample_leaks_round_a_cap() {
    on_stage(|stage| {
        stage.camera(Vec3::new(2.5, 1.5, 4.0));
        let root = stage.world().spawn(Section::plane().with_transform(Transform::from_xyz(0.0, 0.0, 0.3))).id();
        stage.part(root, Sphere::new(1.8).mesh().uv(32, 18), unlit(0.0), Transform::IDENTITY);
        let (found, expected) = (stage.settled_picture("seam"), real_picture(stage, &behind(0.3), "seam"));
        let (color, width) = (expected.pixels[(SIZE.x * (SIZE.y + 1) / 2) as usize], SIZE.x as usize);
        let is_inner =
            |&at: &usize| [at - 1, at + 1, at - width, at + width].iter().all(|&near| expected.pixels[near] == color);
        let inner: Vec<usize> = (width..found.pixels.len() - width).filter(is_inner).collect();
        let leak_count = inner.iter().filter(|&&at| found.pixels[at][0].abs_diff(color[0]) > 1).count();
        assert!(inner.len() > 5000 && leak_count == 0, "{leak_count} of {}", inner.len());
    });
}

#[test]
fn two_cameras_with_hdr_a_prepass_and_no_msaa_between_them_each_get_their_caps() {
    on_stage(|stage| {
        let half = |order: isize| {
            let size = SIZE / UVec2::new(2, 1);
            let viewport =
                Viewport { physical_position: size * UVec2::X * order as u32, physical_size: size, ..default() };
            Camera { order, viewport: Some(viewport), ..default() }
        };
        let prepasses = (DepthPrepass, NormalPrepass, MotionVectorPrepass);
        stage.camera(Vec3::new(2.5, 1.5, 8.0)).insert((half(0), Hdr, prepasses));
        let parallel = OrthographicProjection { scale: 0.05, ..OrthographicProjection::default_3d() };
        let second =
            stage.camera(Vec3::new(-3.0, 2.0, 6.0)).insert((half(1), Msaa::Off, Projection::from(parallel))).id();
        spawn_stock_shapes(stage, Section::plane(), unlit);
        assert_settles_as_real(stage, &behind(0.0), "two-cameras");
        stage.world().entity_mut(second).insert(RenderLayers::layer(3));
        assert_settles_as_real(stage, &behind(0.0), "two-layers");
    });
}

#[test]
fn hatching_and_outlines_are_drawn_only_if_they_are_asked_for() {
    on_stage(|stage| {
        stage.camera(Vec3::new(0.0, 0.0, 4.0)).insert(Msaa::Off);
        let root = stage.world().spawn(Section::plane()).id();
        stage.part(root, Cuboid::from_length(2.0), unlit(0.0), Transform::IDENTITY);
        let counts = |picture: Picture| {
            let count = |test: fn(&[u8; 4]) -> bool| picture.pixels.iter().filter(|pixel| test(pixel)).count();
            (count(|pixel| (80..170).contains(&pixel[0])), count(|pixel| pixel[2] == 255))
        };
        assert_eq!(counts(stage.settled_picture("plain")), (0, 0));
        stage.world().entity_mut(root).insert(Section::plane().with_hatch(0.3).with_outline(LinearRgba::BLUE));
        let (hatched, outlined) = counts(stage.picture("hatched"));
        assert!((600..1500).contains(&hatched) && (280..330).contains(&outlined), "{hatched} and {outlined}");
    });
}
