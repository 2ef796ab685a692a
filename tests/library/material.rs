//! An engine's own material, which cuts its surfaces with the exported function and leaves the caps to us.

use crate::support::cap_pictures::*;
use crate::support::caps::{half, triangles};
use crate::support::live::*;
use crate::support::render_pipeline::{RenderSetup, depth_test};
use crate::support::solids::Shape;
use crate::support::*;
use glam::camera::rh::{proj::directx, view};
use glam::{Mat4, Quat, Vec3};
use wgpu::{CompareFunction, LoadOp, TextureFormat};
use wgpu_clip::*;

/// Surfaces are red, and caps are green.
const SHADER: &str = "
@group(0) @binding(0) var<storage> wgpu_clip_region: WgpuClipRegion;
@group(0) @binding(1) var<uniform> camera: mat4x4f;
struct Varyings { @builtin(position) pixel: vec4f, @location(0) world: vec3f }
struct Shaded { @location(0) color: vec4f, @builtin(sample_mask) mask: u32 }
@vertex fn place(@location(0) world: vec3f) -> Varyings { return Varyings(camera * vec4f(world, 1), world); }
@fragment fn shade(in: Varyings) -> Shaded { return Shaded(vec4f(1, 0, 0, 1), wgpu_clip_sample_mask(in.world, in.pixel, 4)); }";

struct Engine {
    pipeline: wgpu::RenderPipeline,
    caps: CapRenderer,
}

impl Engine {
    fn new() -> Self {
        let source = wgpu::ShaderSource::Wgsl([MATERIAL_WGSL, SHADER].concat().into());
        let module = GPU.device().create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
        let attributes = &wgpu::vertex_attr_array![0 => Float32x3];
        let setup = RenderSetup {
            buffers: &[Some(wgpu::VertexBufferLayout { array_stride: 12, step_mode: Default::default(), attributes })],
            cull_mode: Some(wgpu::Face::Back),
            depth_stencil: Some(depth_test(TextureFormat::Depth32Float, Some(CompareFunction::Less))),
            sample_count: 4,
            targets: &[Some(TextureFormat::Rgba8Unorm.into())],
            ..RenderSetup::new("engine", &module)
        };
        let pass = CapPass::new(TextureFormat::Depth32Float, CompareFunction::Less).with_sample_count(4);
        let caps = CapRenderer::new(GPU.device(), &pass.with_target(TextureFormat::Rgba8Unorm)).unwrap();
        Self { pipeline: setup.create(GPU.device()), caps }
    }

    fn draw(&mut self, shape: &Shape, volume: &Volume, camera: [[f32; 4]; 4]) -> Vec<[u8; 4]> {
        let corners: Vec<[f32; 3]> = shape.triangles().flatten().collect();
        let mut caps = LiveCaps::new(GPU.device()).unwrap();
        caps.set_styles(GPU.queue(), &[CapStyle::new([0.0, 1.0, 0.0, 1.0])]).unwrap();
        let for_sections = Options::new().with_live_caps(true).with_section_only(true);
        update(&mut caps, &record(&clipper(&world(), for_sections), &corners, volume, 5000));

        let filled = |contents: &[u8], usage: wgpu::BufferUsages| {
            let descriptor = wgpu::util::BufferInitDescriptor { label: None, contents, usage };
            wgpu::util::DeviceExt::create_buffer_init(GPU.device(), &descriptor)
        };
        let region = GPU.buffer(&volume.material_uniform().unwrap()).unwrap();
        let uniform = filled(bytemuck::bytes_of(&camera), wgpu::BufferUsages::UNIFORM);
        let vertices = filled(bytemuck::cast_slice(&corners), wgpu::BufferUsages::VERTEX);
        let entries = &[(0, &region), (1, &uniform)]
            .map(|(binding, buffer)| wgpu::BindGroupEntry { binding, resource: buffer.as_entire_binding() });
        let layout = &self.pipeline.get_bind_group_layout(0);
        let group = GPU.device().create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries });
        let [color, resolved] = [4, 1].map(|count| target(TextureFormat::Rgba8Unorm, count));
        let depth = target(TextureFormat::Depth32Float, 4);
        let draw = |encoder: &mut wgpu::CommandEncoder| {
            self.caps.set_camera(encoder, camera, [0.0, 0.0, SIDE as f32, SIDE as f32])?;
            let mut pass = begin(encoder, &[(&color, Some(&resolved))], &depth, LoadOp::Clear(1.0));
            pass.set_pipeline(&self.pipeline);
            pass.set_bind_group(0, &group, &[]);
            pass.set_vertex_buffer(0, vertices.slice(..));
            pass.draw(0..corners.len() as u32, 0..1);
            self.caps.draw(&mut pass, &caps)
        };
        GPU.run(draw).unwrap();
        bytemuck::cast_slice(&words_of(&resolved)).to_vec()
    }
}

