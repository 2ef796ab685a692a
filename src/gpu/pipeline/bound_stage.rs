//! Gives the pipeline of a stage its bind group.

use super::bind_groups::{RecentGroups, SharedGroup};
use super::bindings::Binding;
use super::cache::Pipeline;
use super::descriptors::StageDescriptor;
use super::stages::Unit;
use crate::error::Result;
use std::sync::Arc;

/// A stage with its pipeline and bind group, ready to dispatch.
pub(crate) struct BoundStage {
    pub(crate) unit: Unit,
    pipeline: wgpu::ComputePipeline,
    group: Arc<SharedGroup>,
}

impl BoundStage {
    pub(crate) fn new<'a>(
        device: &wgpu::Device,
        recent: &RecentGroups,
        pipeline: Pipeline,
        descriptor: &StageDescriptor,
        resource: impl Fn(Binding) -> wgpu::BindingResource<'a>,
    ) -> Result<Self> {
        let entry = |binding: Binding| wgpu::BindGroupEntry { binding: binding as u32, resource: resource(binding) };
        let entries: Vec<wgpu::BindGroupEntry> = descriptor.bindings().map(entry).collect();
        let of_group =
            wgpu::BindGroupDescriptor { label: Some(descriptor.label), layout: &pipeline.layout, entries: &entries };
        let group: Arc<SharedGroup> = recent.get(device, &of_group)?;
        Ok(Self { unit: descriptor.unit, pipeline: pipeline.pipeline, group })
    }

    /// Lets later recordings share the bind groups of these stages, until the encoder's work is done or dropped.
    #[cfg(not(target_arch = "wasm32"))]
    pub(crate) fn share_groups<'a>(stages: impl Iterator<Item = &'a Self>, encoder: &wgpu::CommandEncoder) {
        let groups: Vec<Arc<SharedGroup>> = stages.map(|stage| stage.group.clone()).collect();
        encoder.on_submitted_work_done(move || drop(groups));
    }

    pub(crate) fn set(&self, pass: &mut wgpu::ComputePass) {
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.group.group, &[]);
    }
}
