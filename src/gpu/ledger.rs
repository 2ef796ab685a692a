//! Chooses where in the output a batch's vertices are copied to.
//!
//! An appended batch must not overwrite vertices that are drawn. Which those are depends on which recordings
//! have run, and the host learns that late. So this keeps every place that *may* be in use.

use super::plan::Mode;
use super::receipt::Receipt;
use std::ops::Range;

/// In vertices, from the end of the room for new ones.
pub(super) type Place = Range<u32>;

/// In `RangeRecord::record`: an appended batch counted on a recording that did not run.
pub(super) const SPOILT: u32 = u32::MAX;

#[derive(Debug, Default)]
pub(super) struct Ledger {
    /// What the recordings that are known to have run leave in use.
    settled: Vec<Place>,
    /// The recordings after those, in order.
    open: Vec<Entry>,
    /// The number of the last `record`, from 1.
    record: u32,
}

#[derive(Debug)]
struct Entry {
    receipt: Receipt,
    /// Its number, if it replaces the output.
    record: Option<u32>,
    place: Place,
}

pub(super) struct Choice {
    pub(super) place: Place,
    /// This recording's number if it replaces the output, and otherwise 0.
    pub(super) record: u32,
    /// The number of a `record` that must run if this does, or 0. The GPU checks that.
    pub(super) relies_on: u32,
}

impl Ledger {
    /// Takes in the receipts that have come back.
    pub(super) fn settle(&mut self) {
        self.open.retain(|entry| !entry.receipt.has_failed());
        if let Some(last) = self.open.iter().rposition(|entry| entry.record.is_some() && entry.receipt.has_run()) {
            self.open.drain(..last);
        }
        let known: usize = self.open.iter().take_while(|entry| entry.receipt.has_run()).count();
        for Entry { record, place, .. } in self.open.drain(..known) {
            if record.is_some() {
                self.settled.clear();
            }
            match self.settled.last_mut() {
                Some(last) if last.end == place.start => last.end = place.end,
                _ => self.settled.push(place),
            }
        }
    }

    /// A place for `count` vertices, which ends by `limit` if any can.
    pub(super) fn choose(&self, encoder: &wgpu::CommandEncoder, mode: Mode, count: u32, limit: u32) -> Choice {
        if mode == Mode::Replace {
            return Choice { place: 0..count, record: self.record % (SPOILT - 1) + 1, relies_on: 0 };
        }
        let all = || self.settled.iter().chain(self.open.iter().map(|entry| &entry.place));
        let Some(last) = self.open.iter().rposition(|entry| entry.record.is_some()) else {
            return Choice { place: first_gap(all(), count), record: 0, relies_on: 0 };
        };
        // Usually the `record` is in the same encoder. It then runs if this does, and frees all that came before it.
        if !self.open[last].receipt.is_of(encoder) {
            let safe: Place = first_gap(all(), count);
            if safe.end <= limit {
                return Choice { place: safe, record: 0, relies_on: 0 };
            }
        }
        let place: Place = first_gap(self.open[last..].iter().map(|entry| &entry.place), count);
        let is_safe_anyway: bool = all().all(|used| !overlap(used, &place));
        let relies_on: u32 = if is_safe_anyway { 0 } else { self.open[last].record.unwrap_or(0) };
        Choice { place, record: 0, relies_on }
    }

    pub(super) fn add(&mut self, choice: &Choice, receipt: &Receipt) {
        let record: Option<u32> = Some(choice.record).filter(|&number| number != 0);
        self.record = record.unwrap_or(self.record);
        self.open.push(Entry { receipt: receipt.clone(), record, place: choice.place.clone() });
    }

    pub(super) fn ends_in(&self, encoder: &wgpu::CommandEncoder) -> bool {
        self.open.last().is_some_and(|entry| entry.receipt.is_of(encoder))
    }

    /// Whether nothing that was recorded has run, or ever will.
    pub(super) fn is_blank(&self) -> bool {
        self.settled.is_empty() && self.open.is_empty()
    }
}

pub(super) fn overlap(a: &Place, b: &Place) -> bool {
    a.start.max(b.start) < a.end.min(b.end)
}

/// The first place for `count` vertices that is clear of all of `used`.
fn first_gap<'a>(used: impl Iterator<Item = &'a Place>, count: u32) -> Place {
    let mut used: Vec<&Place> = used.filter(|place| !place.is_empty()).collect();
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