/// The pixels whose 3 by 3 neighbourhood all passes a test.
fn amid(pixels: &[[u8; 4]], passes: impl Fn([u8; 4]) -> bool) -> Vec<usize> {
    let side = SIDE as usize;
    let all_pass = |&at: &usize| (0..9).all(|k| passes(pixels[at + k / 3 * side + k % 3 - side - 1]));
    (side + 1..pixels.len() - side - 1).filter(all_pass).collect()
}

#[test]
fn no_sample_leaks_between_the_surface_and_the_caps_of_planes_boxes_and_cutaways() {
    let ball =
        Shape::octahedron().subdivided().subdivided().mapped(|point| (1.6 * Vec3::from(point).normalize()).into());
    let eye = view::look_at_mat4(Vec3::new(1.5, 1.7, 2.6), Vec3::ZERO, Vec3::Y);
    let lenses = [directx::perspective(1.1, 1.0, 0.25, 9.0), directx::orthographic(-2.0, 2.0, -2.0, 2.0, 0.0, 9.0)];
    let cuboid = Volume::from_box([-1.1, -0.9, -1.3], [0.8, 1.2, 0.6]);
    let corner = Volume::from_box([0.1, -0.2, 0.3], [3.0; 3]);
    let mut engine = Engine::new();
    for volume in [half([0.1, 0.2, -1.0, 0.3]), cuboid, corner.inverted()] {
        let solid = section::cap(&world(), Options::new(), &ball.mesh(), &volume).unwrap();
        let solid = Shape::soup(triangles(&solid).into_iter().map(|corners| corners.map(|at| at.as_vec3().into())));
        for camera in lenses.map(|lens| (lens * eye).to_cols_array_2d()) {
            let [found, expected] =
                [engine.draw(&ball, &volume, camera), engine.draw(&solid, &Volume::everything(), camera)];
            let inner = amid(&expected, |pixel| pixel[3] == 255);
            let leaks: Vec<usize> = inner.iter().copied().filter(|&at| found[at][3] != 255).collect();
            assert!(inner.len() > 3000 && leaks.is_empty(), "{volume:?} leaks at {leaks:?} on {}", GPU.name());
            assert!(amid(&expected, |pixel| pixel[3] == 0).into_iter().all(|at| found[at][3] == 0), "{volume:?}");
            assert!(found.iter().filter(|pixel| pixel[1] == 255).count() > 1000, "{volume:?}");
        }
    }
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn a_face_in_a_plane_is_kept_whole_or_replaced_by_its_cap_and_never_speckled() {
    let mut engine = Engine::new();
    for angle in [0.0, 0.4, 1.1, 2.3] {
        let turn = Mat4::from_quat(Quat::from_axis_angle(Vec3::new(0.6, 0.0, 0.8), angle));
        let cube = Shape::cuboid([-1.0; 3], [1.0, 1.0, 0.3]).mapped(|at| turn.transform_point3(at.into()).into());
        let plane = |side: f32| {
            plane_through(turn.transform_point3(0.3 * Vec3::Z).into(), turn.transform_vector3(side * Vec3::Z).into())
        };
        let camera = (Mat4::from_cols_array_2d(&camera([0.3, 0.4, 3.0], [0.0; 3])) * turn.inverse()).to_cols_array_2d();
        let face = amid(&engine.draw(&cube, &Volume::everything(), camera), |pixel| pixel[3] == 255);
        for (volume, color) in [(half(plane(-1.0)), [255, 0, 0, 255]), (half(plane(1.0)).inverted(), [0, 255, 0, 255])]
        {
            let found = engine.draw(&cube, &volume, camera);
            let wrong_count = face.iter().filter(|&&at| found[at] != color).count();
            assert!(
                face.len() > 3000 && wrong_count == 0,
                "{wrong_count} pixels at an angle of {angle}, for {color:?}"
            );
        }
    }
}
