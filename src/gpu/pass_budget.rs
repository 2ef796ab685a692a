//! Keeps the compute passes that wait for a submission within what Metal can hold.
//!
//! wgpu treats a Metal device as lost once it has 4,096 command buffers that are not yet submitted, and it makes three
//! for each of our passes. No other back end has such a limit.

use super::device::lock;
use super::receipt::Receipt;
use crate::Result;
use crate::error::within;
use std::sync::{Arc, LazyLock, Mutex};

/// This leaves the app 64 command buffers for its own work in the same submission.
pub(super) const MOST_METAL_PASSES: u64 = (4096 - 64) / 3;

/// The recordings that may not have been submitted, each with its number of passes. `None` means no limit.
#[derive(Clone, Debug)]
pub(super) struct PassBudget(Option<Arc<Mutex<Vec<(Receipt, u64)>>>>);

impl PassBudget {
    pub(super) fn for_backend(backend: wgpu::Backend) -> Self {
        /// All clippers draw on one budget, as they draw on one queue.
        static METAL: LazyLock<PassBudget> = LazyLock::new(|| PassBudget(Some(Arc::default())));
        if backend == wgpu::Backend::Metal { METAL.clone() } else { Self(None) }
    }

    /// Fails if `pass_count` more passes would be too many.
    pub(super) fn check(&self, pass_count: u64) -> Result<()> {
        let Some(recordings) = self.0.as_ref().filter(|_| pass_count > 0) else { return Ok(()) };
        let mut recordings = lock(recordings);
        recordings.retain(|(receipt, _)| receipt.awaits_submission());
        let needed: u64 = recordings.iter().map(|(_, count)| count).sum::<u64>() + pass_count;
        let remedy = "submit the encoder and go on in a new one, or put the batches in one `Scene`";
        within("compute passes that wait for a submission on Metal", needed, MOST_METAL_PASSES, remedy)
    }

    /// Counts the passes of a recording until its encoder is submitted or dropped.
    pub(super) fn spend(&self, receipt: &Receipt, pass_count: u64) {
        if let Some(recordings) = self.0.as_ref().filter(|_| pass_count > 0) {
            lock(recordings).push((receipt.clone(), pass_count));
        }
    }
}
