//! Replaces buffers by larger ones, safely even if the recording that fills the new ones never runs.
//!
//! Each set of buffers is a *generation*. An earlier generation stays until a recording into a later one is known to
//! have run. Until then only the GPU knows which generation holds the output: it is the first that no recording has
//! *retired* by clearing its indirect arguments.

use super::fence::Fence;
use crate::error::Result;

pub(crate) trait Generation: Clone {
    fn arguments(&self) -> &wgpu::Buffer;

    /// Fails if the device has refused any buffer of the generation.
    fn check(&self) -> Result<()>;
}

#[derive(Clone, Debug)]
struct Entry<T> {
    buffers: T,
    /// The fences of the recordings into this generation. The first generation needs none.
    fences: Vec<Fence>,
}

impl<T: Generation> Entry<T> {
    /// Whether no recording into this generation has run, or ever will.
    fn is_abandoned(&self) -> bool {
        self.fences.iter().all(Fence::has_failed) || self.buffers.check().is_err()
    }
}

/// The generations, from the oldest to the newest. There is always at least one.
#[derive(Debug)]
pub(crate) struct Generations<T>(Vec<Entry<T>>);

impl<T: Generation> Generations<T> {
    pub(crate) fn new(first: T) -> Self {
        Self(vec![Entry { buffers: first, fences: Vec::new() }])
    }

    fn possible_entries(&self) -> impl Iterator<Item = &Entry<T>> {
        let first: usize = self.0.iter().rposition(|entry| entry.fences.iter().any(Fence::has_run)).unwrap_or(0);
        std::iter::once(&self.0[first]).chain(self.0[first + 1..].iter().filter(|entry| !entry.is_abandoned()))
    }

    /// The generations that may hold the output, going by the fences that have been signalled.
    pub(crate) fn possible(&self) -> impl Iterator<Item = &T> {
        self.possible_entries().map(|entry| &entry.buffers)
    }

    /// The generation that holds the output once all that was recorded has run.
    pub(crate) fn newest(&self) -> &T {
        self.possible().last().unwrap_or(self.last())
    }

    /// Every generation that the last [`Self::reclaim`] kept, and any added since.
    pub(crate) fn all(&self) -> impl DoubleEndedIterator<Item = &T> {
        self.0.iter().map(|entry| &entry.buffers)
    }

    /// The generation that a recording writes.
    pub(crate) fn last(&self) -> &T {
        &self.0[self.0.len() - 1].buffers
    }

    /// Frees the generations that cannot hold the output. Fails if the device has refused one since the last call.
    pub(crate) fn reclaim(&mut self) -> Result<()> {
        let refusal: Result<()> = self.all().skip(1).try_for_each(T::check);
        if self.0.len() > 1 {
            self.0 = self.possible_entries().cloned().collect();
            self.0[0].fences.clear();
        }
        refusal
    }

    /// Fails if the device has refused the only generation, which then never held any output.
    pub(crate) fn check_only(&self) -> Result<()> {
        if self.0.len() == 1 { self.last().check() } else { Ok(()) }
    }

    /// Adds a generation. [`Self::retire_earlier`] must follow in the same recording.
    pub(crate) fn push(&mut self, larger: T) {
        self.0.push(Entry { buffers: larger, fences: Vec::new() });
    }

    /// Records the commands that retire all but the last generation.
    pub(crate) fn retire_earlier(&mut self, encoder: &mut wgpu::CommandEncoder, fence: &Fence) {
        let Some((last, earlier @ [_, ..])) = self.0.split_last_mut() else { return };
        for entry in earlier {
            encoder.clear_buffer(entry.buffers.arguments(), 0, None);
        }
        last.fences.push(fence.clone());
    }
}
