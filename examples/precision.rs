//! Measures the error of both precisions against the size of the input, and draws a vast floor in each.

mod support;

use support::Outcome;
use wgpu_clip::harness::{Gpu, Picture};
use wgpu_clip::{
    Batch, Clipped, Clipper, Format, Interpolation, Mesh, Options, Precision, VertexLayout, Volume, reference,
};

/// A clip-space position and a UV.
type Vertex = [f32; 6];
const PRECISIONS: [Precision; 2] = [Precision::Fast, Precision::High];

fn layout() -> VertexLayout {
    VertexLayout::xyzw(24, 0).with_attribute(16, Format::Float32x2, Interpolation::Perspective)
}

/// A triangle 2 below the eye, whose UV is its place on the ground. With a power of two as the size
/// this input is exact, so every error in the picture is the clipper's.
fn floor(size: f32) -> [Vertex; 3] {
    let corners: [[f32; 2]; 3] = [[-3.0, -1.0], [5.0, -2.0], [-1.0, 7.0]];
    corners.map(|corner| corner.map(|c| c * size)).map(|[x, ahead]| [x, -2.0, ahead / 2.0, ahead, x, ahead])
}

fn draw(gpu: &Gpu, precision: Precision, size: f32) -> Outcome<Picture> {
    let clipper = Clipper::with_options(gpu.device(), &layout(), Options::new().with_precision(precision))?;
    let (vertices, mut kept) = (gpu.buffer(&floor(size))?, clipper.append_buffer(8)?);
    // This plane ends the floor 32 ahead.
    let volume = Volume::clip_space().with_plane([0.0, -16.0, 0.0, -1.0]);
    gpu.run(|encoder| clipper.record(encoder, &Batch::new(&vertices, 3), &volume, &mut kept))?;
    let attributes = wgpu::vertex_attr_array![0 => Float32x4, 1 => Float32x2];
    let buffer_layout = wgpu::VertexBufferLayout { attributes: &attributes, ..support::VERTEX_BUFFER };
    let pipeline = support::pipeline(
        gpu.device(),
        include_str!("precision.wgsl"),
        &[buffer_layout],
        wgpu::PrimitiveTopology::TriangleList,
        Gpu::COLOR_FORMAT,
    );
    let picture = gpu.render_with([480, 480], |pass| {
        pass.set_pipeline(&pipeline);
        kept.draw(pass);
    })?;
    Ok(Picture::from_fn([484, 260], |x, y| picture.pixel(x, y + 220)))
}

/// The median and the greatest distance from an exact corner to the nearest one that the GPU gave, in ulp
/// of that corner's largest coordinate, and how many triangles vanished.
fn errors(gpu: &Gpu, clipper: &Clipper, precision: Precision, size: f32) -> Outcome<(f32, f32, usize)> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut vector = || [(); 3].map(|()| 2.0 * random.f32() - 1.0);
    let triangle = |_| -> [Vertex; 3] {
        let ([x, y, z], u, v) = (vector(), vector(), vector());
        let corner = |a: f32, b: f32| [0, 1, 2].map(|i| [x, y, 0.5 + z / 2.0][i] / 2.0 + size * (a * u[i] + b * v[i]));
        [corner(1.0, 0.0), corner(0.0, 1.0), corner(-1.0, -1.0)].map(|[x, y, z]| [x, y, z, 1.0, 0.0, 0.0])
    };
    let triangles: Vec<[Vertex; 3]> = (0..2000).map(triangle).collect();
    let (mesh, volume, options) = (Mesh::new(&triangles), Volume::clip_space(), Options::new().with_source_ids(true));
    let by_source = |clipped: Clipped| -> Vec<Vec<[f32; 4]>> {
        let mut corners = vec![Vec::new(); triangles.len()];
        clipped
            .primitives()
            .for_each(|output| corners[output.source().unwrap_or(0) as usize].extend(output.positions()));
        corners
    };
    let found = by_source(clipper.reconfigured(&layout(), options.with_precision(precision))?.clip_blocking(
        gpu.queue(),
        &mesh,
        &volume,
    )?);
    let exact = by_source(reference::clip(&layout(), options.with_precision(Precision::High), &mesh, &volume)?);
    let gap = |a: &[f32; 4], b: &[f32; 4]| (0..4).map(|i| (a[i] - b[i]).abs()).fold(0.0, f32::max) / f32::EPSILON;
    let pairs = || exact.iter().zip(&found).filter(|(exact, _)| !exact.is_empty());
    let nearest = |(exact, found): (&Vec<[f32; 4]>, &Vec<[f32; 4]>)| -> Vec<f32> {
        exact.iter().filter_map(|a| found.iter().map(|b| gap(a, b)).reduce(f32::min)).collect()
    };
    let mut gaps: Vec<f32> = pairs().flat_map(nearest).collect();
    gaps.sort_by(f32::total_cmp);
    Ok((gaps[gaps.len() / 2], gaps[gaps.len() - 1], pairs().filter(|(_, found)| found.is_empty()).count()))
}

fn main() -> Outcome<()> {
    let gpu = Gpu::new()?;
    let clipper = Clipper::new(gpu.device(), &layout())?;
    println!("On {}: size, then median ulp, greatest ulp and triangles lost, for fast and for high", gpu.name());
    for size in [1.0, 1e2, 1e4, 1e6, 1e8, 1e12] {
        let [fast, high] = PRECISIONS.map(|precision| errors(&gpu, &clipper, precision, size));
        println!("{size:e}\t{:?}\t{:?}", fast?, high?);
    }
    let [fast, high] = PRECISIONS.map(|precision| draw(&gpu, precision, 16_777_216.0));
    support::save(&fast?.beside(&high?), "precision.png")
}

#[test]
fn a_vast_floor_looks_like_a_small_one_only_in_high_precision() {
    let gpu = Gpu::new().unwrap();
    let small = draw(&gpu, Precision::Fast, 256.0).unwrap();
    let [fast, high] =
        PRECISIONS.map(|precision| draw(&gpu, precision, 16_777_216.0).unwrap().difference(&small, 1).covered_count());
    assert!(small.covered_count() > 100_000 && fast > 10_000 && high < 100, "{fast} and {high} pixels differ");
}
