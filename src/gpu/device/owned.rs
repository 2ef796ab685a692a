//! Shared ownership of a buffer or texture, with the two things that a browser makes necessary.
//!
//! A browser reports a failure to create a resource only later, so the resource carries an [`ErrorScope`]. A browser
//! also frees nothing until it collects garbage, so there the last owner destroys the resource. A destroyed resource
//! fails every submission that uses it, so whatever records a use must also [`keep`] it.

use super::error_scope::ErrorScope;
use crate::error::Result;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

#[derive(Clone, Debug)]
pub(crate) struct Owned<T>(Arc<Inner<T>>);

#[derive(Debug)]
struct Inner<T> {
    resource: T,
    destroy: fn(&T),
    error_scope: ErrorScope,
    is_lent: AtomicBool,
}

impl<T> Owned<T> {
    pub(crate) fn new(device: &wgpu::Device, create: impl FnOnce() -> T, destroy: fn(&T)) -> Result<Self> {
        let (resource, error_scope) = ErrorScope::watch(device, create)?;
        Ok(Self(Arc::new(Inner { resource, destroy, error_scope, is_lent: AtomicBool::new(false) })))
    }

    /// Fails if the device has refused the resource since it was created.
    pub(crate) fn check(&self) -> Result<()> {
        self.0.error_scope.check()
    }

    /// Hands the resource to the app. The app can keep a handle for as long as it likes, so a lent resource is never
    /// destroyed.
    pub(crate) fn lend(&self) -> &T {
        self.0.is_lent.store(true, Ordering::Relaxed);
        &self.0.resource
    }
}

impl<T> std::ops::Deref for Owned<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0.resource
    }
}

impl<T> Drop for Inner<T> {
    fn drop(&mut self) {
        if cfg!(target_arch = "wasm32") && !*self.is_lent.get_mut() {
            (self.destroy)(&self.resource);
        }
    }
}

/// A callback for `on_submitted_work_done`, which keeps `owners` until the work is done or the encoder is dropped.
#[cfg(target_arch = "wasm32")]
pub(crate) fn keep<T: 'static>(owners: impl FnOnce() -> T) -> Box<dyn FnOnce() + Send> {
    let kept = send_wrapper::SendWrapper::new(owners());
    Box::new(move || drop(kept))
}

/// A callback that does nothing, because native wgpu itself keeps what an encoder uses.
#[cfg(not(target_arch = "wasm32"))]
pub(crate) fn keep<T: 'static>(_owners: impl FnOnce() -> T) -> fn() {
    || {}
}
