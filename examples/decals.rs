//! Decals: a prepared mesh is clipped to many projectors' boxes in one recording.

mod support;

use glam::Vec3;
use glam::camera::rh::{proj::directx, view};
use support::Outcome;
use wgpu_clip::harness::{Gpu, Picture};
use wgpu_clip::{Batch, Clipper, Cull, Grouping, Mesh, Options, Space, Stats, Volume};

/// A box that looks at the top of the ring, and reaches right through it.
fn projector(i: u8) -> Volume {
    let angle = f32::from(i) * std::f32::consts::TAU / 7.0;
    let (target, half) = (Vec3::new(angle.cos(), 0.0, angle.sin()), 0.2 + 0.03 * f32::from(i % 3));
    let look = view::look_at_mat4(target + Vec3::new(0.2, 0.8, 0.3), target, Vec3::X);
    Volume::from_matrix((directx::orthographic(-half, half, -half, half, 0.0, 1.5) * look).to_cols_array_2d())
}

fn draw() -> Outcome<(Picture, Vec<Stats>)> {
    let (gpu, (vertices, indices)) = (Gpu::new()?, support::ring(0.4));
    let projectors: Vec<Volume> = (0..7).map(projector).collect();

    // Clip space adds the position in the projector to each vertex. Culling drops the far side of the ring.
    let options = Options::new().with_space(Space::Clip).with_cull(Cull::Back);
    let clipper = Clipper::with_options(gpu.device(), &support::layout(), options)?;
    let mesh = clipper.prepare(gpu.queue(), &Mesh::new(&vertices).with_indices(&indices), Grouping::ByLocation)?;
    let mut decals = clipper.append_buffer_with_ranges(2000, projectors.len() as u32)?;
    let stats = gpu.read(|encoder| {
        clipper.record(encoder, &Batch::from(&mesh), &projectors, &mut decals)?;
        decals.read_stats(encoder)
    })?;

    let camera = support::camera(Vec3::new(1.2, 2.9, 2.5), Vec3::new(0.0, -0.2, 0.0), 1.6);
    let attributes = wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x3, 2 => Float32x4];
    let buffer_layout = wgpu::VertexBufferLayout {
        array_stride: decals.layout().stride_bytes().into(),
        attributes: &attributes,
        ..support::VERTEX_BUFFER
    };
    let source = support::constant("camera", camera) + include_str!("decals.wgsl");
    let on_top = support::pipeline(
        gpu.device(),
        &source,
        &[buffer_layout],
        wgpu::PrimitiveTopology::TriangleList,
        Gpu::COLOR_FORMAT,
    );
    let (lit, vertex_buffer, index_buffer) =
        (support::lit_pipeline(&gpu, camera), gpu.buffer(&vertices)?, gpu.buffer(&indices)?);
    let picture = gpu.render_with(support::SIZE, |pass| {
        pass.set_pipeline(&lit);
        pass.set_vertex_buffer(0, vertex_buffer.slice(..));
        pass.set_index_buffer(index_buffer.slice(..), wgpu::IndexFormat::Uint32);
        pass.draw_indexed(0..indices.len() as u32, 0, 0..1);
        pass.set_pipeline(&on_top);
        decals.draw(pass);
    })?;
    Ok((picture, stats))
}

fn main() -> Outcome<()> {
    let (picture, stats) = draw()?;
    println!("triangles in each decal: {:?}", stats.iter().map(|stats| stats.needed).collect::<Vec<u32>>());
    support::save(&picture, "decals.png")
}

#[test]
fn each_decal_is_cut_culled_and_drawn() {
    let (picture, stats) = draw().unwrap();
    assert!(stats.iter().all(|stats| stats.clipped > 50 && stats.culled > 200 && !stats.overflowed), "{stats:?}");
    assert!(picture.pixels().iter().filter(|pixel| pixel[0] / 3 > pixel[2]).count() > 5000);
}
