//! Uploads small data through the encoder, from a pool of staging buffers. `Queue::write_buffer` runs before the whole
//! submission, so with it a later recording would overwrite an earlier one's parameters.

use super::fence::{Fence, Nonce};
use super::pass_budget::PassBudget;
use super::pool::Pool;
use crate::error::Result;
use crate::gpu::device::buffers::{buffer, fill_mapped};
use crate::gpu::device::owned::Owned;
use wgpu::BufferUsages;

pub(crate) const READ_USAGE: BufferUsages = BufferUsages::MAP_READ.union(BufferUsages::COPY_DST);
const WRITE_USAGE: BufferUsages = BufferUsages::MAP_WRITE.union(BufferUsages::COPY_SRC);

#[derive(Clone, Debug)]
pub(crate) struct Staging {
    pub(crate) device: wgpu::Device,
    uploads: Pool,
    pub(crate) downloads: Pool,
    /// A buffer that is always mapped, for [`Fence::listen_for_submission`].
    submit_probe: Owned<wgpu::Buffer>,
    pub(crate) pass_budget: PassBudget,
}

impl Staging {
    pub(crate) fn new(device: &wgpu::Device) -> Result<Self> {
        let submit_probe = buffer(device, "wgpu_clip::submit_probe", 0, WRITE_USAGE)?;
        let pass_budget = PassBudget::for_backend(device.adapter_info().backend);
        let (uploads, downloads) = (Pool::default(), Pool::default());
        Ok(Self { device: device.clone(), uploads, downloads, submit_probe, pass_budget })
    }

    /// Returns a buffer that holds `bytes`, for `encoder` to copy from, and a fence that will say whether it did. The
    /// caller goes on to record `pass_count` compute passes. After an error nothing has been recorded.
    pub(crate) fn upload(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        bytes: &[u8],
        pass_count: u64,
    ) -> Result<(wgpu::Buffer, Fence)> {
        self.pass_budget.check(pass_count)?;
        let nonce = Nonce::new();
        let with_nonce: Vec<u8> = [bytes, &nonce.bytes()].concat();
        // With few sizes, the pool soon has all that it needs.
        let needed = with_nonce.len() as u64;
        let size: u64 = needed.next_power_of_two().min(self.device.limits().max_buffer_size).max(needed);
        let pooled = |pool: &Pool, label: &str, size: u64, usage: BufferUsages| {
            pool.take(size).map_or_else(|| buffer(&self.device, label, size, usage), Ok)
        };
        let target = pooled(&self.downloads, "wgpu_clip::download", Nonce::BYTES, READ_USAGE)?;
        let source = pooled(&self.uploads, "wgpu_clip::upload", size, WRITE_USAGE)?;
        fill_mapped(&source, &with_nonce)?;

        encoder.copy_buffer_to_buffer(&source, bytes.len() as u64, &target, 0, Nonce::BYTES);
        let fence = Fence::new(encoder, target, nonce, self.downloads.clone());
        fence.listen_for_submission(encoder, &self.submit_probe);
        self.pass_budget.spend(&fence, pass_count);
        let pool = self.uploads.clone();
        let returning = source.clone();
        encoder.map_buffer_on_submit(&source, wgpu::MapMode::Write, .., move |result| {
            if result.is_ok() {
                pool.put(returning);
            }
        });
        Ok((wgpu::Buffer::clone(&source), fence))
    }
}
