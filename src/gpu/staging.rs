//! Gets small data to the GPU through the encoder. `Queue::write_buffer` runs before the whole
//! submission, so with it a later recording would overwrite an earlier one's parameters.

use super::device::{buffer, fill_mapped, lock};
use super::owned::Owned;
use super::pass_budget::PassBudget;
use super::receipt::{Receipt, Stamp};
use crate::Result;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};
use wgpu::BufferUsages;

pub(super) const READ_USAGE: BufferUsages = BufferUsages::MAP_READ.union(BufferUsages::COPY_DST);
const WRITE_USAGE: BufferUsages = BufferUsages::MAP_WRITE.union(BufferUsages::COPY_SRC);

/// Buffers that are ready for another use, by size.
#[derive(Clone, Debug, Default)]
pub(super) struct Pool(Arc<Mutex<BTreeMap<u64, Vec<Owned<wgpu::Buffer>>>>>);

impl Pool {
    fn take(&self, size: u64) -> Option<Owned<wgpu::Buffer>> {
        lock(&self.0).range_mut(size..).find_map(|(_, idle)| idle.pop())
    }

    pub(super) fn put(&self, buffer: Owned<wgpu::Buffer>) {
        lock(&self.0).entry(buffer.size()).or_default().push(buffer);
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Staging {
    pub(crate) device: wgpu::Device,
    uploads: Pool,
    pub(super) downloads: Pool,
    /// It is always mapped, for [`Receipt::listen_for_submission`].
    bell: Owned<wgpu::Buffer>,
    pub(super) pass_budget: PassBudget,
}

impl Staging {
    pub(crate) fn new(device: &wgpu::Device) -> Result<Self> {
        let bell = buffer(device, "wgpu_clip::bell", 0, WRITE_USAGE)?;
        let pass_budget = PassBudget::for_backend(device.adapter_info().backend);
        Ok(Self { device: device.clone(), uploads: Pool::default(), downloads: Pool::default(), bell, pass_budget })
    }

    /// A small buffer to read from. Put it back in `downloads` afterwards.
    pub(super) fn download(&self, size: u64) -> Result<Owned<wgpu::Buffer>> {
        self.downloads.take(size).map_or_else(|| buffer(&self.device, "wgpu_clip::download", size, READ_USAGE), Ok)
    }

    /// A buffer that holds `bytes`, for `encoder` to copy from, and a receipt that will say whether it did.
    /// The caller goes on to record `pass_count` compute passes. After an error nothing has been recorded.
    pub(crate) fn upload(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        bytes: &[u8],
        pass_count: u64,
    ) -> Result<(wgpu::Buffer, Receipt)> {
        self.pass_budget.check(pass_count)?;
        let stamp = Stamp::new();
        let stamped: Vec<u8> = [bytes, &stamp.bytes()].concat();
        // With few sizes, the pool soon has all that it needs.
        let size = (stamped.len() as u64)
            .next_power_of_two()
            .min(self.device.limits().max_buffer_size)
            .max(stamped.len() as u64);
        let target = self.download(Stamp::BYTES)?;
        let source =
            self.uploads.take(size).map_or_else(|| buffer(&self.device, "wgpu_clip::upload", size, WRITE_USAGE), Ok)?;
        fill_mapped(&source, &stamped)?;

        encoder.copy_buffer_to_buffer(&source, bytes.len() as u64, &target, 0, Stamp::BYTES);
        let receipt = Receipt::new(encoder, target, stamp, self.downloads.clone());
        receipt.listen_for_submission(encoder, &self.bell);
        self.pass_budget.spend(&receipt, pass_count);
        let pool = self.uploads.clone();
        let returning = source.clone();
        encoder.map_buffer_on_submit(&source, wgpu::MapMode::Write, .., move |result| {
            if result.is_ok() {
                pool.put(returning);
            }
        });
        Ok((wgpu::Buffer::clone(&source), receipt))
    }
}
