//! Tells the app which sections have holes.

use super::caps::LiveCaps;
use super::index::{FLAGS_AT, Section};
use crate::error::Result;
use crate::gpu::device::owned::keep;
use crate::gpu::sync::pending::Pending;
use std::mem::offset_of;
use wgpu::util::DrawIndirectArgs;

/// These constants repeat `WGPU_CLIP_WIDEST_CRACKS` and the factors of `wgpu_clip_gap_of`.
const WIDEST_CRACKS: f32 = 0.001;
const WAVE_LENGTHS: [f32; 4] = [1.0, 1.0, 0.277, 0.116];
const WAVE_STEPS: f32 = (1 << 20) as f32;

/// A section whose outline has gaps that are more than cracks. Its cap may have bare stripes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct OpenCap {
    /// The number of the instance, or 0 for a batch.
    pub instance: u32,
    /// The id of the plane, as in [`Cut::plane`](crate::Cut::plane).
    pub plane: u32,
    /// A lower bound on the length of outline that is missing, or that runs the wrong way.
    pub gap: f32,
}

impl LiveCaps {
    /// Records a read-back of the sections whose outlines miss over a thousandth of their size. Real caps can close
    /// those.
    ///
    /// # Errors
    ///
    /// Fails if the device has refused or lost a buffer. If the encoder never runs, the error comes from the
    /// [`Pending`].
    pub fn read_open(&self, encoder: &mut wgpu::CommandEncoder) -> Result<Pending<Vec<OpenCap>>> {
        let sources = self.generations.possible().flat_map(|index| [&*index.draw, &*index.planes, &*index.sections]);
        let sources: Vec<&wgpu::Buffer> = sources.collect();
        encoder.on_submitted_work_done(keep(|| self.owners()));
        Pending::new(&self.staging, encoder, &sources, None, |parts| {
            let mut open: Vec<OpenCap> = Vec::new();
            // All generations but one draw nothing.
            for [draw, planes, sections] in parts.as_chunks::<3>().0 {
                let section_count = draw[offset_of!(DrawIndirectArgs, instance_count) / 4] as usize;
                let sections: &[Section] = bytemuck::cast_slice(&sections[..section_count * size_of::<Section>() / 4]);
                open.extend(sections.iter().filter_map(|section| OpenCap::of(section, planes[FLAGS_AT as usize / 4])));
            }
            Ok(open)
        })
    }
}

impl OpenCap {
    /// Describes a section if it is open. `plane_ids` has a bit for each plane that is on.
    fn of(section: &Section, plane_ids: u32) -> Option<Self> {
        let gaps = section.waves.into_iter().zip(WAVE_LENGTHS).map(|(wave, length)| (wave as f32).abs() * length);
        let share: f32 = gaps.fold(0.0, f32::max) / WAVE_STEPS;
        let [min_u, min_v, max_u, max_v] = section.bounds;
        let plane: u32 = (0..u32::BITS).filter(|id| plane_ids >> id & 1 == 1).nth(section.plane_index as usize)?;
        let gap: f32 = share * (max_u - min_u).max(max_v - min_v);
        (share > WIDEST_CRACKS).then_some(Self { instance: section.instance, plane, gap })
    }
}
