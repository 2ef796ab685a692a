//! `cargo bench --bench drawing -- MESH`: times a drawing of a mesh file, and of ten copies of it.

use glam::Vec3;
use std::time::Instant;
use wgpu_clip::drawing::{self, Camera, Figure, Settings, Tracer};
use wgpu_clip::harness::Gpu;
use wgpu_clip::{Mesh, VertexLayout};

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

const DIRECTION: [f32; 3] = [-0.5377, -0.4131, -0.7349];
const ROUND_COUNT: usize = 7;

/// The corners of each triangle. The command line reads the file.
fn corners_in(path: &str) -> Outcome<Vec<[f32; 3]>> {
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

/// In five rows of two, which hide each other in part.
fn ten_copies(corners: &[[f32; 3]]) -> Vec<[f32; 3]> {
    let (least, most) = corners.iter().fold((Vec3::MAX, Vec3::MIN), |(a, b), &p| (a.min(p.into()), b.max(p.into())));
    let shift = |copy: u8| 1.1 * (most - least) * Vec3::new((copy % 2).into(), 0.0, (copy / 2).into());
    (0..10).flat_map(|copy| corners.iter().map(move |&corner| (Vec3::from(corner) + shift(copy)).into())).collect()
}

fn median_milliseconds<T>(round_count: usize, mut work: impl FnMut() -> wgpu_clip::Result<T>) -> Outcome<f64> {
    let mut times: Vec<f64> = Vec::new();
    for _ in 0..round_count {
        let start = Instant::now();
        work()?;
        times.push(start.elapsed().as_secs_f64() * 1e3);
    }
    times.sort_by(f64::total_cmp);
    Ok(times[round_count / 2])
}

fn main() -> Outcome<()> {
    let path: String = std::env::args().skip(1).find(|word| !word.starts_with("--")).ok_or("give a mesh file")?;
    let gpu = Gpu::new()?;
    let tracer = Tracer::new(gpu.device())?;
    let camera = Camera::orthographic(DIRECTION, [0.0, 1.0, 0.0]);
    let one: Vec<[f32; 3]> = corners_in(&path)?;
    println!("{path} on {}, in milliseconds", gpu.name());
    for corners in [&one, &ten_copies(&one)] {
        let make = || {
            Figure::from_mesh(
                &VertexLayout::xyz(12, 0),
                &Mesh::new(corners),
                &Settings::new().with_crease_degrees(50.0),
            )
        };
        let figure: Figure = make()?;
        let segments = tracer.trace_blocking(gpu.queue(), &figure, &camera)?;
        let mut output = tracer.segment_buffer(gpu.queue(), &figure, segments.len() as u32)?;

        let whole: f64 = median_milliseconds(ROUND_COUNT, || tracer.trace_blocking(gpu.queue(), &make()?, &camera))?;
        let making: f64 = median_milliseconds(ROUND_COUNT, make)?;
        let frame: f64 =
            median_milliseconds(ROUND_COUNT, || gpu.run(|encoder| tracer.record(encoder, &camera, &mut output)))?;
        let faces: f64 = median_milliseconds(3, || drawing::faces(&figure, &camera, |_| {}))?;
        let ink: f64 = median_milliseconds(3, || drawing::ink(&figure, &camera, &segments))?;
        println!(
            "{} triangles: mesh to segments {whole:.0}, of which figure {making:.0} and one recording {frame:.0}; \
             faces {faces:.0}; ink {ink:.0}",
            corners.len() / 3
        );
    }
    Ok(())
}
