//! A ball valve with a corner taken out. The cutaway follows an entity, which slides along the pipe.

use bevy::prelude::*;
use bevy_wgpu_clip::{Section, SectionPlugin};
use std::f32::consts::FRAC_PI_2;

#[derive(Component)]
struct Knife;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, SectionPlugin))
        .add_systems(Startup, spawn)
        .add_systems(Update, slide)
        .run();
}

pub(crate) fn spawn(
    mut commands: Commands,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) {
    let knife = commands.spawn((Knife, Transform::from_xyz(1.0, 2.0, 2.0).with_scale(Vec3::splat(4.0)))).id();
    let section = Section::cutaway().following(knife).with_hatch(0.06).with_outline(Color::BLACK);
    let valve = commands.spawn(section).id();

    let tube = |inner: f32, outer: f32, length: f32| {
        Extrusion::new(Annulus::new(inner, outer), length).mesh().resolution(64).build()
    };
    let along_x = |x: f32| Transform::from_xyz(x, 0.0, 0.0).with_rotation(Quat::from_rotation_y(FRAC_PI_2));
    let [iron, brass, rubber, red] = [(0.3, 0.45, 0.75), (0.9, 0.7, 0.25), (0.25, 0.6, 0.4), (0.85, 0.2, 0.15)];
    let mut parts: Vec<(Mesh, (f32, f32, f32), Transform)> = vec![
        (tube(0.72, 0.92, 1.5), iron, along_x(0.0)),
        (Sphere::new(0.68).mesh().uv(64, 32), brass, Transform::IDENTITY),
        (Cylinder::new(0.12, 0.9).into(), brass, Transform::from_xyz(0.0, 1.1, 0.0)),
        (Torus::new(0.45, 0.65).into(), red, Transform::from_xyz(0.0, 1.45, 0.0)),
        (tube(0.12, 0.46, 0.06), red, Transform::from_xyz(0.0, 1.45, 0.0).looking_to(Vec3::Y, Vec3::Z)),
    ];
    for side in [-1.0, 1.0] {
        parts.push((tube(0.36, 0.72, 0.2), rubber, along_x(0.65 * side)));
        parts.push((tube(0.36, 1.15, 0.22), iron, along_x(0.86 * side)));
        parts.push((tube(0.36, 0.5, 1.1), iron, along_x(1.52 * side)));
    }
    for (mesh, (red, green, blue), transform) in parts {
        let material = MeshMaterial3d(materials.add(Color::srgb(red, green, blue)));
        commands.spawn((Mesh3d(meshes.add(mesh)), material, transform, ChildOf(valve)));
    }

    let floor = Mesh3d(meshes.add(Plane3d::new(Vec3::Y, Vec2::splat(400.0))));
    commands.spawn((
        floor,
        MeshMaterial3d(materials.add(Color::srgb(0.8, 0.8, 0.78))),
        Transform::from_xyz(0.0, -1.15, 0.0),
    ));
    let sun = DirectionalLight { illuminance: 5000.0, shadow_maps_enabled: true, ..default() };
    commands.spawn((sun, Transform::from_xyz(3.0, 5.0, 4.0).looking_at(Vec3::ZERO, Vec3::Y)));
    let eye = Transform::from_xyz(2.2, 2.3, 3.5).looking_at(Vec3::new(0.2, 0.15, 0.0), Vec3::Y);
    commands.spawn((Camera3d::default(), eye, AmbientLight { brightness: 500.0, ..default() }));
}

fn slide(time: Res<Time>, mut knife: Single<&mut Transform, With<Knife>>) {
    knife.translation.x = 1.0 + 1.5 * time.elapsed_secs().sin();
}
