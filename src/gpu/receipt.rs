//! Finds out whether an encoder's commands ran.
//!
//! wgpu does not say: its callbacks fire for a submission that it rejected, too. So the encoder copies a number
//! that was never used before to a buffer, and that buffer is read back.

use super::device::lock;
use super::owned::Owned;
use super::staging::Pool;
use crate::{Error, Result};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex};
use std::task::Waker;

#[derive(Clone, Copy)]
pub(super) struct Stamp(u64);

impl Stamp {
    pub(super) const BYTES: u64 = 8;

    pub(super) fn new() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(u64::from_be_bytes(*b"clip\0\0\0\0"));
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }

    pub(super) fn bytes(self) -> [u8; Self::BYTES as usize] {
        self.0.to_le_bytes()
    }
}

/// Why commands did not run, or cannot be known to have.
#[derive(Clone, Copy, Debug)]
enum Failure {
    Unmapped,
    Rejected,
    Dropped,
}

#[derive(Clone, Debug)]
pub(crate) struct Receipt {
    state: Arc<Mutex<State>>,
    /// The hash of the encoder.
    encoder: u64,
}

#[derive(Debug, Default)]
struct State {
    /// The buffers that are still to be mapped.
    waiting: usize,
    failure: Option<Failure>,
    waker: Option<Waker>,
    is_submitted: bool,
}

/// Reports one mapping when it is dropped, so that an encoder that is never submitted ends the wait too.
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

impl Receipt {
    /// For an encoder that copies `stamp` to `target`, which afterwards goes to `pool`.
    pub(super) fn new(encoder: &wgpu::CommandEncoder, target: Owned<wgpu::Buffer>, stamp: Stamp, pool: Pool) -> Self {
        let receipt = Self { state: Arc::default(), encoder: hash_of(encoder) };
        let arrival: Arrival = receipt.expect_arrival();
        let buffer: wgpu::Buffer = (*target).clone();
        encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., move |result| {
            let view = result.ok().and_then(|()| target.get_mapped_range(..Stamp::BYTES).ok());
            let Some(has_stamp) = view.map(|view| *view == stamp.bytes()) else {
                return arrival.report(Some(Failure::Unmapped));
            };
            target.unmap();
            pool.put(target);
            arrival.report(if has_stamp { None } else { Some(Failure::Rejected) });
        });
        receipt
    }

    /// wgpu has no callback for the moment of submission. But it refuses at once, and with no error, to map a
    /// buffer that is mapped already, as `bell` always is.
    pub(super) fn listen_for_submission(&self, encoder: &wgpu::CommandEncoder, bell: &Owned<wgpu::Buffer>) {
        let state = self.state.clone();
        let kept = bell.clone();
        encoder.map_buffer_on_submit(bell, wgpu::MapMode::Write, .., move |_| {
            lock(&state).is_submitted = true;
            drop(kept);
        });
    }

    fn expect_arrival(&self) -> Arrival {
        lock(&self.state).waiting += 1;
        Arrival { state: self.state.clone(), failure: Some(Failure::Dropped) }
    }

    /// Makes the receipt wait until `buffer` is mapped for reading, too.
    pub(super) fn also_map(&self, encoder: &wgpu::CommandEncoder, buffer: &Owned<wgpu::Buffer>) {
        let arrival = self.expect_arrival();
        let kept = buffer.clone();
        encoder.map_buffer_on_submit(buffer, wgpu::MapMode::Read, .., move |result| {
            arrival.report(result.err().map(|_| Failure::Unmapped));
            drop(kept);
        });
    }

    /// `None` while it is not known.
    pub(super) fn outcome(&self) -> Option<Result<()>> {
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

    pub(super) fn has_run(&self) -> bool {
        let state = lock(&self.state);
        state.waiting == 0 && state.failure.is_none()
    }

    pub(super) fn has_failed(&self) -> bool {
        lock(&self.state).failure.is_some()
    }

    /// Whether it is of `encoder`, so that what is recorded now will share its fate.
    ///
    /// A new encoder can have the hash of one that is finished. Until that one is submitted or dropped, the answer
    /// can therefore be a wrong yes, which the caller must survive.
    pub(super) fn is_of(&self, encoder: &wgpu::CommandEncoder) -> bool {
        self.encoder == hash_of(encoder) && self.awaits_submission()
    }

    /// Whether its encoder has been neither submitted nor dropped.
    pub(super) fn awaits_submission(&self) -> bool {
        let state = lock(&self.state);
        !state.is_submitted && state.failure.is_none()
    }

    pub(super) fn wake_on_news(&self, waker: &Waker) {
        lock(&self.state).waker = Some(waker.clone());
    }

    /// Ends the wait, because the device can no longer be polled.
    #[cfg(not(target_arch = "wasm32"))]
    pub(super) fn give_up(&self) {
        self.expect_arrival().report(Some(Failure::Unmapped));
    }
}
