//! A range allocator for the copies of batches' vertices in the output's vertex buffer.
//!
//! An appended batch must not overwrite vertices that are drawn. Which vertices are drawn depends on which recordings
//! have run, and the host learns that late. So the allocator keeps clear of every range that *may* be in use.

use crate::gpu::sync::fence::Fence;
use std::ops::Range;

/// What a recording does with the output that is already in the append buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    Replace,
    Append,
}

/// A range of vertices, counted from the end of the capacity for new ones.
pub(crate) type VertexRange = Range<u32>;

/// The value of `RangeRecord::record` after an appended batch relied on a recording that did not run.
pub(crate) const POISONED: u32 = u32::MAX;

#[derive(Debug, Default)]
pub(crate) struct RangeAllocator {
    /// The ranges that are in use by recordings that are known to have run.
    confirmed: Vec<VertexRange>,
    /// The later recordings, in order, whose outcome is not known yet.
    pending: Vec<Entry>,
    /// The number of the last `record` call. Numbers start at 1.
    record: u32,
}

#[derive(Debug)]
struct Entry {
    fence: Fence,
    /// The recording's number, if it replaces the output.
    record: Option<u32>,
    place: VertexRange,
}

pub(crate) struct Allocation {
    pub(crate) place: VertexRange,
    /// This recording's number if it replaces the output, and otherwise 0.
    pub(crate) record: u32,
    /// The number of a `record` that must run if this recording does, or 0. The GPU checks that it did.
    pub(crate) relies_on: u32,
}

impl RangeAllocator {
    /// Frees the ranges that the signalled fences show to be unused.
    pub(crate) fn reclaim(&mut self) {
        self.pending.retain(|entry| !entry.fence.has_failed());
        if let Some(last) = self.pending.iter().rposition(|entry| entry.record.is_some() && entry.fence.has_run()) {
            self.pending.drain(..last);
        }
        let known: usize = self.pending.iter().take_while(|entry| entry.fence.has_run()).count();
        for Entry { record, place, .. } in self.pending.drain(..known) {
            if record.is_some() {
                self.confirmed.clear();
            }
            match self.confirmed.last_mut() {
                Some(last) if last.end == place.start => last.end = place.end,
                _ => self.confirmed.push(place),
            }
        }
    }

    /// Finds a range for `count` vertices, which ends by `limit` if any range can.
    pub(crate) fn allocate(&self, encoder: &wgpu::CommandEncoder, mode: Mode, count: u32, limit: u32) -> Allocation {
        if mode == Mode::Replace {
            return Allocation { place: 0..count, record: self.record % (POISONED - 1) + 1, relies_on: 0 };
        }
        let all = || self.confirmed.iter().chain(self.pending.iter().map(|entry| &entry.place));
        let Some(last) = self.pending.iter().rposition(|entry| entry.record.is_some()) else {
            return Allocation { place: first_gap(all(), count), record: 0, relies_on: 0 };
        };
        // Usually the `record` is in the same encoder. It then runs if this recording does, and frees all earlier
        // ranges.
        if !self.pending[last].fence.is_of(encoder) {
            let safe: VertexRange = first_gap(all(), count);
            if safe.end <= limit {
                return Allocation { place: safe, record: 0, relies_on: 0 };
            }
        }
        let place: VertexRange = first_gap(self.pending[last..].iter().map(|entry| &entry.place), count);
        let is_safe_anyway: bool = all().all(|used| !overlap(used, &place));
        let relies_on: u32 = if is_safe_anyway { 0 } else { self.pending[last].record.unwrap_or(0) };
        Allocation { place, record: 0, relies_on }
    }

    pub(crate) fn add(&mut self, allocation: &Allocation, fence: &Fence) {
        let record: Option<u32> = Some(allocation.record).filter(|&number| number != 0);
        self.record = record.unwrap_or(self.record);
        self.pending.push(Entry { fence: fence.clone(), record, place: allocation.place.clone() });
    }

    pub(crate) fn ends_in(&self, encoder: &wgpu::CommandEncoder) -> bool {
        self.pending.last().is_some_and(|entry| entry.fence.is_of(encoder))
    }

    /// Whether nothing that was recorded has run, or ever will.
    pub(crate) fn is_blank(&self) -> bool {
        self.confirmed.is_empty() && self.pending.is_empty()
    }
}

pub(crate) fn overlap(a: &VertexRange, b: &VertexRange) -> bool {
    a.start.max(b.start) < a.end.min(b.end)
}

/// Finds the first range of `count` vertices that overlaps none of `used`.
fn first_gap<'a>(used: impl Iterator<Item = &'a VertexRange>, count: u32) -> VertexRange {
    let mut used: Vec<&VertexRange> = used.filter(|place| !place.is_empty()).collect();
    used.sort_by_key(|place| place.start);
    let mut start: u32 = 0;
    for place in used {
        if start.saturating_add(count) <= place.start {
            break;
        }
        start = start.max(place.end);
    }
    start..start.saturating_add(count)
}
