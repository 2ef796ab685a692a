//! The CPU's table of what the GPU has to know about each instance, and of where it lists the whole ones.
//!
//! The instances of one mesh, in one winding, share one instanced draw. That draw has a *bucket* of *draw slots* in a
//! buffer, which the GPU fills from the front with the numbers of the whole instances. A full bucket is replaced by a
//! new one of twice the size, so no change moves any other bucket.

use super::meshes::Placement;
use crate::gpu::input::scene::Totals;
use crate::gpu::pipeline::params::{ITEM_SLOTS, NODE_SLOTS};
use crate::gpu::pipeline::structs::InstanceRecord;
use crate::input::instance::Instance;
use crate::math::matrix::{self, Matrix};
use std::collections::{BTreeMap, HashMap};

/// This repeats `MIRRORED_SLOT` in `work.wgsl`.
const MIRRORED_SLOT: u32 = 1 << 31;

/// This repeats `NO_SOLID` in `instances.wgsl`.
const NO_SOLID: u32 = u32::MAX;

impl Totals {
    /// Adds a mesh to the totals or subtracts it, as `combine` does.
    fn count(&mut self, mesh: Placement, combine: fn(u64, u64) -> u64) {
        self.valid = combine(self.valid, mesh.valid_count.into());
        self.invalid = combine(self.invalid, mesh.invalid_count.into());
        self.clusters = combine(self.clusters, mesh.valid_count.div_ceil(ITEM_SLOTS).into());
        self.nodes = combine(self.nodes, mesh.valid_count.div_ceil(NODE_SLOTS).into());
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bucket {
    pub(crate) first_draw_slot: u32,
    pub(crate) draw_slot_count: u32,
    /// The first recording that uses the bucket, and the first recording that no longer does.
    since: u64,
    pub(crate) until: u64,
}

/// A mesh, and whether it is mirrored.
type Key = (u32, bool);

/// The draw slots for one mesh and one winding.
#[derive(Debug, Default)]
struct DrawSlots {
    bucket: Option<usize>,
    /// The instance in each draw slot that has ever been taken.
    taken: Vec<Option<u32>>,
    vacant: Vec<u32>,
}

/// The state of an instance at its last update.
#[derive(Clone, Copy, Debug)]
struct InstanceState {
    key: Key,
    /// The mesh, if the instance counts toward the totals.
    shown: Option<Placement>,
}

#[derive(Debug, Default)]
pub(crate) struct InstanceTable {
    pub(crate) records: Vec<InstanceRecord>,
    pub(crate) matrices: Vec<Matrix>,
    pub(crate) buckets: Vec<Bucket>,
    pub(crate) totals: Totals,
    /// The instances whose GPU copies may be stale, each with the first recording that sends it.
    pub(crate) unsent: BTreeMap<u32, u64>,
    states: Vec<Option<InstanceState>>,
    draw_slots_by_key: HashMap<Key, DrawSlots>,
    taken_draw_slots: u32,
}

impl InstanceTable {
    /// The number of draw slots. Slot 0 is in no bucket: it holds the 0 that the draw of the cut instances reads in
    /// place of a whole instance's number.
    pub(crate) fn draw_slot_count(&self) -> u32 {
        1 + self.taken_draw_slots
    }

    /// Updates one instance, for recordings from number `recording` on.
    pub(crate) fn update(&mut self, number: u32, instance: Option<&Instance>, meshes: &[Placement], recording: u64) {
        let place = number as usize;
        for added in self.records.len()..=place {
            self.records.push(InstanceRecord::default());
            self.matrices.push(matrix::IDENTITY);
            self.states.push(None);
            self.unsent.insert(added as u32, recording);
        }
        self.unsent.insert(number, recording);
        let state_of = |own: &Instance| InstanceState {
            key: (own.mesh, own.is_mirrored()),
            shown: (!own.is_hidden).then(|| meshes[own.mesh as usize]),
        };
        let after: Option<InstanceState> = instance.map(state_of);
        let before: Option<InstanceState> = std::mem::replace(&mut self.states[place], after);
        if let Some(mesh) = before.and_then(|state| state.shown) {
            self.totals.count(mesh, u64::wrapping_sub);
        }
        if let Some(mesh) = after.and_then(|state| state.shown) {
            self.totals.count(mesh, u64::wrapping_add);
        }
        if before.map(|state| state.key) != after.map(|state| state.key) {
            if let Some(state) = before {
                self.release_draw_slot(number, state.key);
            }
            if let Some(state) = after {
                self.take_draw_slot(number, state.key, recording);
            }
        }
        if let Some((instance, InstanceState { key: (mesh, is_mirrored), .. })) = instance.zip(after) {
            let mesh: Placement = meshes[mesh as usize];
            self.matrices[place] = instance.matrix.map(|column| column.map(matrix::flushed));
            self.records[place] = InstanceRecord {
                slot_count: if instance.is_hidden { 0 } else { mesh.valid_count },
                first_slot: mesh.first_slot | if is_mirrored { MIRRORED_SLOT } else { 0 },
                first_box: mesh.first_box,
                is_exempt: instance.is_exempt.into(),
                first_index: mesh.first_indices[usize::from(is_mirrored)],
                solid: instance.solid.unwrap_or(NO_SOLID),
                ..self.records[place]
            };
        }
    }

    fn release_draw_slot(&mut self, number: u32, key: Key) {
        let draw_slot: u32 = std::mem::take(&mut self.records[number as usize]).draw_slot;
        let draw_slots: &mut DrawSlots = self.draw_slots_by_key.entry(key).or_default();
        draw_slots.taken[draw_slot as usize] = None;
        draw_slots.vacant.push(draw_slot);
    }

    fn take_draw_slot(&mut self, number: u32, key: Key, recording: u64) {
        let mut draw_slots: DrawSlots = self.draw_slots_by_key.remove(&key).unwrap_or_default();
        let draw_slot: u32 = draw_slots.vacant.pop().unwrap_or_else(|| {
            draw_slots.taken.push(None);
            draw_slots.taken.len() as u32 - 1
        });
        draw_slots.taken[draw_slot as usize] = Some(number);
        match draw_slots.bucket.filter(|&bucket| draw_slot < self.buckets[bucket].draw_slot_count) {
            Some(bucket) => self.note_draw_slot(number, bucket, draw_slot, recording),
            None => self.move_to_larger_bucket(&mut draw_slots, recording),
        }
        self.draw_slots_by_key.insert(key, draw_slots);
    }

    fn move_to_larger_bucket(&mut self, draw_slots: &mut DrawSlots, recording: u64) {
        let draw_slot_count = draw_slots.taken.len().next_power_of_two() as u32;
        let larger =
            Bucket { first_draw_slot: self.draw_slot_count(), draw_slot_count, since: recording, until: u64::MAX };
        self.taken_draw_slots += draw_slot_count;
        // A bucket that a recording has used is drawn until a recording without it is known to have run.
        let unused: Option<usize> = draw_slots.bucket.filter(|&bucket| self.buckets[bucket].since == recording);
        if let Some(old) = draw_slots.bucket {
            self.buckets[old].until = recording;
        }
        let bucket: usize = unused.unwrap_or_else(|| {
            self.buckets.push(larger);
            self.buckets.len() - 1
        });
        self.buckets[bucket] = larger;
        draw_slots.bucket = Some(bucket);
        for (draw_slot, number) in (0..).zip(&draw_slots.taken) {
            if let Some(number) = *number {
                self.note_draw_slot(number, bucket, draw_slot, recording);
            }
        }
    }

    fn note_draw_slot(&mut self, number: u32, bucket: usize, draw_slot: u32, recording: u64) {
        let Bucket { first_draw_slot, draw_slot_count, .. } = self.buckets[bucket];
        let record: &mut InstanceRecord = &mut self.records[number as usize];
        *record = InstanceRecord { bucket: bucket as u32, first_draw_slot, draw_slot_count, draw_slot, ..*record };
        self.unsent.insert(number, recording);
    }
}
