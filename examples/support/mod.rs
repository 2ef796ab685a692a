//! What the examples share, none of which is about clipping.

// Each example uses its own part of this.
#![allow(dead_code)]

pub mod bearing;
pub mod target;

use glam::camera::rh::{proj::directx, view};
use glam::{Mat4, Vec3};
use std::f32::consts::TAU;
use wgpu_clip::harness::{Gpu, Picture};
use wgpu_clip::{Format, Interpolation, VertexLayout};

pub type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

pub const SIZE: [u32; 2] = [640, 400];

/// A position and a normal.
pub type Vertex = [[f32; 3]; 2];

pub const VERTEX_BUFFER: wgpu::VertexBufferLayout = wgpu::VertexBufferLayout {
    array_stride: 24,
    step_mode: wgpu::VertexStepMode::Vertex,
    attributes: &wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x3],
};

pub fn layout() -> VertexLayout {
    VertexLayout::xyz(24, 0).with_attribute(12, Format::Float32x3, Interpolation::Perspective)
}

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

/// A closed ball of radius 1: an octahedron whose faces are divided, and pushed out.
pub fn ball() -> (Vec<Vertex>, Vec<u32>) {
    let equator: [Vec3; 4] = [Vec3::X, Vec3::Y, -Vec3::X, -Vec3::Y];
    let pair = |i: usize| [[equator[i], equator[(i + 1) % 4], Vec3::Z], [equator[(i + 1) % 4], equator[i], -Vec3::Z]];
    let mut faces: Vec<[Vec3; 3]> = (0..4).flat_map(pair).collect();
    for _ in 0..4 {
        let quarters = |&[a, b, c]: &[Vec3; 3]| {
            let [ab, bc, ca] = [a + b, b + c, c + a].map(Vec3::normalize);
            [[a, ab, ca], [ab, b, bc], [ca, bc, c], [ab, bc, ca]]
        };
        faces = faces.iter().flat_map(quarters).collect();
    }
    (faces.as_flattened().iter().map(|point| [point.to_array(); 2]).collect(), (0..3 * faces.len() as u32).collect())
}

pub fn camera(eye: Vec3, target: Vec3, aspect: f32) -> Mat4 {
    directx::perspective(0.7, aspect, 0.5, 50.0) * view::look_at_mat4(eye, target, Vec3::Y)
}

/// WGSL that declares a matrix, for the examples whose camera stands still.
pub fn constant(name: &str, matrix: Mat4) -> String {
    format!("const {name} = mat4x4f({});\n", matrix.to_cols_array().map(|c| format!("{c:?}")).join(", "))
}

/// A pipeline with a z-buffer and alpha blending, from WGSL that has one entry point for each stage.
pub fn pipeline(
    device: &wgpu::Device,
    source: &str,
    buffers: &[wgpu::VertexBufferLayout],
    topology: wgpu::PrimitiveTopology,
    format: wgpu::TextureFormat,
) -> wgpu::RenderPipeline {
    pipeline_with_depth(device, source, buffers, topology, [format, Gpu::DEPTH_FORMAT])
}

pub fn pipeline_with_depth(
    device: &wgpu::Device,
    source: &str,
    buffers: &[wgpu::VertexBufferLayout],
    topology: wgpu::PrimitiveTopology,
    [format, depth_format]: [wgpu::TextureFormat; 2],
) -> wgpu::RenderPipeline {
    let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: None,
        source: wgpu::ShaderSource::Wgsl(source.into()),
    });
    let target = wgpu::ColorTargetState { blend: Some(wgpu::BlendState::ALPHA_BLENDING), ..format.into() };
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: None,
        vertex: wgpu::VertexState {
            module: &module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &buffers.iter().cloned().map(Some).collect::<Vec<_>>(),
        },
        primitive: wgpu::PrimitiveState { topology, ..Default::default() },
        depth_stencil: Some(wgpu::DepthStencilState {
            format: depth_format,
            depth_write_enabled: Some(true),
            depth_compare: Some(wgpu::CompareFunction::LessEqual),
            stencil: Default::default(),
            bias: Default::default(),
        }),
        multisample: Default::default(),
        fragment: Some(wgpu::FragmentState {
            module: &module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(target)],
        }),
        multiview_mask: None,
        cache: None,
    })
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
