//! Gives the pipeline of a stage its bind group. Recordings that are in flight together share those.
//!
//! Thousands of appends in one submission would otherwise make tens of thousands. Newer lavapipe maps memory for each
//! bind group, and crashes once the process has no mapping left. Only the recordings own the groups, so sharing keeps
//! no buffer alive.

use super::bindings::Binding;
use super::cache::Pipeline;
use super::params::groups_for;
use super::stages::Stage;
use crate::error::Result;
use crate::gpu::device::error_scope::guarded;
use crate::gpu::device::lock::lock;
use std::collections::VecDeque;
use std::sync::{Arc, Mutex, Weak};
use wgpu::BindingResource;

/// The number of bound stages that are remembered, which covers a few recordings.
const MAX_RECENT: usize = 64;

/// A stage with its pipeline and bind group, ready to dispatch.
pub(crate) struct BoundStage {
    pub(crate) stage: Stage,
    pipeline: wgpu::ComputePipeline,
    group: wgpu::BindGroup,
    /// What the group was made from.
    resources: (Vec<BufferPart>, Vec<wgpu::TextureView>),
}

/// A buffer, with the offset and the size that are bound.
type BufferPart = (wgpu::Buffer, u64, Option<wgpu::BufferSize>);

impl BoundStage {
    pub(crate) fn dispatch(&self, pass: &mut wgpu::ComputePass, invocation_count: u32) {
        let [x, y] = groups_for(invocation_count);
        self.set(pass);
        pass.dispatch_workgroups(x, y, 1);
    }

    pub(crate) fn dispatch_indirect(&self, pass: &mut wgpu::ComputePass, arguments: &wgpu::Buffer) {
        self.set(pass);
        pass.dispatch_workgroups_indirect(arguments, 0);
    }

    fn set(&self, pass: &mut wgpu::ComputePass) {
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.group, &[]);
    }
}

/// The stages that were bound last, the newest first.
#[derive(Debug, Default)]
pub(crate) struct RecentStages(Mutex<VecDeque<Weak<BoundStage>>>);

impl RecentStages {
    /// Binds what `resource` gives for the name of each variable, unless a recent stage has just that.
    pub(crate) fn bind<'a>(
        &self,
        device: &wgpu::Device,
        stage: Stage,
        Pipeline { pipeline, layout, bindings, .. }: &Pipeline,
        resource: impl Fn(&str) -> BindingResource<'a>,
    ) -> Result<Arc<BoundStage>> {
        let entry = |own: &Binding| wgpu::BindGroupEntry { binding: own.entry.binding, resource: resource(&own.name) };
        let entries: &[wgpu::BindGroupEntry] = &bindings.iter().map(entry).collect::<Vec<_>>();
        let mut resources = (Vec::new(), Vec::new());
        for entry in entries {
            match entry.resource {
                BindingResource::Buffer(ref part) => resources.0.push((part.buffer.clone(), part.offset, part.size)),
                BindingResource::TextureView(view) => resources.1.push(view.clone()),
                _ => unreachable!("a `Binding` is a buffer or a texture"),
            }
        }
        let is_equal = |known: &Arc<BoundStage>| known.pipeline == *pipeline && known.resources == resources;
        let found: Option<Arc<BoundStage>> = lock(&self.0).iter().filter_map(Weak::upgrade).find(is_equal);
        let descriptor = wgpu::BindGroupDescriptor { label: Some(stage.descriptor().label), layout, entries };
        let create = || -> Result<Arc<BoundStage>> {
            let group: wgpu::BindGroup = guarded(device, || device.create_bind_group(&descriptor))?;
            Ok(Arc::new(BoundStage { stage, pipeline: pipeline.clone(), group, resources }))
        };
        let bound: Arc<BoundStage> = found.map_or_else(create, Ok)?;
        let mut recent = lock(&self.0);
        recent.retain(|known| known.strong_count() > 0 && known.as_ptr() != Arc::as_ptr(&bound));
        recent.push_front(Arc::downgrade(&bound));
        recent.truncate(MAX_RECENT);
        Ok(bound)
    }
}
