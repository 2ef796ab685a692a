//! Compiles pipelines ahead of the recordings that need them.

use super::resources::Resources;
use crate::error::{Error, Result, within};
use crate::gpu::clipper::Clipper;
use crate::gpu::device::error_scope::guarded;
use crate::gpu::pipeline::bound_stage::BoundStage;
use crate::gpu::pipeline::settings::{PlaneSet, Reads, Settings};
use crate::gpu::pipeline::stages::{Stage, WorkList};
use crate::input::options::Topology;
use crate::volume::builder::MAX_PLANES;
use std::sync::Arc;

/// The volumes and the kinds of batch that an app will record, for [`Clipper::compile`].
///
/// ```
/// use wgpu_clip::{Clipper, VertexLayout, Workload, harness::Gpu};
///
/// let gpu = Gpu::new()?;
/// let clipper = Clipper::new(gpu.device(), &VertexLayout::xyz(12, 0))?;
/// let box_and_plane = Workload::planes(7).with_indexed_batches().with_prepared_meshes();
///
/// let (same_pipelines, queue) = (clipper.clone(), gpu.queue().clone());
/// let loading = std::thread::spawn(move || same_pipelines.compile(&queue, &box_and_plane));
/// loading.join().expect("it does not panic")?;
/// # Ok::<(), wgpu_clip::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Workload {
    /// The number of planes, or `None` for clip space.
    plane_count: Option<usize>,
    reads: Vec<Reads>,
    has_cutaways: bool,
}

impl Workload {
    /// A workload for any volume with at most this many planes. A frustum or a box has six.
    ///
    /// The pipelines for one plane are faster than those for six, which are faster than those for more. To have that
    /// speed too, compile a workload for each number.
    pub fn planes(plane_count: usize) -> Self {
        Self { plane_count: Some(plane_count), reads: Vec::new(), has_cutaways: false }
    }

    /// A workload for [`Volume::clip_space`](crate::Volume::clip_space) alone, which is faster than six other planes.
    pub fn clip_space() -> Self {
        Self { plane_count: None, reads: Vec::new(), has_cutaways: false }
    }

    /// Adds batches that have indices, of either size.
    #[must_use]
    pub fn with_indexed_batches(self) -> Self {
        self.with([Reads::Indices])
    }

    /// Adds batches that have no indices.
    #[must_use]
    pub fn with_unindexed_batches(self) -> Self {
        self.with([Reads::Vertices])
    }

    /// Adds prepared meshes, against one volume at a time.
    #[must_use]
    pub fn with_prepared_meshes(self) -> Self {
        self.with([Reads::Prepared])
    }

    /// Adds prepared meshes, against any number of volumes.
    #[must_use]
    pub fn with_many_volumes(self) -> Self {
        self.with([Reads::Prepared, Reads::PreparedForMany])
    }

    /// Adds scenes. For a scene, [`Self::clip_space`] stands for any six planes.
    #[must_use]
    pub fn with_scenes(self) -> Self {
        self.with([Reads::Scene])
    }

    /// Adds volumes that have a [cutaway](crate::Volume::with_cutaway). The cutaway's planes count toward the number of
    /// planes.
    #[must_use]
    pub fn with_cutaways(self) -> Self {
        Self { has_cutaways: true, ..self }
    }

    fn with(mut self, reads: impl IntoIterator<Item = Reads>) -> Self {
        self.reads.extend(reads);
        self
    }

    fn settings(&self, clipper: &Clipper) -> Result<Vec<Settings>> {
        if self.reads.is_empty() {
            return Err(Error::Options("the workload names no batches; add `with_indexed_batches` or another".into()));
        }
        if clipper.options.topology == Topology::PolygonList && self.reads.iter().any(|reads| reads.is_prepared()) {
            return Err(Error::Options("polygons cannot be prepared; take prepared meshes out of the workload".into()));
        }
        within("planes", self.plane_count.unwrap_or(0) as u64, MAX_PLANES as u64, "name fewer in the workload")?;
        if self.reads.contains(&Reads::Scene) {
            crate::input::scene::validate(&clipper.layout, clipper.options)?;
        }
        let planes = |reads: Reads| match self.plane_count {
            Some(count) => PlaneSet::for_count(count),
            None if reads == Reads::Scene => PlaneSet::Six,
            None => PlaneSet::ClipSpace,
        };
        let mut all: Vec<Settings> = self.reads.iter().map(|&reads| clipper.settings(planes(reads), reads)).collect();
        if self.has_cutaways {
            clipper.options.validate_for_cutaway()?;
            all.extend(all.clone().into_iter().map(Settings::with_cutaway));
        }
        Ok(all)
    }
}

impl Clipper {
    /// Compiles all that this clipper needs for `workload`, so that no recording of that kind has to.
    ///
    /// Call it while loading, or on another thread with a clone. Some drivers compile a pipeline only when
    /// it first runs, so this also submits one pass that does no work. It does not wait for that.
    ///
    /// # Errors
    ///
    /// Fails if the workload names no batches, too many planes, or work that the options rule out, or if the device
    /// refuses a pipeline.
    pub fn compile(&self, queue: &wgpu::Queue, workload: &Workload) -> Result<()> {
        let device = &self.shared.device;
        let all_settings: Vec<Settings> = workload.settings(self)?;
        // This buffer's parameters and work lists are all zero, so each stage finds nothing to do.
        let output = self.append_buffer(0)?;
        let vertices: &wgpu::Buffer = &output.vertices.generations.newest().vertices;
        let resources = Resources { input: None, textures: None, instances: None, output: &output, vertices };
        let mut stages: Vec<Arc<BoundStage>> = Vec::new();
        for &settings in &all_settings {
            self.compile_together(&Stage::sequence(settings), settings);
            for (stage, settings) in Stage::all_for(settings) {
                stages.push(resources.bind(self, stage, settings)?);
            }
        }

        let label = Some("wgpu_clip::compile");
        let mut encoder = device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label });
        let mut pass = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor { label, timestamp_writes: None });
        stages.iter().for_each(|stage| stage.dispatch(&mut pass, 1));
        // wgpu validates an indirect dispatch with a pipeline of its own, which this call makes it compile.
        pass.dispatch_workgroups_indirect(output.scratch.list_head(WorkList::Items), 0);
        drop(pass);
        guarded(device, || queue.submit([encoder.finish()]))?;
        for settings in all_settings {
            self.shared.pipelines.mark_ready(settings);
        }
        Ok(())
    }
}
