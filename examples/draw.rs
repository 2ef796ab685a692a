//! Clips a mesh to a box, and draws what is left with an ordinary pipeline.

mod support;

use glam::Vec3;
use support::Outcome;
use wgpu_clip::harness::{Gpu, Picture};
use wgpu_clip::{Batch, Clipper, Volume};

fn draw(volume: &Volume) -> Outcome<Picture> {
    let (gpu, (vertices, indices)) = (Gpu::new()?, support::ring(0.4));
    let (vertex_buffer, index_buffer) = (gpu.buffer(&vertices)?, gpu.buffer(&indices)?);
    let batch = Batch::new(&vertex_buffer, vertices.len() as u32).with_indices(
        &index_buffer,
        wgpu::IndexFormat::Uint32,
        indices.len() as u32,
    );

    let clipper = Clipper::new(gpu.device(), &support::layout())?;
    let mut kept = clipper.append_buffer(40_000)?;
    gpu.run(|encoder| clipper.record(encoder, &batch, volume, &mut kept))?;

    let pipeline = support::lit_pipeline(&gpu, support::camera(Vec3::new(2.2, 2.2, 2.6), Vec3::ZERO, 1.6));
    Ok(gpu.render_with(support::SIZE, |pass| {
        pass.set_pipeline(&pipeline);
        kept.draw(pass);
    })?)
}

fn cuboid() -> Volume {
    Volume::from_box([-2.0; 3], [2.0, 0.25, 0.5])
}

fn main() -> Outcome<()> {
    support::save(&draw(&cuboid())?, "draw.png")
}

#[test]
fn the_inside_shows_only_where_the_box_opens_the_ring() {
    let inside = |volume: Volume| draw(&volume).unwrap().pixels().iter().filter(|pixel| pixel[0] > pixel[2]).count();
    assert!(inside(cuboid()) > 10_000 && inside(Volume::everything()) < 20);
}
