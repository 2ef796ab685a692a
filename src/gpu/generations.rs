//! Buffers that draws use, and the smaller ones that they are replacing.
//!
//! Larger buffers are filled by the recording that needed them, and that may never run. So each earlier generation
//! stays until a recording into a later one is known to have. Until then only the GPU knows which holds the output:
//! it is the first that no recording has *retired*, by clearing its indirect arguments.

use super::receipt::Receipt;
use crate::Result;

pub(super) trait Generation: Clone {
    fn arguments(&self) -> &wgpu::Buffer;

    /// Fails if the device has refused any of its buffers.
    fn check(&self) -> Result<()>;
}

#[derive(Clone, Debug)]
struct Entry<T> {
    buffers: T,
    /// Those of the recordings into it, while it is not the first.
    receipts: Vec<Receipt>,
}

impl<T: Generation> Entry<T> {
    /// Whether no recording into it has run, or ever will.
    fn is_abandoned(&self) -> bool {
        self.receipts.iter().all(Receipt::has_failed) || self.buffers.check().is_err()
    }
}

/// From the oldest to the newest. There is always one.
#[derive(Debug)]
pub(super) struct Generations<T>(Vec<Entry<T>>);

impl<T: Generation> Generations<T> {
    pub(super) fn new(first: T) -> Self {
        Self(vec![Entry { buffers: first, receipts: Vec::new() }])
    }

    fn possible_entries(&self) -> impl Iterator<Item = &Entry<T>> {
        let first: usize = self.0.iter().rposition(|entry| entry.receipts.iter().any(Receipt::has_run)).unwrap_or(0);
        std::iter::once(&self.0[first]).chain(self.0[first + 1..].iter().filter(|entry| !entry.is_abandoned()))
    }

    /// Those that may hold the output, by the receipts that have come back.
    pub(super) fn possible(&self) -> impl Iterator<Item = &T> {
        self.possible_entries().map(|entry| &entry.buffers)
    }

    /// The one that holds the output once all that was recorded has run.
    pub(super) fn newest(&self) -> &T {
        self.possible().last().unwrap_or(self.last())
    }

    /// All, as of the last [`Self::settle`].
    pub(super) fn all(&self) -> impl DoubleEndedIterator<Item = &T> {
        self.0.iter().map(|entry| &entry.buffers)
    }

    /// The one that a recording writes.
    pub(super) fn last(&self) -> &T {
        &self.0[self.0.len() - 1].buffers
    }

    /// Frees those that cannot hold the output. It fails if the device has refused one since the last call.
    pub(super) fn settle(&mut self) -> Result<()> {
        let refusal: Result<()> = self.all().skip(1).try_for_each(T::check);
        if self.0.len() > 1 {
            self.0 = self.possible_entries().cloned().collect();
            self.0[0].receipts.clear();
        }
        refusal
    }

    /// Fails if the device has refused the only one, which then never held any output.
    pub(super) fn check_only(&self) -> Result<()> {
        if self.0.len() == 1 { self.last().check() } else { Ok(()) }
    }

    /// [`Self::retire_earlier`] must follow in the same recording.
    pub(super) fn push(&mut self, larger: T) {
        self.0.push(Entry { buffers: larger, receipts: Vec::new() });
    }

    /// Records what follows a recording into the last.
    pub(super) fn retire_earlier(&mut self, encoder: &mut wgpu::CommandEncoder, receipt: &Receipt) {
        let Some((last, earlier @ [_, ..])) = self.0.split_last_mut() else { return };
        for entry in earlier {
            encoder.clear_buffer(entry.buffers.arguments(), 0, None);
        }
        last.receipts.push(receipt.clone());
    }
}
