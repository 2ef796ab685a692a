//! A ball bearing, made of instances of two meshes, and an ordinary pipeline that draws it in colour.

use super::Outcome;
use glam::{Mat4, Vec3};
use std::f32::consts::TAU;
use wgpu_clip::harness::Gpu;
use wgpu_clip::{Mesh, Scene, SceneBuffer};

const BALL_COUNT: u32 = 14;

/// The scene, and a colour for each instance.
pub fn scene() -> Outcome<(Scene, Vec<[f32; 4]>)> {
    let mut scene = Scene::new();
    let mut add_mesh = |(vertices, indices): (Vec<super::Vertex>, Vec<u32>)| {
        scene.add_mesh(&Mesh::new(&vertices).with_indices(&indices))
    };
    let (ring, ball) = (add_mesh(super::ring(0.1)), add_mesh(super::ball()));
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

pub struct Surfaces {
    pipeline: wgpu::RenderPipeline,
    bindings: wgpu::BindGroup,
}

impl Surfaces {
    pub fn new(
        gpu: &Gpu,
        kept: &SceneBuffer,
        colors: &[[f32; 4]],
        camera: Mat4,
        depth: wgpu::TextureFormat,
    ) -> Outcome<Self> {
        let source: String = super::constant("camera", camera) + include_str!("bearing.wgsl");
        let (topology, buffers) = (wgpu::PrimitiveTopology::TriangleList, kept.buffer_layouts());
        let pipeline =
            super::pipeline_with_depth(gpu.device(), &source, &buffers, topology, [Gpu::COLOR_FORMAT, depth]);
        let colors: wgpu::Buffer = gpu.buffer(colors)?;
        let bindings = gpu.device().create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &pipeline.get_bind_group_layout(0),
            entries: &[
                wgpu::BindGroupEntry { binding: 0, resource: kept.matrix_buffer().as_entire_binding() },
                wgpu::BindGroupEntry { binding: 1, resource: colors.as_entire_binding() },
            ],
        });
        Ok(Self { pipeline, bindings })
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass, kept: &SceneBuffer) {
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.bindings, &[]);
        kept.draw(pass);
    }
}
