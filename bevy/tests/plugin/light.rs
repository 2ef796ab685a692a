//! Lit caps, their shadows, and the look of the surfaces.

use crate::cuts::spawn_stock_shapes;
use crate::stage::*;
use crate::truth::*;
use bevy::asset::RenderAssetUsages;
use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::light::{CascadeShadowConfigBuilder, DirectionalLightShadowMap, PointLightShadowMap};
use bevy::prelude::*;
use bevy_wgpu_clip::Section;
use bevy_wgpu_clip::wgpu_clip::wgpu;

pub fn matt(hue: f32) -> StandardMaterial {
    StandardMaterial { perceptual_roughness: 1.0, unlit: false, ..unlit(hue) }
}

pub fn spawn_sun(stage: &mut Stage, from: Vec3) {
    stage.world().insert_resource(DirectionalLightShadowMap { size: 1024 });
    let sun = DirectionalLight { illuminance: 3000.0, shadow_maps_enabled: true, ..default() };
    let cascades = CascadeShadowConfigBuilder { num_cascades: 1, maximum_distance: 14.0, ..default() }.build();
    stage.world().spawn((sun, cascades, Transform::from_translation(from).looking_at(Vec3::ZERO, Vec3::Y)));
}

fn spawn_wall(stage: &mut Stage) {
    let root = stage.world().spawn((Transform::IDENTITY, Visibility::Visible)).id();
    stage.part(root, Rectangle::from_length(30.0), matt(200.0), Transform::from_xyz(0.0, 0.0, -1.5));
}

#[test]
fn caps_are_lit_and_cast_shadows_as_real_caps_do_from_a_sun_and_from_a_lamp() {
    on_stage(|stage| {
        for light in ["sun", "lamp"] {
            stage.camera(Vec3::new(2.5, 1.5, 6.0)).insert((Tonemapping::TonyMcMapface, Msaa::Off));
            spawn_wall(stage);
            spawn_stock_shapes(stage, Section::plane(), matt);
            if light == "sun" {
                spawn_sun(stage, Vec3::new(-2.0, 2.0, 5.0));
            } else {
                stage.world().insert_resource(PointLightShadowMap { size: 512 });
                stage.world().spawn((
                    PointLight { shadow_maps_enabled: true, ..default() },
                    Transform::from_xyz(-1.0, 1.0, 4.0),
                ));
            }
            assert_settles_as_real(stage, &behind(0.0), light);
            stage.clear();
        }
    });
}

#[test]
fn a_cap_that_is_far_toward_the_sun_casts_its_shadow() {
    on_stage(|stage| {
        stage.camera(Vec3::new(2.5, 1.5, 6.0)).insert((Tonemapping::TonyMcMapface, Msaa::Off));
        spawn_wall(stage);
        spawn_sun(stage, Vec3::Z);
        let root = stage.world().spawn(Section::plane().with_transform(Transform::from_xyz(0.0, 0.0, 80.0))).id();
        stage.part(root, Cuboid::from_length(2.0), matt(0.0), Transform::from_xyz(0.0, 0.0, 80.0));
        let found = stage.settled_picture("far-shadow");
        assert!(found.pixels.iter().filter(|pixel| pixel[2] < found.pixels[0][2] / 2).count() > 800);
        assert_is_real(stage, &found, &behind(80.0), "far-shadow");
    });
}

#[test]
fn materials_keep_their_look_and_a_textured_part_has_its_colour_on_its_cap() {
    on_stage(|stage| {
        stage.camera(Vec3::new(0.0, 0.0, 6.0)).insert((Tonemapping::TonyMcMapface, Msaa::Off));
        spawn_sun(stage, Vec3::new(-2.0, 2.0, 5.0));
        let size = wgpu::Extent3d { width: 2, height: 1, depth_or_array_layers: 1 };
        let (texels, format) = (vec![0, 255, 0, 255, 0, 120, 0, 0], wgpu::TextureFormat::Rgba8UnormSrgb);
        let texture =
            Some(stage.add(Image::new(size, wgpu::TextureDimension::D2, texels, format, RenderAssetUsages::default())));
        let root = stage.world().spawn((Transform::IDENTITY, Visibility::Visible)).id();
        let materials = [
            StandardMaterial { base_color_texture: texture.clone(), ..default() },
            StandardMaterial { metallic: 1.0, perceptual_roughness: 0.3, emissive: LinearRgba::RED, ..matt(60.0) },
            StandardMaterial { base_color_texture: texture, alpha_mode: AlphaMode::Mask(0.5), ..default() },
            StandardMaterial::from(Color::srgba(0.2, 0.4, 1.0, 0.4)),
        ];
        for (material, x) in materials.into_iter().zip([0.0, -2.0, 2.0, 0.9]) {
            stage.part(root, Sphere::new(0.9).mesh().uv(24, 12), material, Transform::from_xyz(x, x * 0.7, 0.0));
        }
        let before = stage.settled_picture("look-before");
        stage.world().entity_mut(root).insert(Section::plane().with_transform(Transform::from_xyz(0.0, 0.0, 2.0)));
        let after = stage.settled_picture("look-after");
        assert!(covered_count(&before) > 3000 && before.pixels == after.pixels);
        stage.world().entity_mut(root).insert(Section::plane());
        let [red, green, blue, _] = stage.picture("look-cut").pixels[(SIZE.x * (SIZE.y + 1) / 2) as usize - 10];
        assert!(green > 100 && red < green / 2 + 20 && blue < green / 2 + 20, "{red}, {green}, {blue}");
    });
}
