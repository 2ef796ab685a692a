//! The output's vertex buffer, and the smaller ones that it is replacing.
//!
//! A larger buffer is filled by the recording that needed it, and that may never run. So each earlier one stays
//! until a recording into a later one is known to have. Until then only the GPU knows which holds the output:
//! it is the first that no recording has *retired*, by clearing its `arguments`.

use super::device::{buffer, buffer_starting_with};
use super::output_buffers::OUTPUT;
use super::owned::Owned;
use super::params::CARRY_GROUPS;
use super::receipt::Receipt;
use crate::Result;
use wgpu::BufferUsages;

/// Where the copy of the ranges begins in [`Generation::arguments`].
pub(super) const DRAWS_AT: u64 = 16;

#[derive(Clone, Debug)]
pub(super) struct Generation {
    pub(super) vertices: Owned<wgpu::Buffer>,
    /// Indirect arguments: of the dispatch that carries these vertices to a later buffer, and then of the draws
    /// that use them, as the last recording into this buffer left the ranges.
    pub(super) arguments: Owned<wgpu::Buffer>,
    /// Those of the recordings into it, while it is not the first.
    receipts: Vec<Receipt>,
}

impl Generation {
    pub(super) fn new(device: &wgpu::Device, size_bytes: u64, range_bytes: u64) -> Result<Self> {
        let usage = OUTPUT | BufferUsages::VERTEX | BufferUsages::COPY_DST;
        let vertices = buffer(device, "wgpu_clip::vertices", size_bytes, usage)?;
        let usage = BufferUsages::INDIRECT | BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
        let carry: [u32; 4] = [CARRY_GROUPS, 1, 1, 0];
        let arguments = buffer_starting_with(device, "wgpu_clip::arguments", &carry, DRAWS_AT + range_bytes, usage)?;
        Ok(Self { vertices, arguments, receipts: Vec::new() })
    }

    /// Whether a read-back of `arguments` shows that it is retired.
    pub(super) fn is_retired(arguments: &[u32]) -> bool {
        arguments[0] == 0
    }

    fn check(&self) -> Result<()> {
        self.vertices.check().and(self.arguments.check())
    }

    /// Whether no recording into it has run, or ever will.
    fn is_abandoned(&self) -> bool {
        !self.receipts.is_empty() && (self.receipts.iter().all(Receipt::has_failed) || self.check().is_err())
    }
}

/// From the smallest to the largest. There is always one.
#[derive(Debug)]
pub(super) struct Generations(Vec<Generation>);

impl Generations {
    pub(super) fn new(first: Generation) -> Self {
        Self(vec![first])
    }

    /// Those that may hold the output, by the receipts that have come back.
    pub(super) fn possible(&self) -> Vec<&Generation> {
        let has_run = |generation: &Generation| generation.receipts.iter().any(Receipt::has_run);
        let first: usize = self.0.iter().rposition(has_run).unwrap_or(0);
        let later = self.0[first + 1..].iter().filter(|generation| !generation.is_abandoned());
        std::iter::once(&self.0[first]).chain(later).collect()
    }

    /// The one that holds the output once all that was recorded has run.
    pub(super) fn newest(&self) -> &Generation {
        self.possible().pop().unwrap_or(&self.0[0])
    }

    /// All, as of the last [`Self::settle`].
    pub(super) fn all(&self) -> &[Generation] {
        &self.0
    }

    /// Frees those that cannot hold the output. It fails if the device has refused one since the last call.
    pub(super) fn settle(&mut self) -> Result<()> {
        let refusal: Result<()> = self.0[1..].iter().try_for_each(Generation::check);
        if self.0.len() > 1 {
            self.0 = self.possible().into_iter().cloned().collect();
            self.0[0].receipts.clear();
        }
        refusal
    }

    /// Fails if the device has refused the only one, which then never held any output.
    pub(super) fn check_only(&self) -> Result<()> {
        if let [only] = &self.0[..] { only.check() } else { Ok(()) }
    }

    pub(super) fn push(&mut self, larger: Generation) {
        self.0.push(larger);
    }

    /// Records what follows a recording into the last: it gets the draws, and the others are retired.
    pub(super) fn hand_over(&mut self, encoder: &mut wgpu::CommandEncoder, ranges: &wgpu::Buffer, receipt: &Receipt) {
        let Some((last, earlier)) = self.0.split_last_mut() else { return };
        encoder.copy_buffer_to_buffer(ranges, 0, &last.arguments, DRAWS_AT, ranges.size());
        for generation in earlier.iter() {
            encoder.clear_buffer(&generation.arguments, 0, None);
        }
        if !earlier.is_empty() {
            last.receipts.push(receipt.clone());
        }
    }
}
