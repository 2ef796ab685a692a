//! Tracks the planes that an append buffer's chords are on. Caps are drawn for one set of planes, so chords from
//! batches that had different ones cannot be drawn together.

use super::allocator::Mode;
use crate::error::{Error, Result};
use crate::gpu::pipeline::params::{FLAGS_ROW, VolumeRows};
use crate::gpu::sync::fence::Fence;
use crate::volume::builder::MAX_PLANES;

/// The recordings that may have added to the buffer's chords, in order.
#[derive(Debug, Default)]
pub(crate) struct CapPlanes(Vec<Entry>);

#[derive(Debug)]
struct Entry {
    fence: Fence,
    mode: Mode,
    /// The planes, and one bit for the id of each.
    planes: ([[u32; 4]; MAX_PLANES], u32),
}

impl CapPlanes {
    pub(crate) fn note(&mut self, encoder: &wgpu::CommandEncoder, fence: &Fence, mode: Mode, volume: &VolumeRows) {
        self.0.retain(|entry| !entry.fence.has_failed());
        let last_replacement = self.0.iter().rposition(|entry| entry.mode == Mode::Replace && entry.fence.has_run());
        self.0.drain(..last_replacement.unwrap_or(0));
        let planes = (std::array::from_fn(|row| volume[row]), volume[FLAGS_ROW][0]);
        let makes_it_redundant =
            |last: &Entry| last.planes == planes && (last.fence.has_run() || last.fence.is_of(encoder));
        if mode == Mode::Replace || !self.0.last().is_some_and(makes_it_redundant) {
            self.0.push(Entry { fence: fence.clone(), mode, planes });
        }
    }

    /// Fails if the output has chords on different sets of planes, once all that was recorded has run.
    pub(crate) fn check(&self) -> Result<()> {
        let possible: Vec<&Entry> = self.0.iter().filter(|entry| !entry.fence.has_failed()).collect();
        let first: usize = possible.iter().rposition(|entry| entry.mode == Mode::Replace).unwrap_or(0);
        if possible[first..].windows(2).all(|pair| pair[0].planes == pair[1].planes) {
            return Ok(());
        }
        let message: &str = "batches were appended with different volumes, and caps are drawn for one; \
                             give each volume its own append buffer, or put the meshes in a `Scene`";
        Err(Error::Volume(message.into()))
    }
}
