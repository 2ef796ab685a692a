//! Runs the library's calls on the GPU or on the CPU, as `--backend` chooses.

use crate::support::progress::Progress;
use crate::support::result::CliResult;
use clap::ValueEnum;
use wgpu_clip::harness::Gpu;
use wgpu_clip::section::{CappedScene, Capper};
use wgpu_clip::{Clipped, ClippedScene, Clipper, Mesh, Options, Scene, VertexLayout, Volume, reference, wgpu};

/// No known input fails a check. So that tests can see one fail, a debug build can be told to go wrong.
pub fn planted_fault() -> Option<String> {
    std::env::var("WGPU_CLIP_PLANT_FAULT").ok().filter(|_| cfg!(debug_assertions))
}

pub fn with_planted_fault(volume: &Volume) -> Volume {
    if planted_fault().is_some() { volume.clone().with_plane([1.0, 0.0, 0.0, -0.5]) } else { volume.clone() }
}

pub enum Backend {
    /// The device, and a clipper that all others are made from, so that they share their pipelines.
    Gpu(Gpu, Box<Clipper>),
    Cpu,
}

impl Backend {
    pub fn new(kind: BackendKind) -> CliResult<Self> {
        if kind == BackendKind::Cpu {
            return Ok(Self::Cpu);
        }
        let gpu = Gpu::new().map_err(|error| format!("{error}. `--backend cpu` needs no adapter"))?;
        let clipper = Clipper::new(gpu.device(), &VertexLayout::xyzw(16, 0))?;
        Ok(Self::Gpu(gpu, Box::new(clipper)))
    }

    pub fn device(&self) -> Option<(&wgpu::Device, &wgpu::Queue)> {
        match self {
            Self::Gpu(gpu, _) => Some((gpu.device(), gpu.queue())),
            Self::Cpu => None,
        }
    }

    pub fn name(&self) -> String {
        match self {
            Self::Gpu(gpu, _) => gpu.name(),
            Self::Cpu => "the CPU reference".to_owned(),
        }
    }

    /// The device for pictures, which need one even if the CPU did the clipping.
    pub fn gpu(&self) -> CliResult<Gpu> {
        match self {
            Self::Gpu(gpu, _) => Ok(gpu.clone()),
            Self::Cpu => Ok(Gpu::new()?),
        }
    }

    /// Clips a mesh. A mesh that is clipped in parts gets a progress bar, which runs to `primitive_count`.
    pub fn clip(
        &self,
        layout: &VertexLayout,
        options: Options,
        mesh: &Mesh,
        volume: &Volume,
        primitive_count: usize,
    ) -> wgpu_clip::Result<Clipped> {
        let Self::Gpu(gpu, clipper) = self else { return reference::clip(layout, options, mesh, volume) };
        let progress = Progress::new("clipping");
        let show = |done: u32| progress.show(f64::from(done) / primitive_count as f64);
        clipper.reconfigured(layout, options)?.clip_blocking_with_progress(gpu.queue(), mesh, volume, show)
    }

    /// Clips a scene, with a progress bar as in [`Self::clip`].
    pub fn clip_scene(
        &self,
        layout: &VertexLayout,
        options: Options,
        scene: &Scene,
        volume: &Volume,
        primitive_count: u32,
    ) -> wgpu_clip::Result<ClippedScene> {
        let Self::Gpu(gpu, clipper) = self else { return reference::clip_scene(layout, options, scene, volume) };
        let progress = Progress::new("clipping");
        let show = |done: u32| progress.show(f64::from(done) / f64::from(primitive_count));
        clipper.reconfigured(layout, options)?.clip_scene_blocking_with_progress(gpu.queue(), scene, volume, show)
    }

    pub fn cap_scene(
        &self,
        capper: Capper,
        layout: &VertexLayout,
        options: Options,
        scene: &Scene,
        volume: &Volume,
    ) -> wgpu_clip::Result<CappedScene> {
        let Self::Gpu(gpu, clipper) = self else { return capper.cap_scene(layout, options, scene, volume) };
        capper.cap_scene_blocking(&clipper.reconfigured(layout, options)?, gpu.queue(), scene, volume)
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum BackendKind {
    Gpu,
    Cpu,
}
