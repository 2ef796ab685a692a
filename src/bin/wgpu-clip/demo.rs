//! The `demo` command.

use crate::demo_scene::{self, CAMERA};
use crate::model::{Model, TRIANGLES, Vertex};
use crate::preview::{self, Preview};
use crate::write::Draft;
use crate::{Outcome, backend, report, say};
use std::path::Path;
use std::time::Instant;
use wgpu_clip::harness::Gpu;
use wgpu_clip::{Batch, Clipper, Options, Volume, wgpu};

const TIMED_FRAMES: usize = 9;

pub fn run(png: &Path) -> Outcome<()> {
    let (gpu, scene, layout) = (Gpu::new()?, demo_scene::build(), Vertex::layout());
    let mut file = Draft::new(png)?;
    say(format!("adapter    {}", gpu.name()))?;
    let (vertices, indices) = (gpu.buffer(&scene.vertices)?, gpu.buffer(&scene.indices[TRIANGLES])?);
    let batch = Batch::new(&vertices, scene.vertices.len() as u32).with_indices(
        &indices,
        wgpu::IndexFormat::Uint32,
        scene.indices[TRIANGLES].len() as u32,
    );
    let volume = Volume::from_matrix(CAMERA.matrix().to_cols_array_2d());
    let clipper =
        Clipper::with_options(gpu.device(), &layout, Options::new().with_source_ids(true).with_outlines(true))?;
    let mut kept = clipper.append_buffer(2 * scene.count(TRIANGLES) as u32)?;

    // The median leaves out the first frame, which compiles the shaders.
    let mut times: Vec<f64> = Vec::new();
    for _ in 0..TIMED_FRAMES {
        let start = Instant::now();
        gpu.run(|encoder| clipper.record(encoder, &batch, &backend::with_planted_fault(&volume), &mut kept))?;
        times.push(start.elapsed().as_secs_f64() * 1e3);
    }
    times.sort_by(f64::total_cmp);
    let clipped = gpu.read(|encoder| kept.read(encoder))?.remove(0);
    say(format!("triangles  {}", report::counts(clipped.stats())))?;
    say(format!("time       {:.2} ms for one clip, the median of {TIMED_FRAMES}", times[TIMED_FRAMES / 2]))?;

    let geometry = wgpu_clip::check(&layout, &scene.mesh(TRIANGLES), &volume, &clipped)?;
    let pictures = gpu.compare([448, 320], &layout, &scene.mesh(TRIANGLES), &volume, &kept)?;
    let [own, pulled_back] = pictures.differences().map(|difference| difference.covered_count());
    say(format!("geometry   {geometry}"))?;
    say(format!("pixels     {own} differ from the driver's own clipping, and {pulled_back} in a pulled-back view"))?;
    if !geometry.passed() || !pictures.passed() {
        say("verdict    FAILED")?;
        return Err("the result differs from the reference".into());
    }

    let mut model = Model { has: scene.has, ..Model::default() };
    model.extend(TRIANGLES, clipped.vertex_bytes(), clipped.indices());
    let kinds = preview::kinds(clipped.primitives().map(|triangle| triangle.source()), clipped.outline());
    let picture = Preview {
        original: &scene,
        kept: &model,
        kinds: &kinds,
        outline: &preview::segments(clipped.outline()),
        camera: Some(CAMERA),
        volume: &volume,
        is_inverted: false,
    }
    .draw(&gpu)?;
    file.fill(|out| picture.write_png(out))?;
    file.commit()?;
    say(format!("picture    {}\nverdict    passed", png.display()))
}
