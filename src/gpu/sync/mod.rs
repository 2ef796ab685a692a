//! Synchronises the host with encoders that may run late, or never.
//!
//! [`staging`] uploads a recording's parameters from a [`pool`] of buffers, and gives it a [`fence`] that tells whether
//! it ran. [`generations`] uses fences to replace buffers safely, and [`pass_budget`] to keep within Metal's limit.
//! [`pending`] is a read-back, which [`poller`] drives while it is awaited, and [`submit`] waits for one.

pub(crate) mod fence;
pub(crate) mod generations;
pub(crate) mod pass_budget;
pub(crate) mod pending;
#[cfg(not(target_arch = "wasm32"))]
pub(crate) mod poller;
pub(crate) mod pool;
pub(crate) mod staging;
pub(crate) mod submit;
