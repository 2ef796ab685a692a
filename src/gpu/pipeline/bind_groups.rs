//! Lets recordings that are in flight together share their bind groups.
//!
//! Thousands of appends in one submission would otherwise make tens of thousands. Newer lavapipe maps memory for each
//! bind group, and crashes once the process has no mapping left. Only the recordings own the groups, so sharing keeps
//! no buffer alive.

use crate::error::Result;
use crate::gpu::device::error_scope::guarded;
use crate::gpu::device::lock::lock;
use std::collections::VecDeque;
use std::sync::{Arc, Mutex, Weak};

/// The number of groups that are remembered, which covers the stages of a few recordings.
const MAX_RECENT: usize = 64;

#[derive(PartialEq)]
enum Resource {
    Buffer(wgpu::Buffer, u64, Option<wgpu::BufferSize>),
    Texture(wgpu::TextureView),
}

/// A bind group, and what it was made from.
pub(crate) struct SharedGroup {
    pub(crate) group: wgpu::BindGroup,
    layout: wgpu::BindGroupLayout,
    /// This is `None` for a group with a kind of resource that is not compared.
    resources: Option<Vec<Resource>>,
}

/// The groups that were used last, the newest first.
#[derive(Debug, Default)]
pub(crate) struct RecentGroups(Mutex<VecDeque<Weak<SharedGroup>>>);

impl RecentGroups {
    pub(crate) fn get(
        &self,
        device: &wgpu::Device,
        descriptor: &wgpu::BindGroupDescriptor,
    ) -> Result<Arc<SharedGroup>> {
        let resource_of = |entry: &wgpu::BindGroupEntry| match entry.resource {
            wgpu::BindingResource::Buffer(ref part) => {
                Some(Resource::Buffer(part.buffer.clone(), part.offset, part.size))
            }
            wgpu::BindingResource::TextureView(view) => Some(Resource::Texture(view.clone())),
            _ => None,
        };
        let resources: Option<Vec<Resource>> = descriptor.entries.iter().map(resource_of).collect();
        let is_equal = |known: &Arc<SharedGroup>| {
            known.layout == *descriptor.layout && resources.is_some() && known.resources == resources
        };
        let found: Option<Arc<SharedGroup>> = lock(&self.0).iter().filter_map(Weak::upgrade).find(is_equal);
        let shared: Arc<SharedGroup> = match found {
            Some(shared) => shared,
            None => {
                let group: wgpu::BindGroup = guarded(device, || device.create_bind_group(descriptor))?;
                Arc::new(SharedGroup { group, layout: descriptor.layout.clone(), resources })
            }
        };
        let mut recent = lock(&self.0);
        recent.retain(|known| known.strong_count() > 0 && known.as_ptr() != Arc::as_ptr(&shared));
        recent.push_front(Arc::downgrade(&shared));
        recent.truncate(MAX_RECENT);
        Ok(shared)
    }
}
