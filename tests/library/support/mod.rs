//! One device for all tests, and short ways to clip on it.

pub mod cap_pictures;
pub mod caps;
pub mod drawings;
pub mod exact;
pub mod live;
pub mod model;
pub mod random;
#[path = "../../../src/gpu/device/render_pipeline.rs"]
pub mod render_pipeline;
pub mod scenes;
pub mod shared;
pub mod solids;

pub use shared::Shared;
use std::collections::HashMap;
use wgpu_clip::harness::{Gpu, Picture};
use wgpu_clip::*;

pub type Position = [f32; 4];
/// A position, a perspective attribute of four floats, a linear one of two, a colour and a flat integer.
pub type Rich = [f32; 12];

pub static GPU: Shared<Gpu> = Shared::new(new_gpu);
static FIRST: Shared<Clipper> = Shared::new(|| Clipper::new(GPU.device(), &bare()).unwrap());

pub fn new_gpu() -> Gpu {
    Gpu::new().unwrap_or_else(|error| panic!("{error}"))
}

pub fn bare() -> VertexLayout {
    VertexLayout::xyzw(16, 0)
}

pub fn world() -> VertexLayout {
    VertexLayout::xyz(12, 0)
}

pub fn rich() -> VertexLayout {
    with_rich_attributes(VertexLayout::xyzw(48, 0))
}

/// [`Rich`], with its w as undeclared bytes.
pub fn rich_world() -> VertexLayout {
    with_rich_attributes(VertexLayout::xyz(48, 0))
}

fn with_rich_attributes(layout: VertexLayout) -> VertexLayout {
    layout
        .with_attribute(16, Format::Float32x4, Interpolation::Perspective)
        .with_attribute(32, Format::Float32x2, Interpolation::Linear)
        .with_attribute(40, Format::Unorm8x4, Interpolation::Perspective)
        .with_attribute(44, Format::Uint32, Interpolation::Flat)
}

pub fn tagged() -> Options {
    Options::new().with_source_ids(true)
}

pub fn high() -> Options {
    tagged().with_precision(Precision::High)
}

pub fn clipper(layout: &VertexLayout, options: Options) -> Clipper {
    FIRST.reconfigured(layout, options).unwrap()
}

pub fn on_gpu(layout: &VertexLayout, options: Options, mesh: &Mesh, volume: &Volume) -> Clipped {
    let result = clipper(layout, options).clip_blocking(GPU.queue(), mesh, volume).unwrap();
    assert_eq!(result.stats().inconsistent, 0, "on {}", GPU.name());
    result
}

#[track_caller]
pub fn assert_says<T>(result: Result<T>, words: &str) {
    let message = result.err().expect("it should fail").to_string();
    assert!(message.contains(words), "{message:?} should mention {words:?}");
}

#[track_caller]
pub fn assert_checks(layout: &VertexLayout, mesh: &Mesh, volume: &Volume, result: &Clipped) {
    let report = check(layout, mesh, volume, result).unwrap();
    assert!(report.passed(), "on {}: {report}", GPU.name());
}

/// The GPU's result and the reference's, both of which have passed the checker.
#[track_caller]
pub fn both(layout: &VertexLayout, options: Options, mesh: &Mesh, volume: &Volume) -> [Clipped; 2] {
    let results = [on_gpu(layout, options, mesh, volume), reference::clip(layout, options, mesh, volume).unwrap()];
    for result in &results {
        assert_checks(layout, mesh, volume, result);
    }
    results
}

pub fn record<T: bytemuck::Pod>(
    clipper: &Clipper,
    vertices: &[T],
    volume: &Volume,
    capacity: impl Into<Capacity>,
) -> AppendBuffer {
    let (buffer, mut kept) = (GPU.buffer(vertices).unwrap(), clipper.append_buffer(capacity).unwrap());
    GPU.run(|encoder| clipper.record(encoder, &Batch::new(&buffer, vertices.len() as u32), volume, &mut kept)).unwrap();
    kept
}

pub fn read(kept: &AppendBuffer) -> Clipped {
    GPU.read(|encoder| kept.read(encoder)).unwrap().remove(0)
}

/// Each primitive as its source and the words of its corners.
pub fn bits(clipped: &Clipped) -> Vec<(Option<u32>, Vec<u32>)> {
    let (words, stride): (&[u32], _) =
        (bytemuck::cast_slice(clipped.vertex_bytes()), clipped.layout().stride_bytes() as usize / 4);
    let corners = clipped.indices().chunks((clipped.indices().len() / clipped.primitives().len().max(1)).max(1));
    let words_of =
        |corners: &[u32]| corners.iter().flat_map(|&i| &words[i as usize * stride..][..stride]).copied().collect();
    clipped.primitives().zip(corners).map(|(primitive, corners)| (primitive.source(), words_of(corners))).collect()
}

pub fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort();
    items
}

pub fn classes(stats: Stats) -> [u32; 7] {
    [stats.input, stats.accepted, stats.clipped, stats.rejected, stats.culled, stats.invalid, stats.needed]
}

pub fn corners(clipped: &Clipped) -> Vec<Vec<Position>> {
    clipped.primitives().map(|primitive| primitive.positions().collect()).collect()
}

pub fn sides(triangles: &[Vec<Position>]) -> impl Iterator<Item = [Position; 2]> {
    triangles.iter().flat_map(|t| [[t[0], t[1]], [t[1], t[2]], [t[2], t[0]]])
}

/// How many directed edges have no opposite with the same bits.
pub fn unmatched(edges: impl Iterator<Item = [Position; 2]>) -> usize {
    let mut balance = HashMap::new();
    for edge in edges {
        let [a, b] = edge.map(|p| p.map(|c| (c + 0.0).to_bits()));
        *balance.entry([a.min(b), a.max(b)]).or_insert(0_i32) += a.cmp(&b) as i32;
    }
    balance.values().map(|count| count.unsigned_abs() as usize).sum()
}

pub fn camera(eye: [f32; 3], target: [f32; 3]) -> [[f32; 4]; 4] {
    let view = glam::camera::rh::view::look_at_mat4(eye.into(), target.into(), glam::Vec3::Y);
    (glam::camera::rh::proj::directx::perspective(1.0, 1.0, 0.25, 6.0) * view).to_cols_array_2d()
}

/// On failure, writes both pictures and their difference, and says where.
#[track_caller]
pub fn assert_alike(name: &str, actual: &Picture, expected: &Picture, radius: u32, allowed: usize) {
    let difference = actual.difference(expected, radius);
    if difference.covered_count() > allowed {
        let path = format!("{}/{name}.png", env!("CARGO_TARGET_TMPDIR"));
        actual.beside(expected).beside(&difference).write_png(std::fs::File::create(&path).unwrap()).unwrap();
        panic!(
            "{} pixels differ on {}; actual, expected and difference are in {path}",
            difference.covered_count(),
            GPU.name()
        );
    }
}
