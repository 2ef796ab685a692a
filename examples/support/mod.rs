//! What the examples share, none of which is about clipping.

// Each example uses its own part of this.
#![allow(dead_code, unused_imports)]

pub mod bearing;
pub mod plain;
pub mod target;

pub use plain::{Vertex, camera, constant, layout, pipeline_with_depth};

use glam::{Mat4, Vec3};
use std::f32::consts::TAU;
use wgpu_clip::harness::{Gpu, Picture};

pub type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

pub const SIZE: [u32; 2] = [640, 400];

pub const VERTEX_BUFFER: wgpu::VertexBufferLayout = wgpu::VertexBufferLayout {
    array_stride: 24,
    step_mode: wgpu::VertexStepMode::Vertex,
    attributes: &wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x3],
};

/// A closed, fluted ring round the y axis, of radius 1.
pub fn ring(thickness: f32) -> (Vec<Vertex>, Vec<u32>) {
    const STEPS: u32 = 128;
    let point = |u: f32, v: f32| {
        let radius = thickness * (1.0 + 0.06 * (5.0 * v + 6.0 * u).sin());
        Vec3::new(u.cos(), 0.0, u.sin()) * (1.0 + radius * v.cos()) + Vec3::Y * radius * v.sin()
    };
    let vertex = |i: u32| -> Vertex {
        let [u, v] = [i / STEPS, i % STEPS].map(|step| TAU * step as f32 / STEPS as f32);
        let normal = (point(u, v + 0.01) - point(u, v - 0.01)).cross(point(u + 0.01, v) - point(u - 0.01, v));
        [point(u, v).into(), normal.normalize().into()]
    };
    let quad = |q: u32| {
        [(0, 0), (0, 1), (1, 1), (0, 0), (1, 1), (1, 0)].map(|(u, v)| (q / STEPS + u) % STEPS * STEPS + (q + v) % STEPS)
    };
    ((0..STEPS * STEPS).map(vertex).collect(), (0..STEPS * STEPS).flat_map(quad).collect())
}

/// [`pipeline_with_depth`], for the harness's depth format.
pub fn pipeline(
    device: &wgpu::Device,
    source: &str,
    buffers: &[wgpu::VertexBufferLayout],
    topology: wgpu::PrimitiveTopology,
    format: wgpu::TextureFormat,
) -> wgpu::RenderPipeline {
    pipeline_with_depth(device, source, buffers, topology, [format, Gpu::DEPTH_FORMAT])
}

/// Draws [`Vertex`] triangles: grey from the front, and red from behind.
pub fn lit_pipeline(gpu: &Gpu, camera: Mat4) -> wgpu::RenderPipeline {
    let source = constant("camera", camera) + include_str!("lit.wgsl");
    pipeline(gpu.device(), &source, &[VERTEX_BUFFER], wgpu::PrimitiveTopology::TriangleList, Gpu::COLOR_FORMAT)
}

/// Writes a picture, on a dark ground, to the first argument or else to `default_path`.
pub fn save(picture: &Picture, default_path: &str) -> Outcome<()> {
    let path = std::env::args().nth(1).unwrap_or_else(|| default_path.to_owned());
    let over_dark =
        |x: u32, y: u32| if picture.pixel(x, y) == [0; 4] { [20, 24, 34, 255] } else { picture.pixel(x, y) };
    Picture::from_fn(picture.size(), over_dark).write_png(std::fs::File::create(&path)?)?;
    println!("wrote {path}");
    Ok(())
}
