//! The GPU and the CPU behind one face.

use crate::Outcome;
use crate::arguments::BackendKind;
use crate::progress::Progress;
use wgpu_clip::harness::Gpu;
use wgpu_clip::section::{CappedScene, Capper};
use wgpu_clip::{Clipped, ClippedScene, Clipper, Mesh, Options, Scene, VertexLayout, Volume, reference, wgpu};

/// No known input fails a check. So that tests can see one fail, a debug build can be told to go wrong.
pub fn is_fault_planted() -> bool {
    cfg!(debug_assertions) && std::env::var_os("WGPU_CLIP_PLANT_FAULT").is_some()
}

pub fn with_planted_fault(volume: &Volume) -> Volume {
    if is_fault_planted() { volume.clone().with_plane([1.0, 0.0, 0.0, -0.5]) } else { volume.clone() }
}

pub enum Backend {
    /// Every clipper is made from this one, so that they share their pipelines.
    Gpu(Gpu, Box<Clipper>),
    Cpu,
}

impl Backend {
    pub fn new(kind: BackendKind) -> Outcome<Self> {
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

    /// Drawing needs an adapter, whatever did the clipping.
    pub fn gpu(&self) -> Outcome<Gpu> {
        match self {
            Self::Gpu(gpu, _) => Ok(gpu.clone()),
            Self::Cpu => Ok(Gpu::new()?),
        }
    }

    /// A mesh that is clipped in pieces gets a bar, which runs to `primitive_count`.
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

    /// As [`Self::clip`].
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
