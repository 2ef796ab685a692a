//! Submits work, and waits for its read-back. Callers are written once, as an `async fn`, for both ways to wait.

use super::pending::Pending;
#[cfg(not(target_arch = "wasm32"))]
use super::poller::poll;
use crate::error::Result;
use crate::gpu::device::error_scope::ErrorScope;
#[cfg(any(feature = "section", not(target_arch = "wasm32")))]
use std::task::{Context, Poll, Waker};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Waiting {
    /// The thread waits for the device, so the future is never pending.
    #[cfg(not(target_arch = "wasm32"))]
    Block,
    Yield,
}

/// Runs a future to its end on this thread. The future must not wait with [`Waiting::Yield`].
#[cfg(any(feature = "section", not(target_arch = "wasm32")))]
pub(crate) fn finish<T>(future: impl Future<Output = T>) -> T {
    let mut future = std::pin::pin!(future);
    loop {
        if let Poll::Ready(value) = future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return value;
        }
    }
}

/// Submits what `record` records, and waits for the read-back that it returns.
pub(crate) async fn run<T>(
    device: &wgpu::Device,
    queue: &wgpu::Queue,
    waiting: Waiting,
    record: impl FnOnce(&mut wgpu::CommandEncoder) -> Result<Pending<T>>,
) -> Result<T> {
    let (pending, error_scope) = ErrorScope::watch(device, || -> Result<Pending<T>> {
        let mut encoder =
            device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some("wgpu_clip::run") });
        let pending: Pending<T> = record(&mut encoder)?;
        queue.submit([encoder.finish()]);
        Ok(pending)
    })?;
    error_scope.wait().await?;
    match waiting {
        #[cfg(not(target_arch = "wasm32"))]
        Waiting::Block => block_on_device(device, pending?),
        Waiting::Yield => pending?.await,
    }
}

#[cfg(not(target_arch = "wasm32"))]
fn block_on_device<T>(device: &wgpu::Device, mut pending: Pending<T>) -> Result<T> {
    // Another thread that polls the same device can be the one that runs the callbacks.
    loop {
        wait(device)?;
        if let Some(result) = pending.try_take() {
            return result;
        }
        std::thread::yield_now();
    }
}

/// Waits for all submitted work.
#[cfg(not(target_arch = "wasm32"))]
pub(crate) fn wait(device: &wgpu::Device) -> Result<()> {
    poll(device, wgpu::PollType::wait_indefinitely())
}
