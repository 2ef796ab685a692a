//! The `demo` command: it clips the built-in [`hall`], checks the result, and draws it.

mod hall;

use crate::cut::backend::Backend;
use crate::cut::region::Region;
use crate::cut::{Settings, backend};
use crate::formats::pending_file::PendingFile;
use crate::model::kept::Kept;
use crate::model::scene_graph::Model;
use crate::support::console::{describe_stats, say};
use crate::support::result::CliResult;
use crate::{cut, preview};
use glam::DVec3;
use std::path::Path;
use std::time::Instant;
use wgpu_clip::harness::Gpu;
use wgpu_clip::{AppendBuffer, Batch, Clipper, Format, Interpolation, Mesh, Options, VertexLayout, Volume, wgpu};

const TIMED_FRAMES: usize = 9;

/// A position and a colour.
type Vertex = [[f32; 3]; 2];

pub fn run(png: &Path) -> CliResult<()> {
    let gpu = Gpu::new()?;
    let mut file = PendingFile::new(png)?;
    say(format!("adapter    {}", gpu.name()))?;
    let model: Model = hall::build();
    let region = Region { camera: Some(hall::CAMERA), ..Region::default() };
    clip_and_check(&gpu, &model, &region.volume(DVec3::ZERO))?;

    let (kept, findings) =
        cut::cut(&model, &region, &Backend::Cpu, Settings { finds_outline: true, ..Settings::default() })?;
    let picture = preview::draw(&gpu, &kept, &findings.lines(), &region)?;
    file.fill(|out| picture.write_png(out))?;
    file.commit()?;
    say(format!("picture    {}\nverdict    passed", png.display()))
}

/// Clips as an app does in each frame, and compares the result with the reference and with the driver's own clipping.
fn clip_and_check(gpu: &Gpu, model: &Model, volume: &Volume) -> CliResult<()> {
    let (vertices, indices) = vertices_and_indices(model);
    let mesh: Mesh = Mesh::new(&vertices).with_indices(&indices);
    let layout = VertexLayout::xyz(24, 0).with_attribute(12, Format::Float32x3, Interpolation::Perspective);
    let vertex_buffer = gpu.buffer(&vertices)?;
    let index_buffer = gpu.buffer(&indices)?;
    let batch = Batch::new(&vertex_buffer, vertices.len() as u32).with_indices(
        &index_buffer,
        wgpu::IndexFormat::Uint32,
        indices.len() as u32,
    );
    let clipper =
        Clipper::with_options(gpu.device(), &layout, Options::new().with_source_ids(true).with_outlines(true))?;
    let mut kept: AppendBuffer = clipper.append_buffer(indices.len() as u32)?;

    // The median leaves out the first frame, which compiles the shaders.
    let mut times: Vec<f64> = Vec::new();
    for _ in 0..TIMED_FRAMES {
        let start = Instant::now();
        gpu.run(|encoder| clipper.record(encoder, &batch, &backend::with_planted_fault(volume), &mut kept))?;
        times.push(start.elapsed().as_secs_f64() * 1e3);
    }
    times.sort_by(f64::total_cmp);
    let clipped = gpu.read(|encoder| kept.read(encoder))?.remove(0);
    say(format!("triangles  {}", describe_stats(clipped.stats())))?;
    say(format!("time       {:.2} ms for one clip, the median of {TIMED_FRAMES}", times[TIMED_FRAMES / 2]))?;

    let geometry = wgpu_clip::check(&layout, &mesh, volume, &clipped)?;
    let pictures = gpu.compare([448, 320], &layout, &mesh, volume, &kept)?;
    let [own, pulled_back] = pictures.differences().map(|difference| difference.covered_count());
    say(format!("geometry   {geometry}"))?;
    say(format!("pixels     {own} differ from the driver's own clipping, and {pulled_back} in a pulled-back view"))?;
    if !geometry.passed() || !pictures.passed() {
        say("verdict    FAILED")?;
        return Err("the result differs from the reference".into());
    }
    Ok(())
}

fn vertices_and_indices(model: &Model) -> (Vec<Vertex>, Vec<u32>) {
    let mut vertices: Vec<Vertex> = Vec::new();
    let mut indices: Vec<u32> = Vec::new();
    for placed in Kept::whole(model).placed() {
        indices.extend(placed.triangles().flatten().map(|vertex| (vertices.len() + vertex) as u32));
        for (vertex, position) in placed.positions().enumerate() {
            let [red, green, blue, _] = placed.color(vertex).unwrap_or_default();
            vertices.push([position.as_vec3().into(), [red, green, blue]]);
        }
    }
    (vertices, indices)
}
