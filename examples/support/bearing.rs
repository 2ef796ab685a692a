//! A shaft in a flanged ball bearing, and how it looks in a section.

use super::plain::Vertex;
use glam::{Mat4, Vec2, Vec3};
use std::f32::consts::{PI, TAU};
use wgpu_clip::{CapStyle, Mesh, Scene, Volume};

const BALL_COUNT: u32 = 12;
const BOLT_COUNT: u32 = 6;
/// A ball's distance from the axis, and its height.
const BALL_CENTER: Vec2 = Vec2::new(0.82, 0.05);
const BALL_RADIUS: f32 = 0.2;
/// Faces that touched would fight over the depth buffer, where an open cut shows them.
const GAP: f32 = 0.0005;

/// Turns a counter-clockwise profile of radii and heights about the y axis.
fn lathe(profile: &[[f32; 2]], step_count: u32) -> (Vec<Vertex>, Vec<u32>) {
    let turned = |[radius, height]: [f32; 2], step: f32| {
        let angle: f32 = TAU * (step % step_count as f32) / step_count as f32;
        [radius * angle.cos(), height, radius * angle.sin()]
    };
    let mut vertices: Vec<Vertex> = Vec::new();
    for (&from, &to) in profile.iter().zip(profile.iter().cycle().skip(1)) {
        let outward: Vec2 = -(Vec2::from(to) - Vec2::from(from)).normalize().perp();
        for step in (0..step_count).map(|step| step as f32) {
            // With few steps, the sides are meant to be flat.
            let normal_at = |own: f32| turned(outward.into(), if step_count < 12 { step + 0.5 } else { own });
            let corner = |point: [f32; 2], own: f32| -> Vertex { [turned(point, own), normal_at(own)] };
            if to[0] > 0.0 {
                vertices.extend([corner(from, step), corner(to, step), corner(to, step + 1.0)]);
            }
            if from[0] > 0.0 {
                vertices.extend([corner(from, step), corner(to, step + 1.0), corner(from, step + 1.0)]);
            }
        }
    }
    let indices: Vec<u32> = (0..vertices.len() as u32).collect();
    (vertices, indices)
}

/// The track of the balls in a race, from one angle to another.
fn groove(from: f32, to: f32) -> Vec<[f32; 2]> {
    let point =
        |step: u8| BALL_CENTER + 1.02 * BALL_RADIUS * Vec2::from_angle(from + (to - from) * f32::from(step) / 8.0);
    (0..=8).map(|step| point(step).into()).collect()
}

/// The scene, and a colour for each instance. All balls share one mesh, and so do all bolts.
pub fn scene() -> wgpu_clip::Result<(Scene, Vec<[f32; 4]>)> {
    let housing = [
        [1.0, -0.55],
        [1.9, -0.55],
        [1.9, -0.3],
        [1.45, -0.3],
        [1.45, 0.3],
        [1.35, 0.4],
        [1.2 + GAP, 0.4],
        [1.2 + GAP, -0.25 - GAP],
        [1.0, -0.25 - GAP],
    ];
    let outer_race = [&[[0.96, -0.25], [1.2, -0.25], [1.2, 0.35], [0.96, 0.35]][..], &groove(0.81, -0.81)].concat();
    let inner_race =
        [&groove(PI + 0.81, PI - 0.81)[..], &[[0.68, 0.35], [0.45, 0.35], [0.45, -0.25], [0.68, -0.25]]].concat();
    let (seat, shoulder): (f32, f32) = (0.45 - GAP, -0.25 - GAP);
    let shaft =
        [[0.2, -0.9], [0.58, -0.9], [0.58, shoulder], [seat, shoulder], [seat, 0.85], [0.39, 0.91], [0.2, 0.91]];
    let collar = [[0.45, 0.35 + GAP], [0.62, 0.35 + GAP], [0.62, 0.5], [0.56, 0.56], [0.45, 0.56]];
    let bolt = [[0.0, GAP - 0.3], [0.15, GAP - 0.3], [0.15, -0.17], [0.0, -0.17]];
    let meridian = (1..24_u8).map(|step| BALL_RADIUS * Vec2::from_angle(PI * (f32::from(step) / 24.0 - 0.5)));
    let ball: Vec<[f32; 2]> = meridian.map(Into::into).chain([[0.0, BALL_RADIUS], [0.0, -BALL_RADIUS]]).collect();

    let mut scene = Scene::new();
    let mut colors: Vec<[f32; 4]> = Vec::new();
    let mut add = |profile: &[[f32; 2]], step_count: u32, color: [f32; 3], count: u32, offset: Vec3| {
        let (vertices, indices) = lathe(profile, step_count);
        let mesh: u32 = scene.add_mesh(&Mesh::new(&vertices).with_indices(&indices));
        colors.extend((0..count).map(|_| Vec3::from(color).extend(1.0).to_array()));
        let place =
            |step: u32| Mat4::from_rotation_y(TAU * step as f32 / count as f32) * Mat4::from_translation(offset);
        (0..count).try_for_each(|step| scene.add_instance(mesh, place(step).to_cols_array_2d()).map(drop))
    };
    add(&housing, 96, [0.45, 0.62, 0.95], 1, Vec3::ZERO)?;
    add(&outer_race, 96, [0.4, 0.85, 0.6], 1, Vec3::ZERO)?;
    add(&inner_race, 96, [0.95, 0.5, 0.5], 1, Vec3::ZERO)?;
    add(&shaft, 96, [0.78, 0.8, 0.88], 1, Vec3::ZERO)?;
    add(&collar, 96, [0.72, 0.55, 0.92], 1, Vec3::ZERO)?;
    add(&ball, 48, [1.0, 0.78, 0.3], BALL_COUNT, BALL_CENTER.extend(0.0))?;
    add(&bolt, 6, [0.6, 0.63, 0.7], BOLT_COUNT, Vec3::new(1.62, 0.0, 0.44))?;
    Ok((scene, colors))
}

/// The shader with which a `SectionView` draws the surfaces.
pub const SHADER: &str = concat!(include_str!("bearing.wgsl"), include_str!("parts.wgsl"));

/// Parts that touch are hatched opposite ways, as in a drawing.
pub fn cap_styles(colors: &[[f32; 4]]) -> Vec<CapStyle> {
    let style = |(number, &color): (usize, &[f32; 4])| {
        let [red, green, blue, _] = color.map(|level| 0.35 * level);
        CapStyle::new(color)
            .with_hatch(hatch_degrees(number as u32), 0.05)
            .with_hatch_lines([red, green, blue, 1.0], 0.22)
    };
    colors.iter().enumerate().map(style).collect()
}

pub fn hatch_degrees(instance: u32) -> f32 {
    [45.0, -45.0, -45.0, 45.0, -20.0].get(instance as usize).copied().unwrap_or(45.0)
}

/// What is on the near side of two upright planes through the axis.
pub fn quarter() -> Volume {
    Volume::everything().with_plane([1.0, 0.0, 0.0, 0.0]).with_plane([0.0, 0.0, 1.0, 0.0])
}
