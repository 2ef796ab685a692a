//! Turns a plan into commands. Every step that can fail comes before the first command.

use super::plan::{Chunk, Plan, Subject};
use super::resources::Resources;
use crate::error::Result;
use crate::gpu::device::owned::keep;
use crate::gpu::input::gather::Gather;
use crate::gpu::output::allocator::Mode;
use crate::gpu::output::append_buffer::AppendBuffer;
use crate::gpu::output::migration::migration;
use crate::gpu::output::scratch::{Scratch, ScratchSizes};
use crate::gpu::output::vertices::Reservation;
use crate::gpu::pipeline::bound_stage::BoundStage;
use crate::gpu::pipeline::params::{GROUP_SIZE, ITEM_SLOTS, Uniforms, VERTICES_EACH};
use crate::gpu::pipeline::settings::Reads;
use crate::gpu::pipeline::stages::{Stage, Unit, WorkList};
use crate::gpu::pipeline::structs::Params;
use crate::gpu::sync::fence::Fence;
use std::mem::offset_of;
use std::sync::Arc;
use wgpu::{CommandEncoder, ComputePass};

/// A recording that can no longer fail.
pub(crate) struct Recording<'a> {
    plan: Plan<'a>,
    reservation: Reservation,
    migration: Vec<(Arc<BoundStage>, wgpu::Buffer)>,
    gather_jobs: Vec<Arc<BoundStage>>,
    stages: Vec<Arc<BoundStage>>,
    chunks: Vec<Chunk>,
    pub(crate) upload: Upload,
}

/// What a recording sends to the GPU. The volumes come first, where they are aligned for a copy to a texture.
pub(crate) struct Upload {
    pub(crate) staging: wgpu::Buffer,
    pub(crate) fence: Fence,
    params_at: u64,
    chunks_at: u64,
    jobs_at: u64,
    /// The offset of the bytes that the caller added.
    pub(crate) extra_at: u64,
}

impl<'a> Plan<'a> {
    pub(crate) fn encode(self, encoder: &mut CommandEncoder, output: &mut AppendBuffer) -> Result<()> {
        self.into_recording(encoder, output, &[])?.encode(encoder, output);
        Ok(())
    }

    /// Acquires everything that the recording needs. `extra` goes to the GPU with the parameters.
    pub(crate) fn into_recording(
        mut self,
        encoder: &mut CommandEncoder,
        output: &mut AppendBuffer,
        extra: &[u8],
    ) -> Result<Recording<'a>> {
        let device: &wgpu::Device = &self.clipper.shared.device;
        self.reserve_scratch(&mut output.scratch)?;
        let reservation: Reservation = output.vertices.reserve(device, encoder, self.mode, self.copied_count())?;
        self.params.first_copy = reservation.first_copy;
        self.params.record = reservation.allocation.record;
        self.params.relies_on = reservation.allocation.relies_on;
        self.params.options_number =
            output.note_recording(self.options(), self.plane_count, self.settings.cutaway, self.params.instance_count);

