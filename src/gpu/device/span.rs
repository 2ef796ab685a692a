//! A run of elements in a buffer.

use crate::error::{Error, Result};
use std::num::NonZeroU64;
use std::ops::Range;
use wgpu::BufferUsages;

#[derive(Clone)]
pub(crate) struct Span {
    pub(crate) buffer: wgpu::Buffer,
    /// The offset of the first element, in bytes.
    pub(crate) start: u64,
    pub(crate) element_bytes: u64,
    pub(crate) count: u32,
    /// The start of a binding must be a multiple of this alignment.
    alignment: u64,
}

impl Span {
    /// The first `count` elements of a buffer of our own.
    pub(crate) fn of_own(buffer: &wgpu::Buffer, element_bytes: u32, count: u32) -> Self {
        Self { buffer: buffer.clone(), start: 0, element_bytes: element_bytes.into(), count, alignment: 1 }
    }

    /// Validates a span of one of the app's buffers. Errors call the buffer by `name`.
    pub(crate) fn checked(
        device: &wgpu::Device,
        name: &'static str,
        (buffer, offset): (&wgpu::Buffer, u64),
        usage: BufferUsages,
        element_bytes: u32,
        count: u32,
    ) -> Result<Self> {
        let missing: Vec<&str> = (usage - buffer.usage()).iter_names().map(|(name, _)| name).collect();
        if !missing.is_empty() {
            return Err(Error::Usage { buffer: name, missing: missing.join(" | ") });
        }
        let multiple: u32 = element_bytes.min(4);
        if !offset.is_multiple_of(multiple.into()) {
            return Err(Error::Input(format!("the {name} offset is {offset} bytes; use a multiple of {multiple}")));
        }
        // Shaders read whole words, so an odd number of short indices needs padding.
        let end = (u128::from(offset) + u128::from(element_bytes) * u128::from(count)).next_multiple_of(4);
        if end > u128::from(buffer.size()) {
            let size = buffer.size();
            return Err(Error::Input(format!(
                "{count} elements of {element_bytes} bytes from offset {offset} need a {name} buffer of {end} bytes, \
                 and it has {size}; check the count and the stride, or pad the buffer"
            )));
        }
        let alignment: u64 = device.limits().min_storage_buffer_offset_alignment.into();
        Ok(Self { buffer: buffer.clone(), start: offset, element_bytes: element_bytes.into(), count, alignment })
    }

    pub(crate) fn part(&self, range: Range<u32>) -> Self {
        Self {
            start: self.start + self.element_bytes * u64::from(range.start),
            count: range.len() as u32,
            ..self.clone()
        }
    }

    pub(crate) fn size_bytes(&self) -> u64 {
        self.element_bytes * u64::from(self.count)
    }

    /// The bytes between the start of the binding and the first element.
    pub(crate) fn lead(&self) -> u64 {
        self.start % self.alignment
    }

    pub(crate) fn binding_bytes(&self) -> u64 {
        (self.lead() + self.size_bytes()).next_multiple_of(4)
    }

    /// How many elements are sure to fit a binding of this size, wherever they start.
    pub(crate) fn max_in(&self, binding_bytes: u64) -> u32 {
        (binding_bytes.saturating_sub(self.alignment) / self.element_bytes).clamp(1, u32::MAX.into()) as u32
    }

    /// The binding that covers the span, or `None` if the span is empty.
    pub(crate) fn binding(&self) -> Option<wgpu::BindingResource<'_>> {
        let size = NonZeroU64::new(self.binding_bytes());
        let binding = wgpu::BufferBinding { buffer: &self.buffer, offset: self.start - self.lead(), size };
        (self.count > 0).then_some(wgpu::BindingResource::Buffer(binding))
    }
}
