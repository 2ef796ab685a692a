//! Cuts a ball bearing, made of instances of two meshes, and draws it in colour with an ordinary pipeline.

mod support;

use glam::{Mat4, Vec3};
use std::f32::consts::TAU;
use support::Outcome;
use wgpu_clip::harness::{Gpu, Picture};
use wgpu_clip::{Clipper, Mesh, Scene, Volume};

const BALL_COUNT: u32 = 14;

/// The scene, and a colour for each instance.
fn bearing() -> Outcome<(Scene, Vec<[f32; 4]>)> {
    let mut scene = Scene::new();
    let mut add_mesh = |(vertices, indices): (Vec<support::Vertex>, Vec<u32>)| {
        scene.add_mesh(&Mesh::new(&vertices).with_indices(&indices))
    };
    let (ring, ball) = (add_mesh(support::ring(0.1)), add_mesh(support::ball()));
    let mut parts: Vec<(u32, Mat4, [f32; 4])> = vec![
        (ring, Mat4::from_scale(Vec3::new(1.5, 2.6, 1.5)), [0.45, 0.62, 0.95, 1.0]),
        // The inner race is the same mesh, mirrored.
        (ring, Mat4::from_scale(Vec3::new(-0.8, 2.6, 0.8)), [0.4, 0.85, 0.6, 1.0]),
    ];
    for step in 0..BALL_COUNT {
        let place =
            Mat4::from_rotation_y(TAU * step as f32 / BALL_COUNT as f32) * Mat4::from_translation(1.115 * Vec3::X);
        let color: [f32; 4] = [1.0, 0.55 + 0.3 * (step % 2) as f32, 0.3, 1.0];
        parts.push((ball, place * Mat4::from_scale(Vec3::splat(0.22)), color));
    }
    for (mesh, matrix, _) in &parts {
        scene.add_instance(*mesh, matrix.to_cols_array_2d())?;
    }
    Ok((scene, parts.into_iter().map(|(_, _, color)| color).collect()))
}

fn draw(volume: &Volume) -> Outcome<Picture> {
    let gpu = Gpu::new()?;
    let (scene, colors) = bearing()?;

    let clipper = Clipper::new(gpu.device(), &support::layout())?;
    let mut kept = clipper.scene_buffer(&scene, 80_000)?;
    gpu.run(|encoder| clipper.record_scene(encoder, &scene, volume, &mut kept))?;

    let camera: Mat4 = support::camera(Vec3::new(0.9, 2.4, 2.9), Vec3::new(0.0, -0.15, 0.0), 1.6);
    let source: String = support::constant("camera", camera) + include_str!("assembly.wgsl");
    let topology = wgpu::PrimitiveTopology::TriangleList;
    let pipeline = support::pipeline(gpu.device(), &source, &kept.buffer_layouts(), topology, Gpu::COLOR_FORMAT);
    let colors: wgpu::Buffer = gpu.buffer(&colors)?;
    let bindings = gpu.device().create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout: &pipeline.get_bind_group_layout(0),
        entries: &[
            wgpu::BindGroupEntry { binding: 0, resource: kept.matrix_buffer().as_entire_binding() },
            wgpu::BindGroupEntry { binding: 1, resource: colors.as_entire_binding() },
        ],
    });
    Ok(gpu.render_with(support::SIZE, |pass| {
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, &bindings, &[]);
        kept.draw(pass);
    })?)
}

fn slope() -> Volume {
    Volume::everything().with_plane([0.0, -1.0, -0.35, 0.25])
}

fn main() -> Outcome<()> {
    support::save(&draw(&slope())?, "assembly.png")
}

#[test]
fn each_part_has_its_colour_and_shows_its_inside_only_where_it_is_cut() {
    let is_inside = |pixel: &&[u8; 4]| pixel[3] > 0 && pixel[..3].iter().all(|&level| level < 40);
    let [cut, whole] = [slope(), Volume::everything()].map(|volume| draw(&volume).unwrap());
    assert!(
        cut.pixels().iter().filter(is_inside).count() > 5000 && whole.pixels().iter().filter(is_inside).count() < 20
    );
    for channel in 0..3 {
        let is_brightest = |pixel: &&[u8; 4]| (0..3).all(|other| other == channel || pixel[other] < pixel[channel]);
        assert!(cut.pixels().iter().filter(is_brightest).count() > 5000, "channel {channel}");
    }
}
