//! Thick lines that pass through the near plane, clipped in the vertex shader by `wgpu_clip::WGSL`.

mod support;

use glam::Vec3;
use support::Outcome;
use wgpu_clip::harness::{Gpu, Picture};

fn draw() -> Outcome<Picture> {
    let gpu = Gpu::new()?;
    let rails = (-4..=4).flat_map(|i| [-1.0, 1.5].map(|y| [[i as f32, y, 10.0], [i as f32, y, -14.0]]));
    let lines: Vec<[[f32; 3]; 2]> = rails.collect();
    let camera = support::camera(Vec3::new(0.3, 0.0, 0.0), Vec3::new(0.0, 0.0, -5.0), 1.6);

    let source = [wgpu_clip::WGSL, &support::constant("camera", camera), include_str!("thick_lines.wgsl")].concat();
    let instances = wgpu::VertexBufferLayout { step_mode: wgpu::VertexStepMode::Instance, ..support::VERTEX_BUFFER };
    let pipeline = support::pipeline(
        gpu.device(),
        &source,
        &[instances],
        wgpu::PrimitiveTopology::TriangleStrip,
        Gpu::COLOR_FORMAT,
    );
    let buffer = gpu.buffer(&lines)?;
    Ok(gpu.render_with(support::SIZE, |pass| {
        pass.set_pipeline(&pipeline);
        pass.set_vertex_buffer(0, buffer.slice(..));
        pass.draw(0..4, 0..lines.len() as u32);
    })?)
}

fn main() -> Outcome<()> {
    support::save(&draw()?, "thick_lines.png")
}

#[test]
fn a_line_that_starts_behind_the_eye_keeps_its_width() {
    let picture = draw().unwrap();
    for y in [300, 350, 399] {
        let row: Vec<bool> = (200..330).map(|x| picture.pixel(x, y)[3] > 0).collect();
        let last_run = row.chunk_by(|a, b| a == b).rfind(|run| run[0]).unwrap();
        assert!((6..=7).contains(&last_run.len()), "{} pixels at y = {y}", last_run.len());
    }
}
