//! Remembers which prepared meshes are in the output's vertex buffer. They need no second copy while nothing
//! overwrites them.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

#[derive(Debug, Default)]
pub(super) struct Residents(Vec<Resident>);

#[derive(Debug)]
struct Resident {
    source: wgpu::Buffer,
    place: Range<u32>,
    /// Set once the copy has run. An encoder can be dropped instead of submitted.
    has_arrived: Arc<AtomicBool>,
}

impl Resident {
    fn is(&self, source: &wgpu::Buffer, place: &Range<u32>) -> bool {
        self.source == *source && self.place == *place
    }
}

impl Residents {
    pub(super) fn holds(&self, source: &wgpu::Buffer, place: &Range<u32>) -> bool {
        self.0.iter().any(|resident| resident.is(source, place) && resident.has_arrived.load(Ordering::Acquire))
    }

    /// Notes that `encoder` copies vertices to `place`. `source` is theirs, if they never change.
    pub(super) fn overwrite(
        &mut self,
        encoder: &wgpu::CommandEncoder,
        place: Range<u32>,
        source: Option<&wgpu::Buffer>,
    ) {
        // An earlier copy of the same vertices may be on its way, and either will do.
        let earlier = source.and_then(|source| self.0.iter().find(|resident| resident.is(source, &place)));
        let has_arrived: Arc<AtomicBool> = earlier.map(|resident| resident.has_arrived.clone()).unwrap_or_default();
        self.0.retain(|resident| resident.place.end <= place.start || place.end <= resident.place.start);
        if let Some(source) = source {
            self.0.push(Resident { source: source.clone(), place, has_arrived: has_arrived.clone() });
            encoder.on_submitted_work_done(move || has_arrived.store(true, Ordering::Release));
        }
    }
}
