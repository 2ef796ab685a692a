//! A fence that tells the host whether an encoder's commands ran.
//!
//! wgpu does not say: its callbacks fire for a submission that it rejected, too. So the encoder copies a nonce to a
//! buffer, and that buffer is read back.
//!
//! wgpu has no documented way to identify an encoder, or to learn of a submission before it completes. This file
//! therefore leans on two behaviours of wgpu 30 and 31, which `tests/library/wgpu_behaviour.rs` holds on both:
//!
//! 1. An encoder's hash stays the same while it is recorded into or moved, and differs from that of any other encoder
//!    that is open.
//! 2. `map_buffer_on_submit` on a buffer that is already mapped calls its callback within `Queue::submit`, and raises
//!    no device error.

use super::pool::Pool;
use crate::error::{Error, Result};
use crate::gpu::device::lock::lock;
use crate::gpu::device::owned::Owned;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::task::Waker;

#[derive(Clone, Copy)]
pub(crate) struct Nonce(u64);

impl Nonce {
    pub(crate) const BYTES: u64 = 8;

    pub(crate) fn new() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(u64::from_be_bytes(*b"clip\0\0\0\0"));
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }

    pub(crate) fn bytes(self) -> [u8; Self::BYTES as usize] {
        self.0.to_le_bytes()
    }
}

/// The reason why commands did not run, or cannot be known to have run.
#[derive(Clone, Copy, Debug)]
enum Failure {
    Unmapped,
    Rejected,
    Dropped,
}

#[derive(Clone, Debug)]
pub(crate) struct Fence {
    state: Arc<Mutex<State>>,
    /// The hash of the encoder.
    encoder: u64,
}

#[derive(Debug, Default)]
struct State {
    /// The number of buffers that are still to be mapped.
    waiting: usize,
    failure: Option<Failure>,
    waker: Option<Waker>,
    is_submitted: bool,
}

/// Reports one mapping to its fence when it is dropped, so that an encoder that is never submitted ends the wait too.
struct Arrival {
    state: Arc<Mutex<State>>,
    failure: Option<Failure>,
}

impl Arrival {
    fn report(mut self, failure: Option<Failure>) {
        self.failure = failure;
    }
}

impl Drop for Arrival {
    fn drop(&mut self) {
        let mut state = lock(&self.state);
        state.waiting -= 1;
        state.failure = state.failure.or(self.failure);
        let waker: Option<Waker> = state.waker.take();
        drop(state);
        if let Some(waker) = waker {
            waker.wake();
        }
    }
}

fn hash_of(encoder: &wgpu::CommandEncoder) -> u64 {
    let mut hasher = DefaultHasher::new();
    encoder.hash(&mut hasher);
    hasher.finish()
}

impl Fence {
    /// Makes a fence for an encoder that copies `nonce` to `target`. Afterwards `target` returns to `pool`.
    pub(crate) fn new(encoder: &wgpu::CommandEncoder, target: Owned<wgpu::Buffer>, nonce: Nonce, pool: Pool) -> Self {
        let fence = Self { state: Arc::default(), encoder: hash_of(encoder) };
        let arrival: Arrival = fence.expect_arrival();
        let buffer: wgpu::Buffer = (*target).clone();
        encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., move |result| {
            let view = result.ok().and_then(|()| target.get_mapped_range(..Nonce::BYTES).ok());
            let Some(has_nonce) = view.map(|view| *view == nonce.bytes()) else {
                return arrival.report(Some(Failure::Unmapped));
            };
            target.unmap();
            pool.put(target);
            arrival.report(if has_nonce { None } else { Some(Failure::Rejected) });
        });
        fence
    }

    /// Makes the fence notice the moment of submission. wgpu refuses at once, and with no error, to map a buffer that
    /// is already mapped, as `submit_probe` always is.
    pub(crate) fn listen_for_submission(&self, encoder: &wgpu::CommandEncoder, submit_probe: &Owned<wgpu::Buffer>) {
        let state = self.state.clone();
        let kept = submit_probe.clone();
        encoder.map_buffer_on_submit(submit_probe, wgpu::MapMode::Write, .., move |_| {
            lock(&state).is_submitted = true;
            drop(kept);
        });
    }

    fn expect_arrival(&self) -> Arrival {
        lock(&self.state).waiting += 1;
        Arrival { state: self.state.clone(), failure: Some(Failure::Dropped) }
    }

    /// Makes the fence also wait until `buffer` is mapped for reading.
    pub(crate) fn also_map(&self, encoder: &wgpu::CommandEncoder, buffer: &Owned<wgpu::Buffer>) {
        let arrival = self.expect_arrival();
        let kept = buffer.clone();
        encoder.map_buffer_on_submit(buffer, wgpu::MapMode::Read, .., move |result| {
            arrival.report(result.err().map(|_| Failure::Unmapped));
            drop(kept);
        });
    }

    /// Whether the commands ran, or `None` while that is not known.
    pub(crate) fn outcome(&self) -> Option<Result<()>> {
        let state = lock(&self.state);
        let message: &str = match state.failure {
            None if state.waiting > 0 => return None,
            None => return Some(Ok(())),
            Some(Failure::Dropped) => "the encoder of this read-back was dropped, and not submitted; read again",
            Some(Failure::Rejected) => {
                "the submission with this read-back was rejected, so none of it ran; \
                 the device's error handler was given the cause"
            }
            Some(Failure::Unmapped) => "a read-back could not be mapped, so the device is probably lost",
        };
        Some(Err(Error::Device(message.to_owned())))
    }

    pub(crate) fn has_run(&self) -> bool {
        let state = lock(&self.state);
        state.waiting == 0 && state.failure.is_none()
    }

    pub(crate) fn has_failed(&self) -> bool {
        lock(&self.state).failure.is_some()
    }

    /// Whether the fence belongs to `encoder`, so that what is recorded now will share its outcome.
    ///
    /// A new encoder can have the hash of one that is finished. Until that one is submitted or dropped, the answer can
    /// therefore be a wrong yes, which the caller must survive.
    pub(crate) fn is_of(&self, encoder: &wgpu::CommandEncoder) -> bool {
        self.encoder == hash_of(encoder) && self.awaits_submission()
    }

    /// Whether the fence's encoder has been neither submitted nor dropped.
    pub(crate) fn awaits_submission(&self) -> bool {
        let state = lock(&self.state);
        !state.is_submitted && state.failure.is_none()
    }

    pub(crate) fn wake_on_change(&self, waker: &Waker) {
        lock(&self.state).waker = Some(waker.clone());
    }

    /// Ends the wait, because the device can no longer be polled.
    #[cfg(not(target_arch = "wasm32"))]
    pub(crate) fn give_up(&self) {
        self.expect_arrival().report(Some(Failure::Unmapped));
    }
}