        let migration = migration(self.clipper, &reservation, &output.scratch.params)?;
        let gather_jobs = self.input.gather.as_ref().map(|gather| gather.bind(self.clipper, &output.scratch));
        let gather_jobs: Vec<Arc<BoundStage>> = gather_jobs.transpose()?.unwrap_or_default();
        let stages: Vec<Arc<BoundStage>> = self.bind_stages(output, &reservation.target.vertices)?;
        let chunks: Vec<Chunk> = self.chunks();
        let pass_count: usize =
            chunks.len() + usize::from(self.input.gather.is_some()) + usize::from(!migration.is_empty());
        let upload: Upload = self.upload(encoder, &chunks, extra, pass_count as u64)?;
        Ok(Recording { plan: self, reservation, migration, gather_jobs, stages, chunks, upload })
    }

    fn reserve_scratch(&self, scratch: &mut Scratch) -> Result<()> {
        let device: &wgpu::Device = &self.clipper.shared.device;
        scratch.reserve(device, self.scratch_sizes)?;
        if self.settings.reads == Reads::PreparedForMany {
            scratch.reserve_volumes(device, self.volumes[0].len() as u32, self.params.volume_count)?;
        }
        if let Some(scene) = self.subject.scene() {
            let plane_count = self.settings.planes.count() as u32;
            scratch.reserve_instances(device, scene.instance_count, plane_count)?;
        }
        Ok(())
    }

    fn bind_stages(&self, output: &AppendBuffer, vertices: &wgpu::Buffer) -> Result<Vec<Arc<BoundStage>>> {
        let resources = Resources {
            input: Some(&self.input),
            textures: self.subject.textures(),
            instances: self.subject.scene().map(|scene| &scene.buffers),
            output,
            vertices,
        };
        let mut stages: Vec<Stage> = vec![Stage::IndirectArgs];
        if self.params.slot_count > 0 {
            stages = Stage::sequence(self.settings);
            self.clipper.compile_together(&stages, self.settings);
        }
        stages.into_iter().map(|stage| resources.bind(self.clipper, stage, self.settings)).collect()
    }

    fn upload(&self, encoder: &mut CommandEncoder, chunks: &[Chunk], extra: &[u8], pass_count: u64) -> Result<Upload> {
        let mut bytes: Vec<u8> = bytemuck::cast_slice(&self.volumes).to_vec();
        let mut add = |part: &[u8]| -> u64 {
            bytes.extend(part);
            (bytes.len() - part.len()) as u64
        };
        let params_at: u64 =
            add(bytemuck::bytes_of(&Uniforms::new(self.params, self.volumes[0], &self.clipper.fields)));
        let chunks_at: u64 = add(bytemuck::cast_slice(chunks));
        let jobs_at: u64 = add(&self.input.gather.as_ref().map(Gather::job_bytes).unwrap_or_default());
        let extra_at: u64 = add(extra);
        let (staging, fence) = self.clipper.shared.staging.upload(encoder, &bytes, pass_count)?;
        Ok(Upload { staging, fence, params_at, chunks_at, jobs_at, extra_at })
    }
}

