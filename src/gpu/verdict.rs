//! Whether the device accepted something. A native device says so at once, and a browser later.

use super::device::lock;
use crate::{Error, Result};
use std::pin::Pin;
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, Waker};

/// What an error scope will say.
trait Answer: Future<Output = Option<wgpu::Error>> + wgpu::WasmNotSend {}

impl<T: Future<Output = Option<wgpu::Error>> + wgpu::WasmNotSend> Answer for T {}

#[derive(Clone, Default)]
pub(crate) struct Verdict(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    awaited: Vec<Pin<Box<dyn Answer>>>,
    error: Option<Error>,
}

impl Verdict {
    /// Runs `act` inside error scopes. It fails if the device objects at once.
    pub(crate) fn watch<T>(device: &wgpu::Device, act: impl FnOnce() -> T) -> Result<(T, Self)> {
        use wgpu::ErrorFilter::{Internal, OutOfMemory, Validation};
        let scopes = [Validation, Internal, OutOfMemory].map(|filter| device.push_error_scope(filter));
        let value: T = act();
        let verdict = Self::default();
        for scope in scopes.into_iter().rev() {
            lock(&verdict.0).awaited.push(Box::pin(scope.pop()));
        }
        verdict.check()?;
        Ok((value, verdict))
    }

    /// Fails if the device has objected by now.
    pub(crate) fn check(&self) -> Result<()> {
        let mut state = lock(&self.0);
        state.collect(&mut Context::from_waker(Waker::noop()));
        state.error.clone().map_or(Ok(()), Err)
    }

    /// Waits for the device's last word.
    pub(super) async fn wait(&self) -> Result<()> {
        std::future::poll_fn(|context| {
            let mut state = lock(&self.0);
            state.collect(context);
            if state.awaited.is_empty() { Poll::Ready(()) } else { Poll::Pending }
        })
        .await;
        self.check()
    }
}

impl State {
    fn collect(&mut self, context: &mut Context) {
        self.awaited.retain_mut(|answer| {
            let Poll::Ready(error) = answer.as_mut().poll(context) else { return true };
            if let Some(error) = error {
                self.error.get_or_insert_with(|| Error::Device(error.to_string().trim_end().to_owned()));
            }
            false
        });
    }
}

impl std::fmt::Debug for Verdict {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.check().fmt(f)
    }
}
