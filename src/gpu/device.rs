//! Creates resources so that a failure is an error value, not a call to the device's error handler.

use super::owned::Owned;
use super::verdict::Verdict;
use crate::Result;
use crate::error::within;
use std::sync::{Mutex, MutexGuard, PoisonError};
use wgpu::BufferUsages;

/// Runs `act`, and returns the device's objection if it has one.
///
/// A browser objects too late for that, so there the error goes to the app's own handler or error scope.
/// What outlives the call needs a [`Verdict`] instead.
pub(crate) fn guarded<T>(device: &wgpu::Device, act: impl FnOnce() -> T) -> Result<T> {
    if cfg!(target_arch = "wasm32") {
        return Ok(act());
    }
    Verdict::watch(device, act).map(|(value, _)| value)
}

/// No lock in this crate guards an invariant that a panic elsewhere could break.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The most bytes that a shader can see of one buffer.
pub(crate) fn binding_limit(device: &wgpu::Device) -> u64 {
    let limits = device.limits();
    limits.max_storage_buffer_binding_size.min(limits.max_buffer_size) & !3
}

/// A buffer that is never too small to bind. With `MAP_WRITE` it is mapped.
pub(crate) fn buffer(
    device: &wgpu::Device,
    label: &str,
    size: u64,
    usage: BufferUsages,
) -> Result<Owned<wgpu::Buffer>> {
    create(device, label, size, usage, usage.contains(BufferUsages::MAP_WRITE))
}

fn create(
    device: &wgpu::Device,
    label: &str,
    size: u64,
    usage: BufferUsages,
    mapped_at_creation: bool,
) -> Result<Owned<wgpu::Buffer>> {
    within("bytes in one buffer", size, device.limits().max_buffer_size, "use smaller batches")?;
    let descriptor = wgpu::BufferDescriptor { label: Some(label), size: size.max(128), usage, mapped_at_creation };
    Owned::new(device, || device.create_buffer(&descriptor))
}

/// Writes the start of a buffer that is mapped, and unmaps it.
pub(super) fn fill_mapped(buffer: &wgpu::Buffer, bytes: &[u8]) -> Result<()> {
    let view = buffer.get_mapped_range_mut(..bytes.len() as u64);
    view.map_err(|error| crate::Error::Device(error.to_string()))?.copy_from_slice(bytes);
    buffer.unmap();
    Ok(())
}

/// A buffer that starts with a few words, whatever becomes of any encoder.
pub(super) fn buffer_starting_with(
    device: &wgpu::Device,
    label: &str,
    words: &[u32],
    size: u64,
    usage: BufferUsages,
) -> Result<Owned<wgpu::Buffer>> {
    let buffer = create(device, label, size, usage, true)?;
    fill_mapped(&buffer, bytemuck::cast_slice(words))?;
    Ok(buffer)
}

pub(crate) fn filled_buffer(
    device: &wgpu::Device,
    queue: &wgpu::Queue,
    label: &str,
    words: &[u32],
    usage: BufferUsages,
) -> Result<Owned<wgpu::Buffer>> {
    let buffer = buffer(device, label, size_of_val(words) as u64, usage | BufferUsages::COPY_DST)?;
    guarded(device, || queue.write_buffer(&buffer, 0, bytemuck::cast_slice(words)))?;
    Ok(buffer)
}
