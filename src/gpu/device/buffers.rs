//! Creates buffers so that a failure is an error value, and not a call to the device's error handler.

use super::error_scope::guarded;
use super::owned::Owned;
use crate::error::{Error, Result, within};
use wgpu::{Buffer, BufferUsages, Device};

/// The most bytes that a shader can see of one buffer.
pub(crate) fn binding_limit(device: &Device) -> u64 {
    let limits = device.limits();
    limits.max_storage_buffer_binding_size.min(limits.max_buffer_size) & !3
}

/// Creates a buffer that is never too small to bind. A buffer with `MAP_WRITE` usage starts mapped.
pub(crate) fn buffer(device: &Device, label: &str, size: u64, usage: BufferUsages) -> Result<Owned<Buffer>> {
    create(device, label, size, usage, usage.contains(BufferUsages::MAP_WRITE))
}

fn create(device: &Device, label: &str, size: u64, usage: BufferUsages, is_mapped: bool) -> Result<Owned<Buffer>> {
    within("bytes in one buffer", size, device.limits().max_buffer_size, "use smaller batches")?;
    let descriptor =
        wgpu::BufferDescriptor { label: Some(label), size: size.max(128), usage, mapped_at_creation: is_mapped };
    Owned::new(device, || device.create_buffer(&descriptor), Buffer::destroy)
}

/// Writes the start of a buffer that is mapped, and unmaps it.
pub(crate) fn fill_mapped(buffer: &Buffer, bytes: &[u8]) -> Result<()> {
    let view = buffer.get_mapped_range_mut(..bytes.len() as u64);
    view.map_err(|error| Error::Device(error.to_string()))?.copy_from_slice(bytes);
    buffer.unmap();
    Ok(())
}

/// Creates a buffer that starts with a few words. No encoder is involved, so the words are there whatever becomes of
/// one.
pub(crate) fn buffer_starting_with(
    device: &Device,
    label: &str,
    words: &[u32],
    size: u64,
    usage: BufferUsages,
) -> Result<Owned<Buffer>> {
    let buffer = create(device, label, size, usage, true)?;
    fill_mapped(&buffer, bytemuck::cast_slice(words))?;
    Ok(buffer)
}

pub(crate) fn filled_buffer(
    device: &Device,
    queue: &wgpu::Queue,
    label: &str,
    words: &[u32],
    usage: BufferUsages,
) -> Result<Owned<Buffer>> {
    let buffer = buffer(device, label, size_of_val(words) as u64, usage | BufferUsages::COPY_DST)?;
    guarded(device, || queue.write_buffer(&buffer, 0, bytemuck::cast_slice(words)))?;
    Ok(buffer)
}
