//! The clipper: a vertex layout, a set of options, and the pipelines for them.
//!
//! Its other methods stand beside the types that they make or take: in `output`, `input`, `record`, `scene` and
//! `blocking`.

use super::pipeline::bound_stage::{BoundStage, RecentStages};
use super::pipeline::cache::{Pipeline, PipelineCache};
use super::pipeline::fields::fields;
use super::pipeline::params::{GROUP_SIZE, GROUPS_ACROSS};
use super::pipeline::settings::{PlaneSet, Reads, Settings};
use super::pipeline::stages::Stage;
use super::sync::staging::Staging;
use crate::error::{Result, within};
use crate::input::options::Options;
use crate::vertex::layout::VertexLayout;
use std::sync::Arc;

/// Records the compute passes that clip one vertex layout with one set of options.
///
/// The first recording that needs a pipeline compiles it, unless [`Self::compile`] has already done so. Clones share
/// their pipelines.
///
/// ```
/// use wgpu_clip::*;
///
/// let gpu = harness::Gpu::new()?;
/// let triangle: [[f32; 3]; 3] = [[0., 0., 0.], [2., 0., 0.], [0., 0.5, 0.]];
/// let vertices = gpu.buffer(&triangle)?;
/// let left_of_one = Volume::everything().with_plane([-1.0, 0.0, 0.0, 1.0]);
///
/// let clipper = Clipper::new(gpu.device(), &VertexLayout::xyz(12, 0))?;
/// let mut kept = clipper.append_buffer(16)?;
/// gpu.run(|encoder| clipper.record(encoder, &Batch::new(&vertices, 3), &left_of_one, &mut kept))?;
/// assert_eq!(gpu.read(|encoder| kept.read_stats(encoder))?[0].needed, 2);
/// # Ok::<(), wgpu_clip::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Clipper {
    pub(crate) shared: Arc<Shared>,
    pub(crate) layout: VertexLayout,
    /// The layout that the cutter works in: see [`VertexLayout::working`].
    pub(crate) working: VertexLayout,
    pub(crate) options: Options,
    pub(crate) fields: Vec<u32>,
    pub(crate) cache: Option<wgpu::PipelineCache>,
}

#[derive(Debug)]
pub(crate) struct Shared {
    pub(crate) device: wgpu::Device,
    pub(crate) pipelines: PipelineCache,
    pub(crate) recent_stages: RecentStages,
    pub(crate) staging: Staging,
}

impl Clipper {
    /// A clipper for triangle lists, with the default [`Options`].
    ///
    /// # Errors
    ///
    /// Fails if the layout is not valid, if the options contradict each other or the layout, or if the device cannot
    /// run the shaders.
    pub fn new(device: &wgpu::Device, layout: &VertexLayout) -> Result<Self> {
        Self::with_options(device, layout, Options::new())
    }

    /// A clipper with these options. The device needs no feature, and the default limits.
    ///
    /// # Errors
    ///
    /// Fails if the layout is not valid, if the options contradict each other or the layout, or if the device cannot
    /// run the shaders.
    pub fn with_options(device: &wgpu::Device, layout: &VertexLayout, options: Options) -> Result<Self> {
        let limits = device.limits();
        for (what, needed, limit) in [
            ("storage buffers in a stage", 8, limits.max_storage_buffers_per_shader_stage),
            ("storage textures in a stage", 1, limits.max_storage_textures_per_shader_stage),
            ("invocations in a workgroup", GROUP_SIZE, limits.max_compute_invocations_per_workgroup),
            ("workgroups in a dimension", GROUPS_ACROSS, limits.max_compute_workgroups_per_dimension),
        ] {
            within(what, needed.into(), limit.into(), "request the device with `Limits::default()`")?;
        }
        let shared = Shared {
            device: device.clone(),
            pipelines: PipelineCache::default(),
            recent_stages: RecentStages::default(),
            staging: Staging::new(device)?,
        };
        Self::from_shared(Arc::new(shared), None, layout, options)
    }

    /// A clipper for another layout or other options, which shares this one's pipelines wherever
    /// they are the same. Strides and offsets need no new pipeline, except that layouts which consist of aligned
    /// groups of four floats have faster ones of their own.
    ///
    /// # Errors
    ///
    /// Fails if the layout is not valid, if the options contradict each other or the layout, or if the device cannot
    /// run the shaders.
    pub fn reconfigured(&self, layout: &VertexLayout, options: Options) -> Result<Self> {
        Self::from_shared(self.shared.clone(), self.cache.clone(), layout, options)
    }

    /// Compiles through `cache` from now on, as do the clippers that are made from this one.
    #[must_use]
    pub fn with_pipeline_cache(self, cache: &wgpu::PipelineCache) -> Self {
        Self { cache: Some(cache.clone()), ..self }
    }

    /// The settings of this clipper's pipelines for one kind of volume and input.
    pub(crate) fn settings(&self, planes: PlaneSet, reads: Reads) -> Settings {
        Settings::new(&self.layout, self.options, &self.fields, planes, reads)
    }

    /// Compiles the missing pipelines of `stages` side by side.
    pub(crate) fn compile_together(&self, stages: &[Stage], settings: Settings) {
        self.shared.pipelines.compile_together((&self.shared.device, self.cache.as_ref()), stages, settings);
    }

    /// Binds a stage to what `resource` gives for the name of each variable, and compiles it if nothing has yet.
    pub(crate) fn bind_stage<'a>(
        &self,
        stage: Stage,
        settings: Settings,
        resource: impl Fn(&str) -> wgpu::BindingResource<'a>,
    ) -> Result<Arc<BoundStage>> {
        let Shared { device, pipelines, recent_stages, .. } = &*self.shared;
        let pipeline: Arc<Pipeline> = pipelines.get((device, self.cache.as_ref()), stage, settings)?;
        recent_stages.bind(device, stage, &pipeline, resource)
    }

    fn from_shared(
        shared: Arc<Shared>,
        cache: Option<wgpu::PipelineCache>,
        layout: &VertexLayout,
        options: Options,
    ) -> Result<Self> {
        options.validate(layout)?;
        let working = layout.working(options);
        let fields = fields(layout, options);
        Ok(Self { shared, layout: layout.clone(), working, options, fields, cache })
    }
}
