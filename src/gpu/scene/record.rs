//! Brings the GPU's copy of a scene up to date, and records its clipping.

use super::buffer::SceneBuffer;
use super::instance_buffers::Changes;
use super::meshes::Moved;
use crate::error::{Error, Result, within};
use crate::gpu::clipper::Clipper;
use crate::gpu::device::owned::keep;
use crate::gpu::device::span::Span;
use crate::gpu::input::scene::{InstanceBuffers, SceneInput, Totals};
use crate::gpu::record::plan::Plan;
use crate::input::scene::Scene;
use crate::volume::builder::Volume;

impl Clipper {
    /// Records the clipping of all instances of `scene` to one volume in world space, which replaces what
    /// `output` held. Only what has changed in the scene is uploaded, through `encoder`.
    ///
    /// The rules of [`Self::record`] hold. `output` must have been made for this scene, and not for a clone of it.
    ///
    /// # Errors
    ///
    /// Fails if `output` was made for another scene or clipper, if a mesh or the volume is not valid, or if the scene
    /// has grown past the device's limits. An overflow is no error.
    pub fn record_scene(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        scene: &Scene,
        volume: &Volume,
        output: &mut SceneBuffer,
    ) -> Result<()> {
        output.check_fits(self, scene)?;
        output.reclaim()?;
        output.catch_up(scene)?;
        let larger: Option<InstanceBuffers> = output.larger_buffers()?;
        let input: SceneInput = output.input(larger.as_ref());
        let changes = Changes::new(&output.instance_table);
        let plan = Plan::for_scene(self, &input, volume, &mut output.cut)?;
        let recording = plan.into_recording(encoder, &mut output.cut, &changes.bytes)?;

        if let Some(buffers) = larger {
            output.generations.push(buffers);
        }
        for (_, copy) in &output.meshes.pending_copies {
            copy.encode(encoder);
        }
        changes.encode(encoder, &recording.upload, &input.buffers);
        encoder.clear_buffer(&input.buffers.draws, 0, None);
        recording.encode(encoder, &mut output.cut);
        output.generations.retire_earlier(encoder, &recording.upload.fence);
        output.unconfirmed.push((output.next_recording, recording.upload.fence.clone()));
        output.next_recording += 1;
        encoder.on_submitted_work_done(keep(|| {
            (output.owners(), input.textures.clone(), output.meshes.pending_copies.clone())
        }));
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
        self.meshes.arrays.check().and(self.generations.check_only())
    }

    /// Forgets the uploads that the signalled fences confirm. Each recording sends again all that is not confirmed.
    fn reclaim(&mut self) -> Result<()> {
        if let Some(&(number, _)) = self.unconfirmed.iter().rfind(|(_, fence)| fence.has_run()) {
            self.confirmed = number;
            self.meshes.pending_copies.retain(|&(since, _)| since > number);
            self.instance_table.unsent.retain(|_, &mut since| since > number);
        }
        self.unconfirmed.retain(|(number, fence)| *number > self.confirmed && !fence.has_failed());
        self.generations.reclaim()
    }

    fn catch_up(&mut self, scene: &Scene) -> Result<()> {
        let moved: Moved = self.meshes.catch_up(&self.clipper, scene, self.next_recording)?;
        let mut changed: Vec<u32> = scene.changed_since(self.revision).collect();
        if !moved.is_empty() {
            changed.extend(scene.instances().filter(|(_, each)| moved.contains(&each.mesh)).map(|(number, _)| number));
        }
        for number in changed {
            self.instance_table.update(number, scene.instance(number), &self.meshes.placements, self.next_recording);
        }
        self.revision = scene.revision;
        let Totals { valid, invalid, .. } = self.instance_table.totals;
        let remedy = "hide some, or spread them over several scenes";
        within("primitives of all instances", valid + invalid, u64::from(u32::MAX - 1), remedy)
    }

    /// Creates larger buffers for the instances, or returns `None` if the last ones are large enough.
    fn larger_buffers(&mut self) -> Result<Option<InstanceBuffers>> {
        if self.generations.last().hold(&self.instance_table, &self.meshes.arrays) {
            return Ok(None);
        }
        let all = 0..self.instance_table.records.len() as u32;
        self.instance_table.unsent = all.map(|number| (number, self.next_recording)).collect();
        InstanceBuffers::new(&self.cut.device, &self.instance_table, &self.meshes.arrays).map(Some)
    }

    fn input(&self, larger: Option<&InstanceBuffers>) -> SceneInput {
        let arrays = &self.meshes.arrays;
        let stride_bytes: u32 = self.cut.layout.stride_bytes();
        SceneInput {
            vertices: Span::of_own(&arrays.vertices.store, stride_bytes, arrays.vertices.count(stride_bytes as usize)),
            vertex_count: arrays.vertex_count(),
            textures: arrays.textures(),
            grouping: self.meshes.grouping,
            buffers: larger.unwrap_or(self.generations.last()).clone(),
            instance_count: self.instance_table.records.len() as u32,
            totals: self.instance_table.totals,
            draw_slot_count: self.instance_table.draw_slot_count(),
        }
    }
}
