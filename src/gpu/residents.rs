//! Remembers which prepared meshes are in the output's vertex buffer. They need no second copy while nothing
//! overwrites them.

use super::ledger::{Place, overlap};
use super::receipt::Receipt;

#[derive(Debug, Default)]
pub(super) struct Residents(Vec<Resident>);

#[derive(Debug)]
struct Resident {
    source: wgpu::Buffer,
    place: Place,
    /// Those of the recordings that copy it. Any one will do.
    receipts: Vec<Receipt>,
}

impl Resident {
    fn is(&self, source: &wgpu::Buffer, place: &Place) -> bool {
        self.source == *source && self.place == *place
    }
}

impl Residents {
    pub(super) fn holds(&self, source: &wgpu::Buffer, place: &Place) -> bool {
        self.0.iter().any(|resident| resident.is(source, place) && resident.receipts.iter().any(Receipt::has_run))
    }

    /// Notes that a recording copies vertices to `place`. `source` is theirs, if they never change.
    pub(super) fn overwrite(&mut self, place: &Place, source: Option<&wgpu::Buffer>, receipt: &Receipt) {
        if let Some(same) = source.and_then(|source| self.0.iter_mut().find(|resident| resident.is(source, place))) {
            same.receipts.retain(|earlier| !earlier.has_failed());
            return same.receipts.push(receipt.clone());
        }
        self.0.retain(|resident| !overlap(&resident.place, place));
        if let Some(source) = source {
            self.0.push(Resident { source: source.clone(), place: place.clone(), receipts: vec![receipt.clone()] });
        }
    }
}
