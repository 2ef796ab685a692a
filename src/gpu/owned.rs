//! A buffer or texture of ours, with the two things that a browser makes necessary.
//!
//! A browser reports a failure to create it only later, so it carries a [`Verdict`]. And a browser does not
//! free what is dropped until it collects garbage, so there the last owner destroys it. A destroyed resource
//! fails every submission that uses it, so whatever records a use must also [`keep`] it.

use super::verdict::Verdict;
use crate::Result;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

pub(crate) trait Resource {
    fn free(&self);
}

impl Resource for wgpu::Buffer {
    fn free(&self) {
        self.destroy();
    }
}

impl Resource for wgpu::Texture {
    fn free(&self) {
        self.destroy();
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Owned<T: Resource>(Arc<Inner<T>>);

#[derive(Debug)]
struct Inner<T: Resource> {
    resource: T,
    verdict: Verdict,
    is_lent: AtomicBool,
}

impl<T: Resource> Owned<T> {
    pub(super) fn new(device: &wgpu::Device, create: impl FnOnce() -> T) -> Result<Self> {
        let (resource, verdict) = Verdict::watch(device, create)?;
        Ok(Self(Arc::new(Inner { resource, verdict, is_lent: AtomicBool::new(false) })))
    }

    /// Fails if the device has refused it since.
    pub(crate) fn check(&self) -> Result<()> {
        self.0.verdict.check()
    }

    /// The resource, for the app. That can keep a handle for as long as it likes, so we never destroy it.
    pub(crate) fn lend(&self) -> &T {
        self.0.is_lent.store(true, Ordering::Relaxed);
        &self.0.resource
    }
}

impl<T: Resource> std::ops::Deref for Owned<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0.resource
    }
}

impl<T: Resource> Drop for Inner<T> {
    fn drop(&mut self) {
        if cfg!(target_arch = "wasm32") && !*self.is_lent.get_mut() {
            self.resource.free();
        }
    }
}

/// A callback for `on_submitted_work_done`, which keeps `owners` until the work is done or the encoder is dropped.
#[cfg(target_arch = "wasm32")]
pub(crate) fn keep<T: 'static>(owners: impl FnOnce() -> T) -> Box<dyn FnOnce() + Send> {
    let kept = send_wrapper::SendWrapper::new(owners());
    Box::new(move || drop(kept))
}

/// Natively, wgpu itself keeps what an encoder uses.
#[cfg(not(target_arch = "wasm32"))]
pub(crate) fn keep<T: 'static>(_owners: impl FnOnce() -> T) -> fn() {
    || {}
}
