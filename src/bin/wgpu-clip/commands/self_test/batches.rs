//! Clips batches as an app does in each frame, and compares each result with the CPU reference.

use super::inputs::{Torus, Vertex, layout, scattered};
use super::trial::Trial;
use crate::cut::backend::with_planted_fault;
use crate::support::result::CliResult;
use wgpu_clip::harness::Gpu;
use wgpu_clip::{Batch, Capacity, Clipper, Grouping, Mesh, Options, Precision, RESTART, Topology, Volume, wgpu};

const PRIMITIVE_COUNT: u32 = 50_000;
const TORUS_STEPS: u32 = 300;

struct Job {
    vertices: Vec<Vertex>,
    indices: Option<Vec<u32>>,
    options: Options,
    volume: Volume,
    is_prepared: bool,
}

impl Job {
    fn scattered(topology: Topology, corner_count: u32) -> Self {
        Self {
            vertices: scattered(corner_count * PRIMITIVE_COUNT),
            indices: None,
            options: Options::new().with_topology(topology).with_source_ids(true),
            volume: Volume::clip_space(),
            is_prepared: false,
        }
    }

    fn triangles() -> Self {
        Self::scattered(Topology::TriangleList, 3)
    }

    fn torus() -> Self {
        let torus = Torus::new(TORUS_STEPS);
        Self {
            vertices: torus.in_clip_space(),
            indices: Some(torus.indices),
            ..Self::scattered(Topology::TriangleList, 0)
        }
    }

    fn run(self, gpu: &Gpu, shared: &Clipper) -> CliResult<Trial> {
        let clipper: Clipper = shared.reconfigured(&layout(), self.options)?;
        let mut mesh = Mesh::new(&self.vertices);
        let vertex_buffer: wgpu::Buffer = gpu.buffer(&self.vertices)?;
        let index_buffer: Option<wgpu::Buffer> =
            self.indices.as_deref().map(|indices| gpu.buffer(indices)).transpose()?;
        let mut batch = Batch::new(&vertex_buffer, self.vertices.len() as u32);
        if let Some((indices, buffer)) = self.indices.as_deref().zip(index_buffer.as_ref()) {
            mesh = mesh.with_indices(indices);
            batch = batch.with_indices(buffer, wgpu::IndexFormat::Uint32, indices.len() as u32);
        }
        let prepared =
            self.is_prepared.then(|| clipper.prepare(gpu.queue(), &mesh, Grouping::ByLocation)).transpose()?;
        let batch: Batch = prepared.as_ref().map_or(batch, Batch::from);

        let expected = wgpu_clip::reference::clip(&layout(), self.options, &mesh, &self.volume)?.stats();
        let mut kept = clipper.append_buffer(Capacity::from(2 * expected.needed).with_vertices(4 * expected.needed))?;
        let volume: Volume = with_planted_fault(&self.volume);
        let record = || gpu.run(|encoder| clipper.record(encoder, &batch, &volume, &mut kept));
        let trial: Trial = Trial::time(expected.input as usize, record)?;
        let clipped = gpu.read(|encoder| kept.read(encoder))?.remove(0);
        Ok(trial.judged_by(&wgpu_clip::check(&layout(), &mesh, &self.volume, &clipped)?))
    }
}

pub fn triangles(gpu: &Gpu, clipper: &Clipper) -> CliResult<Trial> {
    Job::triangles().run(gpu, clipper)
}

pub fn indexed(gpu: &Gpu, clipper: &Clipper) -> CliResult<Trial> {
    Job::torus().run(gpu, clipper)
}

pub fn prepared(gpu: &Gpu, clipper: &Clipper) -> CliResult<Trial> {
    Job { is_prepared: true, ..Job::torus() }.run(gpu, clipper)
}

pub fn high_precision(gpu: &Gpu, clipper: &Clipper) -> CliResult<Trial> {
    let job = Job::triangles();
    Job { options: job.options.with_precision(Precision::High), ..job }.run(gpu, clipper)
}

pub fn cutaway(gpu: &Gpu, clipper: &Clipper) -> CliResult<Trial> {
    let wedge = Volume::everything().with_plane([1.0, 0.3, 0.0, -0.1]).with_plane([-0.2, 1.0, 0.0, 0.0]);
    Job { volume: Volume::clip_space().with_cutaway(wedge), ..Job::triangles() }.run(gpu, clipper)
}

pub fn lines(gpu: &Gpu, clipper: &Clipper) -> CliResult<Trial> {
    Job::scattered(Topology::LineList, 2).run(gpu, clipper)
}

pub fn points(gpu: &Gpu, clipper: &Clipper) -> CliResult<Trial> {
    Job::scattered(Topology::PointList, 1).run(gpu, clipper)
}

/// Clips flat squares at many depths.
pub fn polygons(gpu: &Gpu, clipper: &Clipper) -> CliResult<Trial> {
    let square = |[_, [x, y, z, _]]: Vertex| {
        let corner =
            |[right, up]: [f32; 2]| [[4.0 * x - 2.5 + right, 4.0 * y - 2.5 + up, z, 1.0], [right, up, 0.0, 1.0]];
        [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(corner)
    };
    let vertices: Vec<Vertex> = scattered(PRIMITIVE_COUNT).into_iter().flat_map(square).collect();
    let indices: Vec<u32> =
        (0..PRIMITIVE_COUNT).flat_map(|k| [4 * k, 4 * k + 1, 4 * k + 2, 4 * k + 3, RESTART]).collect();
    Job { vertices, indices: Some(indices), ..Job::scattered(Topology::PolygonList, 0) }.run(gpu, clipper)
}
