//! Gives the pipeline of a stage its bind group.

use super::bindings::Binding;
use super::cache::Pipeline;
use super::descriptors::StageDescriptor;
use super::stages::Unit;
use crate::error::Result;
use crate::gpu::device::error_scope::guarded;

/// A stage with its pipeline and bind group, ready to dispatch.
pub(crate) struct BoundStage {
    pub(crate) unit: Unit,
    pipeline: wgpu::ComputePipeline,
    group: wgpu::BindGroup,
}

impl BoundStage {
    pub(crate) fn new<'a>(
        device: &wgpu::Device,
        pipeline: Pipeline,
        descriptor: &StageDescriptor,
        resource: impl Fn(Binding) -> wgpu::BindingResource<'a>,
    ) -> Result<Self> {
        let entry = |binding: Binding| wgpu::BindGroupEntry { binding: binding as u32, resource: resource(binding) };
        let entries: Vec<wgpu::BindGroupEntry> = descriptor.bindings().map(entry).collect();
        let of_group =
            wgpu::BindGroupDescriptor { label: Some(descriptor.label), layout: &pipeline.layout, entries: &entries };
        let group = guarded(device, || device.create_bind_group(&of_group))?;
        Ok(Self { unit: descriptor.unit, pipeline: pipeline.pipeline, group })
    }

    pub(crate) fn set(&self, pass: &mut wgpu::ComputePass) {
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.group, &[]);
    }
}