impl Recording<'_> {
    pub(crate) fn encode(&self, encoder: &mut CommandEncoder, output: &mut AppendBuffer) {
        let Self { plan, reservation, upload: Upload { fence, .. }, .. } = self;
        if plan.mode == Mode::Replace {
            output.buffers.reset(encoder, output.options);
        }
        if output.options.live_caps {
            output.cap_planes.note(encoder, fence, plan.mode, &plan.volumes[0]);
        }
        self.set_params(encoder, &output.scratch);
        if !self.gather_jobs.is_empty() {
            let mut pass = self.begin_pass(encoder, true, false);
            self.gather_jobs.iter().for_each(|job| job.dispatch(&mut pass, plan.input.vertices.count));
        }
        output.vertices.begin(encoder, reservation);
        if !self.migration.is_empty() {
            let mut pass = self.begin_pass(encoder, false, false);
            self.migration.iter().for_each(|(stage, arguments)| stage.dispatch_indirect(&mut pass, arguments));
        }
        let prepared = if let Subject::Prepared(mesh) = plan.subject { Some(mesh) } else { None };
        output.vertices.copy_batch(encoder, reservation, &plan.input.vertices, prepared.is_some(), fence);
        self.run_chunks(encoder, &output.scratch);
        output.vertices.end(encoder, &output.buffers.ranges, fence);
        encoder.on_submitted_work_done(keep(|| (output.owners(), prepared.cloned())));
        // Later recordings can share these stages' bind groups, until the encoder's work is done or dropped.
        #[cfg(not(target_arch = "wasm32"))]
        {
            let stages =
                self.stages.iter().chain(&self.gather_jobs).chain(self.migration.iter().map(|(stage, _)| stage));
            let stages: Vec<Arc<BoundStage>> = stages.cloned().collect();
            encoder.on_submitted_work_done(move || drop(stages));
        }
    }

    fn set_params(&self, encoder: &mut CommandEncoder, scratch: &Scratch) {
        let Self { plan, upload: Upload { staging, params_at, jobs_at, extra_at, .. }, .. } = self;
        encoder.copy_buffer_to_buffer(staging, *params_at, &scratch.params, 0, size_of::<Uniforms>() as u64);
        if let Some(counter) = &plan.input.counter {
            let to = offset_of!(Params, index_limit) as u64;
            encoder.copy_buffer_to_buffer(&counter.buffer, counter.start, &scratch.params, to, 4);
        }
        if plan.input.gather.is_some() {
            encoder.copy_buffer_to_buffer(staging, *jobs_at, &scratch.jobs, 0, extra_at - jobs_at);
        }
        if plan.settings.reads == Reads::PreparedForMany {
            let size = [scratch.volumes.texture.width(), plan.params.volume_count];
            scratch.volumes.copy_from(encoder, (staging, 0), [0, 0], size);
        }
    }

    fn run_chunks(&self, encoder: &mut CommandEncoder, scratch: &Scratch) {
        for (number, &chunk) in self.chunks.iter().enumerate() {
            if self.chunks.len() > 1 {
                let size = size_of::<Chunk>() as u64;
                let from = self.upload.chunks_at + size * number as u64;
                let to = offset_of!(Params, first_slot) as u64;
                encoder.copy_buffer_to_buffer(&self.upload.staging, from, &scratch.params, to, size);
            }
            self.clear_counters(encoder, scratch, chunk);
            let is_first: bool = number == 0 && self.plan.input.gather.is_none();
            let mut pass = self.begin_pass(encoder, is_first, number + 1 == self.chunks.len());
            for stage in &self.stages {
                self.dispatch(&mut pass, stage, chunk, scratch);
            }
        }
    }

    /// Records the commands that come before each pass, which set the counters back to zero.
    fn clear_counters(&self, encoder: &mut CommandEncoder, scratch: &Scratch, chunk: Chunk) {
        let sizes: ScratchSizes = self.plan.scratch_sizes;
        for list_head in &scratch.list_heads {
            encoder.clear_buffer(list_head, 0, None);
        }
        encoder.clear_buffer(&scratch.totals, 0, Some(sizes.totals));
        // The tree of a batch's runs serves all its chunks, and a scene has one chunk.
        if chunk.first_slot == 0 && sizes.fenwick_trees > 0 {
            encoder.clear_buffer(&scratch.fenwick_trees, 0, Some(sizes.fenwick_trees));
        }
    }

    fn begin_pass<'e>(&self, encoder: &'e mut CommandEncoder, is_first: bool, is_last: bool) -> ComputePass<'e> {
        let timestamp_writes = self.plan.timestamps.as_ref().and_then(|writes| {
            let start = writes.beginning_of_pass_write_index.filter(|_| is_first);
            let end = writes.end_of_pass_write_index.filter(|_| is_last);
            start.or(end).map(|_| wgpu::ComputePassTimestampWrites {
                query_set: writes.query_set,
                beginning_of_pass_write_index: start,
                end_of_pass_write_index: end,
            })
        });
        encoder.begin_compute_pass(&wgpu::ComputePassDescriptor { label: Some("wgpu_clip"), timestamp_writes })
    }

    fn dispatch(&self, pass: &mut ComputePass, stage: &BoundStage, chunk: Chunk, scratch: &Scratch) {
        let params: &Params = &self.plan.params;
        let reads: Reads = self.plan.settings.reads;
        let invocation_count: u32 = match stage.stage.descriptor().unit {
            Unit::Own => return,
            // These stages take the whole batch at once, in the first chunk.
            Unit::Vertices | Unit::RunBlock if chunk.first_slot > 0 => return,
            Unit::Vertices => params.vertex_count.div_ceil(GROUP_SIZE * VERTICES_EACH) * GROUP_SIZE,
            Unit::RunBlock => params.index_count.div_ceil(ITEM_SLOTS),
            Unit::Instance => params.instance_count,
            Unit::Range => params.volume_count,
            // The host knows the length of these two lists, so they need no indirect dispatch.
            Unit::Entry(WorkList::Nodes) if reads != Reads::Scene => params.node_count * params.volume_count,
            Unit::Entry(WorkList::Items) if !reads.is_prepared() => chunk.slot_count.div_ceil(ITEM_SLOTS),
            Unit::Entry(list) => return stage.dispatch_indirect(pass, scratch.list_head(list)),
        };
        stage.dispatch(pass, invocation_count);
    }
}
