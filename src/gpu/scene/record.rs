//! Brings the GPU's copy of a scene up to date, and records its clipping.

use super::instances::{Changes, InstanceBuffers};
use super::{SceneBuffer, Totals};
use crate::error::within;
use crate::gpu::input::Tables;
use crate::gpu::owned::keep;
use crate::gpu::plan::Plan;
use crate::gpu::span::Span;
use crate::gpu::{Clipper, Grouping};
use crate::{Error, Result, Scene, Volume};

/// What the stages read of a scene, and write beside the append buffer.
pub(in crate::gpu) struct SceneInput {
    pub(in crate::gpu) vertices: Span,
    /// For a section alone, `vertices` has none of them.
    pub(in crate::gpu) vertex_count: u32,
    pub(in crate::gpu) tables: Tables,
    pub(in crate::gpu) grouping: Grouping,
    pub(in crate::gpu) buffers: InstanceBuffers,
    /// Up to the highest number in use.
    pub(in crate::gpu) instance_count: u32,
    pub(in crate::gpu) totals: Totals,
    seat_count: u32,
}

impl SceneInput {
    pub(in crate::gpu) fn tally_bytes(&self) -> u64 {
        4 * (u64::from(self.instance_count) + u64::from(self.seat_count))
    }
}

impl Clipper {
    /// Records the clipping of all instances of `scene` to one volume in world space, which replaces what
    /// `output` held. Only what has changed in the scene is uploaded, through `encoder`.
    ///
    /// The rules of [`Self::record`] hold. `output` must have been made for this scene, and not for a clone of it.
    pub fn record_scene(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        scene: &Scene,
        volume: &Volume,
        output: &mut SceneBuffer,
    ) -> Result<()> {
        output.check_fits(self, scene)?;
        output.settle()?;
        output.catch_up(scene)?;
        let larger: Option<InstanceBuffers> = output.larger_buffers()?;
        let input: SceneInput = output.input(larger.as_ref());
        let changes = Changes::new(&output.seating);
        let plan = Plan::for_scene(self, &input, volume, &mut output.cut)?;
        let recording = plan.into_recording(encoder, &mut output.cut, &changes.bytes)?;

        if let Some(buffers) = larger {
            output.generations.push(buffers);
        }
        for (_, shipment) in &output.meshes.shipments {
            shipment.encode(encoder);
        }
        changes.encode(encoder, &recording.upload, &input.buffers);
        encoder.clear_buffer(&input.buffers.draws, 0, None);
        recording.encode(encoder, &mut output.cut);
        output.generations.retire_earlier(encoder, &recording.upload.receipt);
        output.unconfirmed.push((output.next_recording, recording.upload.receipt.clone()));
        output.next_recording += 1;
        encoder
            .on_submitted_work_done(keep(|| (output.owners(), input.tables.clone(), output.meshes.shipments.clone())));
        Ok(())
    }
}

impl SceneBuffer {
    fn check_fits(&self, clipper: &Clipper, scene: &Scene) -> Result<()> {
        self.cut.check_fits(clipper, 1)?;
        if clipper.options.topology != self.clipper.options.topology {
            return Err(Error::Options(
                "the scene buffer was made for another topology; make one with this clipper".into(),
            ));
        }
        if scene.identity.0 != self.identity {
            return Err(Error::Input("the scene buffer was made for another scene; make one for this scene".into()));
        }
        self.meshes.shelves.check().and(self.generations.check_only())
    }

    /// Takes in the receipts that have come back. Each recording sends all that no earlier one is known to have.
    fn settle(&mut self) -> Result<()> {
        if let Some(&(number, _)) = self.unconfirmed.iter().rfind(|(_, receipt)| receipt.has_run()) {
            self.confirmed = number;
            self.meshes.shipments.retain(|&(since, _)| since > number);
            self.seating.unsent.retain(|_, &mut since| since > number);
        }
        self.unconfirmed.retain(|(number, receipt)| *number > self.confirmed && !receipt.has_failed());
        self.generations.settle()
    }

    fn catch_up(&mut self, scene: &Scene) -> Result<()> {
        self.meshes.catch_up(&self.clipper, scene, self.next_recording)?;
        for number in scene.changed_since(self.revision) {
            self.seating.update(number, scene.instance(number), &self.meshes.placements, self.next_recording);
        }
        self.revision = scene.revision;
        let Totals { valid, invalid, .. } = self.seating.totals;
        let remedy = "hide some, or spread them over several scenes";
        within("primitives of all instances", valid + invalid, u64::from(u32::MAX - 1), remedy)
    }

    /// `None` if the last ones will do.
    fn larger_buffers(&mut self) -> Result<Option<InstanceBuffers>> {
        if self.generations.last().hold(&self.seating, &self.meshes.shelves) {
            return Ok(None);
        }
        let all = 0..self.seating.records.len() as u32;
        self.seating.unsent = all.map(|number| (number, self.next_recording)).collect();
        InstanceBuffers::new(&self.cut.device, &self.seating, &self.meshes.shelves).map(Some)
    }

    fn input(&self, larger: Option<&InstanceBuffers>) -> SceneInput {
        let shelves = &self.meshes.shelves;
        let stride_bytes: u32 = self.cut.layout.stride_bytes();
        SceneInput {
            vertices: Span::of_own(
                &shelves.vertices.store,
                stride_bytes,
                shelves.vertices.count(stride_bytes as usize),
            ),
            vertex_count: shelves.vertex_count(),
            tables: shelves.tables(),
            grouping: self.meshes.grouping,
            buffers: larger.unwrap_or(self.generations.last()).clone(),
            instance_count: self.seating.records.len() as u32,
            totals: self.seating.totals,
            seat_count: self.seating.seat_count(),
        }
    }
}
