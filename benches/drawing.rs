//! `cargo bench --bench drawing -- MESH`: times a drawing of a mesh file and of ten copies of it, and one long edge
//! behind a fence.

#[path = "support/report.rs"]
mod report;

use glam::Vec3;
use report::{Report, Result};
use std::collections::HashMap;
use std::time::Instant;
use wgpu_clip::drawing::{self, Camera, Figure, Settings, Tracer};
use wgpu_clip::harness::Gpu;
use wgpu_clip::{Mesh, VertexLayout};

const DIRECTION: [f32; 3] = [-0.5377, -0.4131, -0.7349];
const ROUND_COUNT: usize = 7;
const PICKET_COUNT: u32 = 16_000;

/// The corners of each triangle. The command line reads the file.
fn corners_in(path: &str) -> Result<Vec<[f32; 3]>> {
    let folder = tempfile::tempdir()?;
    let stl = folder.path().join("mesh.stl");
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_wgpu-clip"));
    let converted = command.args(["clip", path, "--backend", "cpu", "-o"]).arg(&stl).output()?;
    if !converted.status.success() {
        return Err(String::from_utf8_lossy(&converted.stderr).into());
    }
    let corners = |facet: &[u8]| bytemuck::pod_read_unaligned::<[[f32; 3]; 3]>(&facet[12..48]);
    Ok(std::fs::read(stl)?[84..].chunks(50).flat_map(corners).collect())
}

/// Gives each position one vertex, as a modelling program holds a mesh.
fn indexed(corners: &[[f32; 3]]) -> (Vec<[f32; 3]>, Vec<u32>) {
    let mut positions: Vec<[f32; 3]> = Vec::new();
    let mut numbers: HashMap<[u32; 3], u32> = HashMap::new();
    let number_of = |&corner: &[f32; 3]| {
        *numbers.entry(corner.map(f32::to_bits)).or_insert_with(|| {
            positions.push(corner);
            positions.len() as u32 - 1
        })
    };
    let indices: Vec<u32> = corners.iter().map(number_of).collect();
    (positions, indices)
}

/// Copies a mesh into five rows of two, which hide each other in part.
fn ten_copies(corners: &[[f32; 3]]) -> Vec<[f32; 3]> {
    let (least, most) = corners.iter().fold((Vec3::MAX, Vec3::MIN), |(a, b), &p| (a.min(p.into()), b.max(p.into())));
    let shift = |copy: u8| 1.1 * (most - least) * Vec3::new((copy % 2).into(), 0.0, (copy / 2).into());
    (0..10).flat_map(|copy| corners.iter().map(move |&corner| (Vec3::from(corner) + shift(copy)).into())).collect()
}

fn median_milliseconds<T>(round_count: usize, mut work: impl FnMut() -> wgpu_clip::Result<T>) -> Result<f64> {
    let mut times: Vec<f64> = Vec::new();
    for _ in 0..round_count {
        let start = Instant::now();
        work()?;
        times.push(start.elapsed().as_secs_f64() * 1e3);
    }
    times.sort_by(f64::total_cmp);
    Ok(times[round_count / 2])
}

fn figure_of(mesh: &Mesh) -> wgpu_clip::Result<Figure> {
    Figure::from_mesh(&VertexLayout::xyz(12, 0), mesh, &Settings::new().with_crease_degrees(50.0))
}

fn time_mesh(gpu: &Gpu, tracer: &Tracer, corners: &[[f32; 3]], scene: &str, report: &mut Report) -> Result<()> {
    let camera = Camera::orthographic(DIRECTION, [0.0, 1.0, 0.0]);
    let (positions, indices) = indexed(corners);
    let mesh: Mesh = Mesh::new(&positions).with_indices(&indices);
    let figure: Figure = figure_of(&mesh)?;
    let segments = tracer.trace_blocking(gpu.queue(), &figure, &camera)?;
    let mut output = tracer.segment_buffer(gpu.queue(), &figure, segments.len() as u32)?;

    let to_ink = |mesh: &Mesh| {
        let figure: Figure = figure_of(mesh)?;
        drawing::ink(&figure, &camera, &tracer.trace_blocking(gpu.queue(), &figure, &camera)?)
    };
    let whole: f64 = median_milliseconds(ROUND_COUNT, || to_ink(&mesh))?;
    let unwelded: f64 = median_milliseconds(ROUND_COUNT, || to_ink(&Mesh::new(corners)))?;
    let making: f64 = median_milliseconds(ROUND_COUNT, || figure_of(&mesh))?;
    let frame: f64 =
        median_milliseconds(ROUND_COUNT, || gpu.run(|encoder| tracer.record(encoder, &camera, &mut output)))?;
    let ink: f64 = median_milliseconds(ROUND_COUNT, || drawing::ink(&figure, &camera, &segments))?;
    let faces: f64 = median_milliseconds(3, || drawing::faces(&figure, &camera, |_| {}))?;
    for (contender, median_ms) in [
        ("whole", whole),
        ("figure", making),
        ("recording", frame),
        ("ink", ink),
        ("unindexed", unwelded),
        ("faces", faces),
    ] {
        report.add(
            scene,
            contender,
            median_ms,
            [("count".to_owned(), (corners.len() / 3).into())].into_iter().collect(),
        );
    }
    Ok(())
}

fn time_fence(gpu: &Gpu, tracer: &Tracer, report: &mut Report) -> Result<()> {
    let camera = Camera::orthographic([0.0, 0.0, -1.0], [0.0, 1.0, 0.0]);
    let picket = |x: f32| [[x, -1.0, 1.0], [x + 0.5, -1.0, 1.0], [x + 0.25, 1.0, 1.0]];
    let pickets: Vec<[f32; 3]> = (0..PICKET_COUNT).flat_map(|x| picket(x as f32)).collect();
    let rail: [[f32; 3]; 3] = [[-1.0, 0.0, 0.0], [PICKET_COUNT as f32, 0.0, 0.0], [0.0, -9.0, 0.0]];
    let time = |corners: &[[f32; 3]]| {
        median_milliseconds(ROUND_COUNT, || {
            tracer.trace_blocking(gpu.queue(), &figure_of(&Mesh::new(corners))?, &camera)
        })
    };
    report.add("fence", "alone", time(&pickets)?, Default::default());
    report.add("fence", "with-rail", time(&[&pickets[..], &rail].concat())?, Default::default());
    Ok(())
}

fn main() -> Result<()> {
    let gpu = Gpu::new()?;
    let tracer = Tracer::new(gpu.device())?;
    let mut report = Report::new(&gpu.name())?;
    if let Some(path) = std::env::args().skip(1).find(|word| !word.starts_with("--")) {
        let corners: Vec<[f32; 3]> = corners_in(&path)?;
        time_mesh(&gpu, &tracer, &corners, "drawing", &mut report)?;
        time_mesh(&gpu, &tracer, &ten_copies(&corners), "drawing-10x", &mut report)?;
    }
    time_fence(&gpu, &tracer, &mut report)?;
    report.finish()
}
