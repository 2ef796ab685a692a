//! Gets small data to the GPU through the encoder. `Queue::write_buffer` runs before the whole
//! submission, so with it a later recording would overwrite an earlier one's parameters.

use super::device::{buffer, lock};
use crate::{Error, Result};
use std::sync::{Arc, Mutex};
use wgpu::BufferUsages;

/// Staging buffers that are ready for another use.
#[derive(Clone, Debug, Default)]
pub(super) struct Pool(Arc<Mutex<Vec<wgpu::Buffer>>>);

impl Pool {
    pub(super) fn take(&self, size: u64) -> Option<wgpu::Buffer> {
        let mut idle = lock(&self.0);
        let fitting = (0..idle.len()).filter(|&i| idle[i].size() >= size).min_by_key(|&i| idle[i].size());
        fitting.map(|i| idle.swap_remove(i))
    }

    pub(super) fn put(&self, buffer: wgpu::Buffer) {
        lock(&self.0).push(buffer);
    }

    /// A buffer that holds `bytes`, for `encoder` to copy from. It returns here once that has run.
    pub(super) fn upload(
        &self,
        device: &wgpu::Device,
        encoder: &wgpu::CommandEncoder,
        bytes: &[u8],
    ) -> Result<wgpu::Buffer> {
        let size = bytes.len() as u64;
        let usage = BufferUsages::MAP_WRITE | BufferUsages::COPY_SRC;
        let staging = self.take(size).map_or_else(|| buffer(device, "wgpu_clip::upload", size, usage), Ok)?;
        staging.get_mapped_range_mut(..size).map_err(|error| Error::Device(error.to_string()))?.copy_from_slice(bytes);
        staging.unmap();
        let (pool, returning) = (self.clone(), staging.clone());
        encoder.map_buffer_on_submit(&staging, wgpu::MapMode::Write, .., move |result| {
            if result.is_ok() {
                pool.put(returning);
            }
        });
        Ok(staging)
    }
}
