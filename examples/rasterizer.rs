//! Feeds a compute rasterizer: culled, clipped triangles in pixels, with depth and 1/w.

mod support;

use glam::{Mat4, Vec3};
use support::{Outcome, SIZE};
use wgpu_clip::harness::{Gpu, Picture};
use wgpu_clip::{AppendBuffer, Batch, Clipper, Cull, Options, Space, Volume};

const CAPACITY: u32 = 20_000;

fn camera() -> Mat4 {
    support::camera(Vec3::new(1.1, 0.95, 0.9), Vec3::new(0.0, 0.0, -0.4), 1.6)
}

fn clip(gpu: &Gpu, space: Space) -> Outcome<AppendBuffer> {
    let (vertices, indices) = support::ring(0.4);
    let (vertex_buffer, index_buffer) = (gpu.buffer(&vertices)?, gpu.buffer(&indices)?);
    let batch = Batch::new(&vertex_buffer, vertices.len() as u32).with_indices(
        &index_buffer,
        wgpu::IndexFormat::Uint32,
        indices.len() as u32,
    );

    let volume = Volume::from_matrix(camera().to_cols_array_2d())
        .with_viewport([0.0, 0.0, SIZE[0] as f32, SIZE[1] as f32], [0.0, 1.0]);
    let clipper = Clipper::with_options(
        gpu.device(),
        &support::layout(),
        Options::new().with_space(space).with_cull(Cull::Back),
    )?;
    let mut kept = clipper.append_buffer(CAPACITY)?;
    gpu.run(|encoder| clipper.record(encoder, &batch, &volume, &mut kept))?;
    Ok(kept)
}

fn rasterize(gpu: &Gpu) -> Outcome<Picture> {
    let (device, kept) = (gpu.device(), clip(gpu, Space::Viewport)?);
    let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: None,
        layout: None,
        module: &device.create_shader_module(wgpu::include_wgsl!("rasterizer.wgsl")),
        entry_point: None,
        compilation_options: Default::default(),
        cache: None,
    });
    let pixels = gpu.buffer(&vec![0_u32; (SIZE[0] * SIZE[1]) as usize])?;
    let buffers = [kept.vertex_buffer(), kept.index_buffer(), kept.indirect_buffer(), &pixels];
    let entries = [0, 1, 2, 3]
        .map(|binding| wgpu::BindGroupEntry { binding, resource: buffers[binding as usize].as_entire_binding() });
    let bindings = device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout: &pipeline.get_bind_group_layout(0),
        entries: &entries,
    });
    gpu.run(|encoder| {
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, &bindings, &[]);
        pass.dispatch_workgroups(CAPACITY.div_ceil(64), 1, 1);
        Ok(())
    })?;
    let words = gpu.read_buffer(&pixels)?;
    Ok(Picture::from_fn(SIZE, |x, y| match words[(y * SIZE[0] + x) as usize] {
        0 => [0; 4],
        word => [0.75, 0.8, 0.88, 255.0].map(|tint: f32| (tint * f32::from(word as u8)).round() as u8),
    }))
}

fn main() -> Outcome<()> {
    support::save(&rasterize(&Gpu::new()?)?, "rasterizer.png")
}

#[test]
fn it_draws_what_the_driver_draws() {
    let gpu = Gpu::new().unwrap();
    let (kept, pipeline) = (clip(&gpu, Space::Input).unwrap(), support::lit_pipeline(&gpu, camera()));
    let expected = gpu.render_with(SIZE, |pass| {
        pass.set_pipeline(&pipeline);
        kept.draw(pass);
    });
    let (picture, expected) = (rasterize(&gpu).unwrap(), expected.unwrap());
    assert!(picture.covered_count() > 100_000 && picture.difference(&expected, 1).covered_count() < 100);
}
