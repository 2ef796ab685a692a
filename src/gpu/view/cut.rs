//! The cut of a scene with its caps, which is recorded only when it is stale, and grows after an overflow.

use crate::error::Result;
use crate::gpu::caps::live::caps::LiveCaps;
use crate::gpu::clipper::Clipper;
use crate::gpu::scene::buffer::SceneBuffer;
use crate::gpu::sync::pending::Pending;
use crate::input::scene::Scene;
use crate::output::capacity::Capacity;
use crate::output::stats::Stats;
use crate::volume::builder::Volume;
use std::collections::VecDeque;

const FIRST_CAPACITY: u32 = 1 << 16;

#[derive(Debug)]
pub(crate) struct Cut {
    pub(crate) kept: SceneBuffer,
    pub(crate) caps: LiveCaps,
    capacity: Capacity,
    /// The scene's identity and revision, and the volume, of the last recording. This is `None` if that has to be made
    /// again.
    recorded: Option<(u64, u64, Volume)>,
    /// The statistics that have yet to arrive, the oldest first.
    awaited: VecDeque<Pending<Stats>>,
}

impl Cut {
    pub(crate) fn new(clipper: &Clipper, scene: &Scene) -> Result<Self> {
        Ok(Self {
            kept: clipper.scene_buffer(scene, FIRST_CAPACITY)?,
            caps: LiveCaps::new(&clipper.shared.device)?,
            capacity: FIRST_CAPACITY.into(),
            recorded: None,
            awaited: VecDeque::new(),
        })
    }

    pub(crate) fn is_settled(&self) -> bool {
        self.awaited.is_empty()
    }

    pub(crate) fn record(&mut self, encoder: &mut wgpu::CommandEncoder, scene: &Scene, volume: &Volume) -> Result<()> {
        self.take_statistics()?;
        let wanted: Option<(u64, u64, Volume)> = Some((scene.identity.0, scene.revision, volume.clone()));
        if self.recorded == wanted {
            return Ok(());
        }
        let clipper: Clipper = self.kept.clipper.clone();
        if self.kept.identity != scene.identity.0 {
            self.kept = clipper.scene_buffer(scene, self.capacity)?;
        }
        self.recorded = None;
        clipper.record_scene(encoder, scene, volume, &mut self.kept)?;
        self.caps.update(encoder, self.kept.cut())?;
        self.awaited.push_back(self.kept.read_stats(encoder)?);
        self.recorded = wanted;
        Ok(())
    }

    fn take_statistics(&mut self) -> Result<()> {
        while let Some(result) = self.awaited.front_mut().and_then(Pending::try_take) {
            self.awaited.pop_front();
            match result {
                Ok(stats) if stats.overflowed => self.grow(stats.capacity())?,
                Ok(_) => {}
                // The frame did not run. If the device is lost, the next recording says so.
                Err(_) => self.recorded = None,
            }
        }
        Ok(())
    }

    fn grow(&mut self, needed: Capacity) -> Result<()> {
        // Spare capacity saves growing again in the next frame of a drag.
        let roomy: Capacity = self.capacity.max(needed.with_half_to_spare());
        self.capacity = match self.kept.resize(roomy) {
            Ok(()) => roomy,
            Err(_) => self.kept.resize(needed).map(|()| needed)?,
        };
        // The other frames that are in flight had the old capacity too.
        self.awaited.clear();
        self.recorded = None;
        Ok(())
    }
}
