//! Keeps the compute passes that wait for a submission within what Metal can hold.
//!
//! wgpu treats a Metal device as lost once it has 4,096 command buffers that are not yet submitted, and it makes three
//! for each of our passes. No other back end has such a limit.

use super::fence::Fence;
use crate::error::{Result, within};
use crate::gpu::device::lock::lock;
use std::sync::{Arc, LazyLock, Mutex};

/// The most passes on Metal. The limit leaves the app 64 command buffers for its own work in the same submission.
pub(crate) const MAX_METAL_PASSES: u64 = (4096 - 64) / 3;

/// The recordings that may not have been submitted, each with its number of passes. `None` means no limit.
#[derive(Clone, Debug)]
pub(crate) struct PassBudget(Option<Arc<Mutex<Vec<Recording>>>>);

impl PassBudget {
    pub(crate) fn for_backend(backend: wgpu::Backend) -> Self {
        /// All clippers share one budget, as they share one queue.
        static METAL: LazyLock<PassBudget> = LazyLock::new(|| PassBudget(Some(Arc::default())));
        if backend == wgpu::Backend::Metal { METAL.clone() } else { Self(None) }
    }

    /// Fails if `pass_count` more passes would be too many.
    pub(crate) fn check(&self, pass_count: u64) -> Result<()> {
        let Some(recordings) = self.0.as_ref().filter(|_| pass_count > 0) else { return Ok(()) };
        let mut recordings = lock(recordings);
        recordings.retain(|(fence, _)| fence.awaits_submission());
        let needed: u64 = recordings.iter().map(|(_, count)| count).sum::<u64>() + pass_count;
        let remedy = "submit the encoder and go on in a new one, or put the batches in one `Scene`";
        within("compute passes that wait for a submission on Metal", needed, MAX_METAL_PASSES, remedy)
    }

    /// Counts the passes of a recording until its encoder is submitted or dropped.
    pub(crate) fn spend(&self, fence: &Fence, pass_count: u64) {
        if let Some(recordings) = self.0.as_ref().filter(|_| pass_count > 0) {
            lock(recordings).push((fence.clone(), pass_count));
        }
    }
}

/// The fence of a recording, and the number of its passes.
type Recording = (Fence, u64);
