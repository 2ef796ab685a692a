//! A result that is on its way back from the GPU.

use super::fence::Fence;
#[cfg(not(target_arch = "wasm32"))]
use super::poller::Poller;
use super::pool::Pool;
use super::staging::{READ_USAGE, Staging};
use crate::error::{Error, Result};
use crate::gpu::device::buffers::buffer;
use crate::gpu::device::owned::Owned;
use std::borrow::Cow;
use std::pin::Pin;
use std::task::{Context, Poll};

/// Decodes the words of the buffers that were read.
type Decode<T> = Box<dyn FnOnce(&[&[u32]]) -> Result<T> + Send + Sync>;

/// A read-back that never blocks. Ask with [`Self::try_take`], or `.await` it.
///
/// It completes after its encoder is submitted and the device is polled. Any later submission polls, a browser
/// always does, and so does awaiting it, from a thread that lasts as long as the wait.
///
/// If the encoder is dropped or its submission is rejected, the result is an [`Error::Device`] that says which.
///
/// ```
/// use wgpu_clip::*;
///
/// let gpu = harness::Gpu::new()?;
/// # let clipper = Clipper::new(gpu.device(), &VertexLayout::xyz(12, 0))?;
/// # let triangle: [[f32; 3]; 3] = [[0., 0., 0.], [2., 0., 0.], [0., 0.5, 0.]];
/// # let (vertices, mut kept) = (gpu.buffer(&triangle)?, clipper.append_buffer(16)?);
/// let mut encoder = gpu.device().create_command_encoder(&Default::default());
/// clipper.record(&mut encoder, &Batch::new(&vertices, 3), &Volume::everything(), &mut kept)?;
/// let mut pending = kept.read_stats(&mut encoder)?;
/// assert!(pending.try_take().is_none());
///
/// gpu.queue().submit([encoder.finish()]);
/// assert_eq!(pollster::block_on(pending)?[0].accepted, 1);
/// # Ok::<(), wgpu_clip::Error>(())
/// ```
#[must_use]
pub struct Pending<T> {
    fence: Fence,
    buffers: Vec<Owned<wgpu::Buffer>>,
    decode: Option<Decode<T>>,
    /// The pool that the buffers return to afterwards.
    pool: Option<Pool>,
    #[cfg(not(target_arch = "wasm32"))]
    poller: Poller,
}

impl<T> Pending<T> {
    /// Copies whole buffers, and decodes the copies. Those are new buffers, or come from `pool` and may then be longer.
    pub(crate) fn new(
        staging: &Staging,
        encoder: &mut wgpu::CommandEncoder,
        sources: &[&wgpu::Buffer],
        pool: Option<&Pool>,
        decode: impl FnOnce(&[&[u32]]) -> Result<T> + Send + Sync + 'static,
    ) -> Result<Self> {
        let target_for = |source: &&wgpu::Buffer| match pool.and_then(|pool| pool.take(source.size())) {
            Some(idle) => Ok(idle),
            None => buffer(&staging.device, "wgpu_clip::read", source.size() & !3, READ_USAGE),
        };
        let targets: Vec<Owned<wgpu::Buffer>> = sources.iter().map(target_for).collect::<Result<_>>()?;
        let (_, fence) = staging.upload(encoder, &[], 0)?;
        for (source, target) in sources.iter().zip(&targets) {
            encoder.copy_buffer_to_buffer(source, 0, target, 0, source.size() & !3);
            fence.also_map(encoder, target);
        }
        Ok(Self {
            fence,
            buffers: targets,
            decode: Some(Box::new(decode)),
            pool: pool.cloned(),
            #[cfg(not(target_arch = "wasm32"))]
            poller: Poller::new(&staging.device),
        })
    }

    /// Takes the result. Returns `None` before the result has arrived, and after it has been taken.
    pub fn try_take(&mut self) -> Option<Result<T>> {
        let outcome: Result<()> = self.fence.outcome()?;
        let decode: Decode<T> = self.decode.take()?;
        let buffers: Vec<Owned<wgpu::Buffer>> = std::mem::take(&mut self.buffers);
        // If the device refused a buffer to read into, that is why it rejected the submission, so that error comes
        // first.
        if let Err(error) = buffers.iter().try_for_each(Owned::check).and(outcome) {
            return Some(Err(error));
        }
        let value: Result<T> = decode_mapped(&buffers, decode);
        for buffer in buffers {
            buffer.unmap();
            if let Some(pool) = &self.pool {
                pool.put(buffer);
            }
        }
        Some(value)
    }
}

fn decode_mapped<T>(buffers: &[Owned<wgpu::Buffer>], decode: Decode<T>) -> Result<T> {
    let views = buffers.iter().map(|buffer| buffer.get_mapped_range(..));
    let views: Vec<wgpu::BufferView> =
        views.collect::<Result<_, _>>().map_err(|error| Error::Device(error.to_string()))?;
    let words: Vec<Cow<[u32]>> = views.iter().map(|view| words_of(view)).collect();
    decode(&words.iter().map(Cow::as_ref).collect::<Vec<&[u32]>>())
}

/// Views bytes as words. In a browser, a mapped range is a copy at any alignment.
fn words_of(bytes: &[u8]) -> Cow<'_, [u32]> {
    bytemuck::try_cast_slice(bytes).map_or_else(|_| Cow::Owned(bytemuck::pod_collect_to_vec(bytes)), Cow::Borrowed)
}

impl<T> Future for Pending<T> {
    type Output = Result<T>;

    fn poll(self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Result<T>> {
        let this: &mut Self = self.get_mut();
        if this.decode.is_none() {
            return Poll::Ready(Err(Error::Input("this read-back has been taken already".into())));
        }
        this.fence.wake_on_change(context.waker());
        if let Some(result) = this.try_take() {
            return Poll::Ready(result);
        }
        #[cfg(not(target_arch = "wasm32"))]
        if let Err(error) = this.poller.start(&this.fence) {
            return Poll::Ready(Err(error));
        }
        Poll::Pending
    }
}

impl<T> std::fmt::Debug for Pending<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Pending").field("outcome", &self.fence.outcome()).finish_non_exhaustive()
    }
}

#[test]
fn mapped_bytes_are_read_at_any_alignment() {
    let mut capacity = [0_u32; 3];
    for start in 0..4 {
        let bytes = &mut bytemuck::cast_slice_mut::<u32, u8>(&mut capacity)[start..start + 8];
        bytes.copy_from_slice(bytemuck::cast_slice(&[7_u32, 0x0102_0304]));
        assert_eq!(*words_of(bytes), [7, 0x0102_0304]);
    }
}
