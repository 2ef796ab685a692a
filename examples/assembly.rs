//! Cuts a ball bearing, made of 23 instances of seven meshes, and draws it in colour with an ordinary pipeline.
//! The scene is in `support/bearing.rs`.

mod support;

use glam::{Mat4, Vec3};
use support::Outcome;
use support::bearing;
use support::plain::render_pipeline::{RenderSetup, depth_test};
use wgpu_clip::harness::{Gpu, Picture};
use wgpu_clip::{Clipper, SceneBuffer, ScenePipeline, Volume};

fn draw(volume: &Volume) -> Outcome<Picture> {
    let gpu = Gpu::new()?;
    let (scene, colors) = bearing::scene()?;

    let clipper = Clipper::new(gpu.device(), &support::layout())?;
    let mut kept = clipper.scene_buffer(&scene, 80_000)?;
    gpu.run(|encoder| clipper.record_scene(encoder, &scene, volume, &mut kept))?;

    let camera: Mat4 = support::camera(Vec3::new(1.1, 2.9, 3.5), Vec3::new(0.0, -0.65, 0.0), 1.6);
    let entries = [0, 1].map(|binding| wgpu::BindGroupLayoutEntry {
        binding,
        visibility: wgpu::ShaderStages::VERTEX,
        ty: wgpu::BindingType::Buffer {
            ty: wgpu::BufferBindingType::Storage { read_only: true },
            has_dynamic_offset: false,
            min_binding_size: None,
        },
        count: None,
    });
    let layout =
        gpu.device().create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries });
    let colors: wgpu::Buffer = gpu.buffer(&colors)?;
    let entries = [(0, kept.matrix_buffer()), (1, &colors)]
        .map(|(binding, buffer)| wgpu::BindGroupEntry { binding, resource: buffer.as_entire_binding() });
    let bindings =
        gpu.device().create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout: &layout, entries: &entries });
    let pipeline: ScenePipeline = pipeline_for(&kept, gpu.device(), &layout, camera);
    Ok(gpu.render_with(support::SIZE, |pass| {
        pass.set_bind_group(0, &bindings, &[]);
        kept.draw_with(pass, &pipeline);
    })?)
}

fn pipeline_for(
    kept: &SceneBuffer,
    device: &wgpu::Device,
    group: &wgpu::BindGroupLayout,
    camera: Mat4,
) -> ScenePipeline {
    let source: String =
        support::constant("camera", camera) + include_str!("assembly.wgsl") + include_str!("support/parts.wgsl");
    let source = wgpu::ShaderSource::Wgsl(source.into());
    let module = device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
    let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
        bind_group_layouts: &[Some(group)],
        ..Default::default()
    });
    kept.pipeline(|buffers| {
        let setup = RenderSetup {
            layout: Some(&layout),
            buffers,
            depth_stencil: Some(depth_test(Gpu::DEPTH_FORMAT, Some(wgpu::CompareFunction::LessEqual))),
            targets: &[Some(Gpu::COLOR_FORMAT.into())],
            ..RenderSetup::new("assembly", &module)
        };
        setup.create(device)
    })
}

fn slope() -> Volume {
    Volume::everything().with_plane([0.0, -1.0, -0.25, 0.3])
}

fn main() -> Outcome<()> {
    support::save(&draw(&slope())?, "assembly.png")
}

#[test]
fn each_part_has_its_colour_and_shows_its_inside_only_where_it_is_cut() {
    let is_inside = |pixel: &&[u8; 4]| pixel[3] > 0 && pixel[0] == pixel[1] && pixel[1] == pixel[2];
    let [cut, whole] = [slope(), Volume::everything()].map(|volume| draw(&volume).unwrap());
    assert!(
        cut.pixels().iter().filter(is_inside).count() > 5000 && whole.pixels().iter().filter(is_inside).count() < 20
    );
    for channel in 0..3 {
        let is_brightest = |pixel: &&[u8; 4]| (0..3).all(|other| other == channel || pixel[other] < pixel[channel]);
        assert!(cut.pixels().iter().filter(is_brightest).count() > 5000, "channel {channel}");
    }
}
