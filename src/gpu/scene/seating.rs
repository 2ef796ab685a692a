//! What the GPU has to know about each instance, and where it lists those that are whole.
//!
//! The instances of one mesh, in one winding, are drawn by one instanced draw. They have a *row* of *seats* in a
//! buffer, which the GPU fills from the front with the numbers of those that are whole. A row that is full is left
//! for a new one of twice the size, so no change moves any other row.

use super::meshes::Placement;
use crate::Instance;
use crate::gpu::params::{ITEM_SLOTS, NODE_SLOTS};
use crate::matrix::{self, Matrix};
use bytemuck::{Pod, Zeroable};
use std::collections::{BTreeMap, HashMap};

/// `MIRRORED_SLOT` in `work.wgsl`.
const MIRRORED_SLOT: u32 = 1 << 31;

/// `Instance` in `instances.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub(in crate::gpu) struct Record {
    pub(in crate::gpu) slot_count: u32,
    pub(in crate::gpu) first_slot: u32,
    pub(in crate::gpu) first_box: u32,
    pub(in crate::gpu) is_exempt: u32,
    pub(in crate::gpu) first_index: u32,
    pub(in crate::gpu) row: u32,
    pub(in crate::gpu) first_seat: u32,
    pub(in crate::gpu) seat_count: u32,
    pub(in crate::gpu) seat: u32,
}

/// Of all instances that are not hidden.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::gpu) struct Totals {
    pub(in crate::gpu) valid: u64,
    pub(in crate::gpu) invalid: u64,
    pub(in crate::gpu) clusters: u64,
    pub(in crate::gpu) nodes: u64,
}

impl Totals {
    /// `combine` adds or subtracts.
    fn count(&mut self, mesh: Placement, combine: fn(u64, u64) -> u64) {
        self.valid = combine(self.valid, mesh.valid_count.into());
        self.invalid = combine(self.invalid, mesh.invalid_count.into());
        self.clusters = combine(self.clusters, mesh.valid_count.div_ceil(ITEM_SLOTS).into());
        self.nodes = combine(self.nodes, mesh.valid_count.div_ceil(NODE_SLOTS).into());
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    pub(super) first_seat: u32,
    pub(super) seat_count: u32,
    /// The first recording that uses it, and the first that no longer does.
    since: u64,
    pub(super) until: u64,
}

/// A mesh, and whether it is mirrored.
type Key = (u32, bool);

/// Those of the instances that have one key.
#[derive(Debug, Default)]
struct Seats {
    row: Option<usize>,
    /// The instance in each seat that has ever been taken.
    taken: Vec<Option<u32>>,
    vacant: Vec<u32>,
}

/// What an instance was when it was last taken in.
#[derive(Clone, Copy, Debug)]
struct Seated {
    key: Key,
    is_hidden: bool,
}

#[derive(Debug, Default)]
pub(super) struct Seating {
    pub(super) records: Vec<Record>,
    pub(super) matrices: Vec<Matrix>,
    pub(super) rows: Vec<Row>,
    pub(super) totals: Totals,
    /// The instances that the GPU may not have as they are now, each with the first recording that sends it.
    pub(super) unsent: BTreeMap<u32, u64>,
    seated: Vec<Option<Seated>>,
    seats_by_key: HashMap<Key, Seats>,
    taken_seats: u32,
}

impl Seating {
    /// Seat 0 is in no row. It holds the 0 that the draw of the cut instances takes for a whole one's number.
    pub(super) fn seat_count(&self) -> u32 {
        1 + self.taken_seats
    }

    /// Takes in what an instance now is, for recordings from this number on.
    pub(super) fn update(&mut self, number: u32, instance: Option<&Instance>, meshes: &[Placement], recording: u64) {
        let place = number as usize;
        for added in self.records.len()..=place {
            self.records.push(Record::default());
            self.matrices.push(matrix::IDENTITY);
            self.seated.push(None);
            self.unsent.insert(added as u32, recording);
        }
        self.unsent.insert(number, recording);
        let after = instance.map(|own| Seated { key: (own.mesh, own.is_mirrored()), is_hidden: own.is_hidden });
        let before: Option<Seated> = std::mem::replace(&mut self.seated[place], after);
        if let Some(Seated { key: (mesh, _), is_hidden: false }) = before {
            self.totals.count(meshes[mesh as usize], u64::wrapping_sub);
        }
        if let Some(Seated { key: (mesh, _), is_hidden: false }) = after {
            self.totals.count(meshes[mesh as usize], u64::wrapping_add);
        }
        if before.map(|seated| seated.key) != after.map(|seated| seated.key) {
            if let Some(seated) = before {
                self.unseat(number, seated.key);
            }
            if let Some(seated) = after {
                self.seat(number, seated.key, recording);
            }
        }
        if let Some((instance, Seated { key: (mesh, is_mirrored), .. })) = instance.zip(after) {
            let mesh: Placement = meshes[mesh as usize];
            self.matrices[place] = instance.matrix.map(|column| column.map(matrix::flushed));
            self.records[place] = Record {
                slot_count: if instance.is_hidden { 0 } else { mesh.valid_count },
                first_slot: mesh.first_slot | if is_mirrored { MIRRORED_SLOT } else { 0 },
                first_box: mesh.first_box,
                is_exempt: instance.is_exempt.into(),
                first_index: mesh.first_indices[usize::from(is_mirrored)],
                ..self.records[place]
            };
        }
    }

    fn unseat(&mut self, number: u32, key: Key) {
        let seat: u32 = std::mem::take(&mut self.records[number as usize]).seat;
        let seats: &mut Seats = self.seats_by_key.entry(key).or_default();
        seats.taken[seat as usize] = None;
        seats.vacant.push(seat);
    }

    fn seat(&mut self, number: u32, key: Key, recording: u64) {
        let mut seats: Seats = self.seats_by_key.remove(&key).unwrap_or_default();
        let seat: u32 = seats.vacant.pop().unwrap_or_else(|| {
            seats.taken.push(None);
            seats.taken.len() as u32 - 1
        });
        seats.taken[seat as usize] = Some(number);
        match seats.row.filter(|&row| seat < self.rows[row].seat_count) {
            Some(row) => self.note_seat(number, row, seat, recording),
            None => self.move_to_longer_row(&mut seats, recording),
        }
        self.seats_by_key.insert(key, seats);
    }

    fn move_to_longer_row(&mut self, seats: &mut Seats, recording: u64) {
        let seat_count = seats.taken.len().next_power_of_two() as u32;
        let longer = Row { first_seat: self.seat_count(), seat_count, since: recording, until: u64::MAX };
        self.taken_seats += seat_count;
        // A row that a recording has used is drawn until one that does not is known to have run.
        let unused: Option<usize> = seats.row.filter(|&row| self.rows[row].since == recording);
        if let Some(old) = seats.row {
            self.rows[old].until = recording;
        }
        let row: usize = unused.unwrap_or_else(|| {
            self.rows.push(longer);
            self.rows.len() - 1
        });
        self.rows[row] = longer;
        seats.row = Some(row);
        for (seat, number) in (0..).zip(&seats.taken) {
            if let Some(number) = *number {
                self.note_seat(number, row, seat, recording);
            }
        }
    }

    fn note_seat(&mut self, number: u32, row: usize, seat: u32, recording: u64) {
        let Row { first_seat, seat_count, .. } = self.rows[row];
        let record: &mut Record = &mut self.records[number as usize];
        *record = Record { row: row as u32, first_seat, seat_count, seat, ..*record };
        self.unsent.insert(number, recording);
    }
}
