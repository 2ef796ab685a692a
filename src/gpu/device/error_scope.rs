//! Error scopes, which tell whether the device accepted a call. A native device says so at once, and a browser later.

use super::lock::lock;
use crate::error::{Error, Result};
use std::pin::Pin;
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, Waker};

/// The future that popping a wgpu error scope returns.
trait Answer: Future<Output = Option<wgpu::Error>> + wgpu::WasmNotSend {}

impl<T: Future<Output = Option<wgpu::Error>> + wgpu::WasmNotSend> Answer for T {}

#[derive(Clone, Default)]
pub(crate) struct ErrorScope(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    awaited: Vec<Pin<Box<dyn Answer>>>,
    error: Option<Error>,
}

impl ErrorScope {
    /// Runs `act` inside error scopes. Fails if the device reports an error at once.
    pub(crate) fn watch<T>(device: &wgpu::Device, act: impl FnOnce() -> T) -> Result<(T, Self)> {
        use wgpu::ErrorFilter::{Internal, OutOfMemory, Validation};
        let scopes = [Validation, Internal, OutOfMemory].map(|filter| device.push_error_scope(filter));
        let value: T = act();
        let error_scope = Self::default();
        for scope in scopes.into_iter().rev() {
            lock(&error_scope.0).awaited.push(Box::pin(scope.pop()));
        }
        error_scope.check()?;
        Ok((value, error_scope))
    }

    /// Fails if the device has reported an error by now.
    pub(crate) fn check(&self) -> Result<()> {
        let mut state = lock(&self.0);
        state.collect(&mut Context::from_waker(Waker::noop()));
        state.error.clone().map_or(Ok(()), Err)
    }

    /// Waits until the device has answered every scope, and fails if it reported an error.
    pub(crate) async fn wait(&self) -> Result<()> {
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

impl std::fmt::Debug for ErrorScope {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.check().fmt(f)
    }
}

/// Runs `act`, and returns any error that the device reports for it.
///
/// A browser reports too late for that, so there the error goes to the app's own handler or error scope. A resource
/// that outlives the call needs an [`ErrorScope`] instead.
pub(crate) fn guarded<T>(device: &wgpu::Device, act: impl FnOnce() -> T) -> Result<T> {
    if cfg!(target_arch = "wasm32") {
        return Ok(act());
    }
    ErrorScope::watch(device, act).map(|(value, _)| value)
}
