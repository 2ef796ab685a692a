//! A pool of staging buffers, which are used again once the GPU is done with them.

use crate::gpu::device::lock::lock;
use crate::gpu::device::owned::Owned;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

/// Buffers that are ready for another use, by size.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pool(Arc<Mutex<BTreeMap<u64, Vec<Owned<wgpu::Buffer>>>>>);

impl Pool {
    pub(crate) fn take(&self, size: u64) -> Option<Owned<wgpu::Buffer>> {
        lock(&self.0).range_mut(size..).find_map(|(_, idle)| idle.pop())
    }

    pub(crate) fn put(&self, buffer: Owned<wgpu::Buffer>) {
        lock(&self.0).entry(buffer.size()).or_default().push(buffer);
    }
}
