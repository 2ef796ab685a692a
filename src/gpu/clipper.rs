//! The entry point.

use super::fields::{WIDE_WORD_BYTES, fields, is_wide};
use super::output_buffers::Ranges;
use super::params::{GROUP_SIZE, GROUPS_ACROSS};
use super::pipelines::Pipelines;
use super::plan::{Mode, Plan};
use super::staging::Staging;
use super::{AppendBuffer, Batch, Grouping, PreparedMesh};
use crate::error::within;
use crate::{Capacity, Mesh, Options, Result, VertexLayout, Volume};
use std::sync::Arc;

/// Records the compute passes that clip one vertex layout with one set of options.
///
/// A pipeline is compiled by the first recording that needs it, unless [`Self::compile`] has been first. Clones share
/// their pipelines.
#[derive(Clone, Debug)]
pub struct Clipper {
    pub(super) shared: Arc<Shared>,
    pub(crate) layout: VertexLayout,
    /// [`VertexLayout::working`].
    pub(super) working: VertexLayout,
    pub(crate) options: Options,
    pub(super) fields: Vec<u32>,
    pub(super) cache: Option<wgpu::PipelineCache>,
}

#[derive(Debug)]
pub(super) struct Shared {
    pub(super) device: wgpu::Device,
    pub(super) pipelines: Pipelines,
    pub(super) staging: Staging,
}

impl Clipper {
    /// A clipper for triangle lists, with the default [`Options`].
    pub fn new(device: &wgpu::Device, layout: &VertexLayout) -> Result<Self> {
        Self::with_options(device, layout, Options::new())
    }

    /// A clipper with these options. The device needs no feature, and the default limits.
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
        let shared = Shared { device: device.clone(), pipelines: Pipelines::default(), staging: Staging::new(device)? };
        Self::from_shared(Arc::new(shared), None, layout, options)
    }

    /// A clipper for another layout or other options, which shares this one's pipelines wherever
    /// they are the same. Strides and offsets need no new pipeline, except that layouts which consist of aligned
    /// groups of four floats have faster ones of their own.
    pub fn reconfigured(&self, layout: &VertexLayout, options: Options) -> Result<Self> {
        Self::from_shared(self.shared.clone(), self.cache.clone(), layout, options)
    }

    /// Compiles through `cache` from now on, as do the clippers that are made from this one.
    #[must_use]
    pub fn with_pipeline_cache(self, cache: &wgpu::PipelineCache) -> Self {
        Self { cache: Some(cache.clone()), ..self }
    }

    /// Whether the position and each field fill an aligned `vec4u`, which the stages then move in one piece.
    pub(super) fn has_wide_words(&self) -> bool {
        let Self { layout, options, fields, .. } = self;
        let has_wide_position: bool = layout.has_w() && layout.position_offset_bytes().is_multiple_of(WIDE_WORD_BYTES);
        let has_wide_fields: bool = fields.iter().copied().all(is_wide) && !options.section_only;
        has_wide_position && has_wide_fields && self.working.stride_bytes().is_multiple_of(WIDE_WORD_BYTES)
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

    /// Creates a place for the output, to be reused every frame. `capacity` can be a number of primitives.
    pub fn append_buffer(&self, capacity: impl Into<Capacity>) -> Result<AppendBuffer> {
        self.append_buffer_with_ranges(capacity, 1)
    }

    /// Creates a place for the output of `volume_count` volumes. Each gets a range of this capacity.
    pub fn append_buffer_with_ranges(&self, capacity: impl Into<Capacity>, volume_count: u32) -> Result<AppendBuffer> {
        AppendBuffer::new(self, capacity.into(), Ranges::Volumes(volume_count))
    }

    /// Sorts a static mesh into clusters with bounds, and uploads it. Clipping it then costs little
    /// for the parts that are far from every plane. Polygons cannot be prepared.
    pub fn prepare(&self, queue: &wgpu::Queue, mesh: &Mesh, grouping: Grouping) -> Result<PreparedMesh> {
        PreparedMesh::new(self, queue, mesh, grouping)
    }

    /// Records the clipping of `batch`, which replaces what `output` held.
    ///
    /// `volumes` is one [`Volume`], or for a [`PreparedMesh`] one for each range of `output`.
    /// Nothing is submitted or waited for, and after an error nothing has been recorded.
    ///
    /// Submit the recordings into one `output` in the order in which they were made. One whose encoder is
    /// dropped, or whose submission is rejected, leaves `output` as if it had never been made.
    pub fn record(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        batch: &Batch,
        volumes: &(impl AsRef<[Volume]> + ?Sized),
        output: &mut AppendBuffer,
    ) -> Result<()> {
        Plan::for_batch(self, batch, volumes.as_ref(), output, Mode::Replace)?.encode(encoder, output)
    }

    /// As [`Self::record`], but adds to what `output` holds. The statistics add up too.
    pub fn append(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        batch: &Batch,
        volumes: &(impl AsRef<[Volume]> + ?Sized),
        output: &mut AppendBuffer,
    ) -> Result<()> {
        Plan::for_batch(self, batch, volumes.as_ref(), output, Mode::Append)?.encode(encoder, output)
    }
}
