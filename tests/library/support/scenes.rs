//! Seeded scenes, and an ordinary pipeline that draws them.

use super::random::between;
use super::render_pipeline::{RenderSetup, depth_test};
use super::solids::Shape;
use fastrand::Rng;
use glam::{Mat4, Quat, Vec3};
use wgpu_clip::harness::{Gpu, Picture};
use wgpu_clip::*;

pub type Matrix = [[f32; 4]; 4];

pub fn at(x: f32, y: f32, z: f32) -> Matrix {
    Mat4::from_translation(Vec3::new(x, y, z)).to_cols_array_2d()
}

/// Turned, moved and unevenly scaled. A third are mirrored.
pub fn placement(random: &mut Rng) -> Matrix {
    let mut vector = |low: f32, high: f32| Vec3::from([(); 3].map(|()| between(random, low, high)));
    let (scale, turn, place) = (vector(0.2, 0.7), Quat::from_scaled_axis(vector(-2.0, 2.0)), vector(-1.5, 1.5));
    let mirror = Vec3::new(if random.u8(..3) == 0 { -1.0 } else { 1.0 }, 1.0, 1.0);
    Mat4::from_scale_rotation_translation(scale * mirror, turn, place).to_cols_array_2d()
}

/// Closed solids. One has more than a node of triangles, and one has none.
pub fn solids() -> Vec<Shape> {
    vec![
        Shape::torus(0.4, 25),
        Shape::octahedron(),
        Shape::default(),
        Shape::cuboid([-1.0; 3], [0.5; 3]),
        Shape::torus(0.3, 7),
    ]
}

/// Some instances are hidden, exempt or removed.
pub fn scattered(meshes: &[Mesh], instance_count: u32, seed: u64) -> Scene {
    let (mut scene, mut random) = (Scene::new(), Rng::with_seed(seed));
    let numbers: Vec<u32> = meshes.iter().map(|mesh| scene.add_mesh(mesh)).collect();
    for _ in 0..instance_count {
        scene.add_instance(numbers[random.usize(..numbers.len())], placement(&mut random)).unwrap();
    }
    for number in 0..instance_count {
        match random.u8(..12) {
            0 => scene.set_hidden(number, true).unwrap(),
            1 => scene.set_exempt(number, true).unwrap(),
            2 => scene.remove_instance(number).unwrap(),
            _ => {}
        }
    }
    scene
}

pub fn of_solids(instance_count: u32, seed: u64) -> Scene {
    scattered(&solids().iter().map(Shape::mesh).collect::<Vec<_>>(), instance_count, seed)
}

pub fn to_world(matrix: Matrix, [x, y, z]: [f32; 3]) -> [f32; 3] {
    Mat4::from_cols_array_2d(&matrix).transform_point3(Vec3::new(x, y, z)).into()
}

pub fn color_of(instance: u32) -> [f32; 4] {
    [instance % 4, instance / 4 % 4, instance / 16 % 4, 3].map(|step| (1 + step) as f32 / 4.0)
}

const SHADER: &str = "
@group(0) @binding(0) var<storage, read> matrices: array<mat4x4f>;
struct Varyings { @builtin(position) clip: vec4f, @location(0) color: vec4f }
fn place(position: vec3f, instance: u32) -> Varyings {
    let steps = vec4u(instance % 4, instance / 4 % 4, instance / 16 % 4, 3);
    return Varyings(CAMERA * matrices[instance] * vec4f(position, 1), vec4f(steps + 1) / 4);
}
@vertex fn surface(@location(0) position: vec3f, @location(1) cut: u32, @location(2) whole: u32) -> Varyings {
    return place(position, cut + whole);
}
@vertex fn outline(@location(0) position: vec4f, @location(3) instance: u32) -> Varyings {
    return place(position.xyz, instance);
}
@fragment fn color(in: Varyings) -> @location(0) vec4f { return in.color; }";

pub fn view() -> Matrix {
    super::camera([2.5, 1.5, 2.5], [0.0; 3])
}

/// Draws front faces or outlines of bare positions, each instance in [`color_of`].
pub struct Painter(wgpu::RenderPipeline, bool);

impl Painter {
    pub fn new(gpu: &Gpu, kept: &SceneBuffer, draws_outline: bool) -> Self {
        let camera =
            format!("mat4x4f({})", view().as_flattened().iter().map(|c| format!("{c:?},")).collect::<String>());
        let (entry, topology, buffers) = match draws_outline {
            true => ("outline", wgpu::PrimitiveTopology::LineList, vec![Some(SceneBuffer::OUTLINE_LAYOUT)]),
            false => ("surface", wgpu::PrimitiveTopology::TriangleList, kept.buffer_layouts().map(Some).to_vec()),
        };
        Self(pipeline(gpu, &SHADER.replace("CAMERA", &camera), entry, &buffers, topology), draws_outline)
    }

    pub fn draw(&self, gpu: &Gpu, kept: &SceneBuffer) -> Picture {
        let entries = [wgpu::BindGroupEntry { binding: 0, resource: kept.matrix_buffer().as_entire_binding() }];
        let layout = self.0.get_bind_group_layout(0);
        let group = gpu.device().create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &layout,
            entries: &entries,
        });
        let picture = gpu.render_with([200, 200], |pass| {
            pass.set_pipeline(&self.0);
            pass.set_bind_group(0, &group, &[]);
            if self.1 { kept.draw_outline(pass) } else { kept.draw(pass) }
        });
        picture.unwrap()
    }
}

/// A pipeline for `Gpu::render_with` that draws front faces.
pub fn pipeline(
    gpu: &Gpu,
    source: &str,
    entry: &str,
    buffers: &[Option<wgpu::VertexBufferLayout>],
    topology: wgpu::PrimitiveTopology,
) -> wgpu::RenderPipeline {
    let source = wgpu::ShaderSource::Wgsl(source.into());
    let module = gpu.device().create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
    let setup = RenderSetup {
        vertex_entry: Some(entry),
        buffers,
        topology,
        cull_mode: Some(wgpu::Face::Back),
        depth_stencil: Some(depth_test(Gpu::DEPTH_FORMAT, Some(wgpu::CompareFunction::LessEqual))),
        targets: &[Some(Gpu::COLOR_FORMAT.into())],
        ..RenderSetup::new("test", &module)
    };
    setup.create(gpu.device())
}
