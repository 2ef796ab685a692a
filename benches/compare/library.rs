//! This library's contenders.

use crate::scenes::{Scene, Space, layout, screen_area};
use crate::{Contender, Result};
use glam::{Mat4, Vec4};
use wgpu_clip::harness::Gpu;
use wgpu_clip::{AppendBuffer, Batch, Clipped, Clipper, Grouping, Options, PreparedMesh, Stats, Volume, reference};
use wgpu_clip::{Capacity, Format, Interpolation, VertexLayout};

/// A scene on the device.
#[derive(Clone)]
pub struct Uploaded {
    pub gpu: Gpu,
    pub space: Space,
    /// This matrix takes the vertices to clip space.
    pub to_clip: Mat4,
    pub vertices: wgpu::Buffer,
    pub indices: Option<wgpu::Buffer>,
    pub vertex_count: u32,
    pub triangle_count: u32,
    /// The reference's counts for the scene decide the capacity of every contender's output.
    pub expected: Stats,
}

impl Uploaded {
    pub fn new(gpu: &Gpu, scene: &Scene, space: Space) -> Result<Self> {
        let uploaded = Self {
            gpu: gpu.clone(),
            space,
            to_clip: if space == Space::World { scene.camera } else { Mat4::IDENTITY },
            vertices: gpu.buffer(scene.vertices_in(space))?,
            indices: scene.indices.as_ref().map(|indices| gpu.buffer(indices)).transpose()?,
            vertex_count: scene.vertices.len() as u32,
            triangle_count: scene.triangle_count(),
            expected: reference::clip(&layout(), Options::new(), &scene.mesh(Space::Clip), &Volume::clip_space())?
                .stats(),
        };
        gpu.run(|_| Ok(()))?;
        Ok(uploaded)
    }

    pub fn view(&self) -> Volume {
        Volume::from_matrix(self.to_clip.to_cols_array_2d())
    }

    pub fn batch(&self) -> Batch<'_> {
        let batch = Batch::new(&self.vertices, self.vertex_count);
        let indexed = |indices| batch.clone().with_indices(indices, wgpu::IndexFormat::Uint32, 3 * self.triangle_count);
        self.indices.as_ref().map_or(batch.clone(), indexed)
    }
}

pub struct Library {
    input: Uploaded,
    prepared: Option<PreparedMesh>,
    clipper: Clipper,
    volumes: Vec<Volume>,
    kept: AppendBuffer,
}

impl Library {
    pub fn flat(input: &Uploaded, options: Options) -> Result<Self> {
        let clipper = Clipper::with_options(input.gpu.device(), &layout(), options)?;
        let Stats { needed, clipped, .. } = input.expected;
        let capacity = Capacity::from(needed + 1024).with_vertices(5 * clipped + 1024).with_cuts(3 * clipped + 1024);
        let kept = clipper.append_buffer(capacity)?;
        Ok(Self { input: input.clone(), prepared: None, clipper, volumes: vec![input.view()], kept })
    }

    /// A contender that cuts the scene's three-float positions by one plane, as a section does.
    pub fn one_plane(input: &Uploaded) -> Result<Self> {
        let layout = VertexLayout::xyz(32, 0).with_attribute(16, Format::Float32x4, Interpolation::Perspective);
        let clipper = Clipper::new(input.gpu.device(), &layout)?;
        let spare: u32 = input.triangle_count / 64;
        let kept = clipper.append_buffer(Capacity::from(input.triangle_count / 2 + spare).with_vertices(spare))?;
        let volumes = vec![Volume::everything().with_plane([0.6, 0.8, 0.0, 0.0])];
        Ok(Self { input: input.clone(), prepared: None, clipper, volumes, kept })
    }

    pub fn prepared(input: &Uploaded, scene: &Scene, options: Options) -> Result<Self> {
        let flat = Self::flat(input, options)?;
        Ok(Self {
            prepared: Some(flat.clipper.prepare(input.gpu.queue(), &scene.mesh(input.space), Grouping::ByLocation)?),
            ..flat
        })
    }

    pub fn with_volumes(self, volumes: Vec<Volume>, capacity: impl Into<Capacity>) -> Result<Self> {
        Ok(Self { kept: self.clipper.append_buffer_with_ranges(capacity, volumes.len() as u32)?, volumes, ..self })
    }
}

pub fn area_of(clipped: &Clipped, to_clip: Mat4) -> f64 {
    screen_area(clipped.primitives().map(|triangle| {
        let mut corners = triangle.positions();
        [(); 3].map(|()| (to_clip * Vec4::from(corners.next().unwrap_or_default())).into())
    }))
}

impl Contender for Library {
    fn run(&mut self) -> Result<()> {
        let batch = self.prepared.as_ref().map_or_else(|| self.input.batch(), Batch::from);
        Ok(self.input.gpu.run(|encoder| self.clipper.record(encoder, &batch, &self.volumes, &mut self.kept))?)
    }

    fn kept_area(&self) -> Result<Option<f64>> {
        let ranges = self.input.gpu.read(|encoder| self.kept.read(encoder))?;
        if ranges.iter().any(|range| range.stats().overflowed) {
            return Err("the append buffer overflowed".into());
        }
        Ok(Some(ranges.iter().map(|range| area_of(range, self.input.to_clip)).sum()))
    }

    fn memory_bytes(&self) -> Option<[u64; 2]> {
        Some([self.kept.scratch_bytes(), self.kept.output_bytes()])
    }
}

/// What a static mesh pays once, before it can be clipped as `prepared`.
pub struct Preparation<'a> {
    gpu: &'a Gpu,
    scene: &'a Scene,
    clipper: Clipper,
}

impl<'a> Preparation<'a> {
    pub fn new(gpu: &'a Gpu, scene: &'a Scene) -> Result<Self> {
        Ok(Self { gpu, scene, clipper: Clipper::new(gpu.device(), &layout())? })
    }
}

impl Contender for Preparation<'_> {
    fn run(&mut self) -> Result<()> {
        let _prepared = self.clipper.prepare(self.gpu.queue(), &self.scene.mesh(Space::World), Grouping::ByLocation)?;
        Ok(self.gpu.run(|_| Ok(()))?)
    }
}

pub struct Reference<'a>(pub &'a Scene, pub Option<Clipped>);

impl Contender for Reference<'_> {
    fn run(&mut self) -> Result<()> {
        self.1 = Some(reference::clip(&layout(), Options::new(), &self.0.mesh(Space::Clip), &Volume::clip_space())?);
        Ok(())
    }

    fn kept_area(&self) -> Result<Option<f64>> {
        Ok(self.1.as_ref().map(|clipped| area_of(clipped, Mat4::IDENTITY)))
    }
}
