//! Turns a plan into commands. Every step that can fail comes before the first command.

use super::plan::{Chunk, Plan, Subject};
use super::resources::Resources;
use crate::error::Result;
use crate::gpu::device::owned::keep;
use crate::gpu::input::gather::Gather;
use crate::gpu::output::allocator::Mode;
use crate::gpu::output::append_buffer::AppendBuffer;
use crate::gpu::output::migration::Migration;
use crate::gpu::output::scratch::Scratch;
use crate::gpu::output::vertices::Reservation;
use crate::gpu::pipeline::bound_stage::BoundStage;
use crate::gpu::pipeline::params::{GROUP_SIZE, ITEM_SLOTS, Params, VERTICES_EACH, groups_for};
use crate::gpu::pipeline::settings::Reads;
use crate::gpu::pipeline::stages::{Stage, Unit, WorkList};
use crate::gpu::sync::fence::Fence;
use std::mem::offset_of;

/// A recording that can no longer fail.
pub(crate) struct Recording<'a> {
    plan: Plan<'a>,
    reservation: Reservation,
    migration: Migration,
    gather_jobs: Vec<BoundStage>,
    stages: Vec<BoundStage>,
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
    pub(crate) fn encode(self, encoder: &mut wgpu::CommandEncoder, output: &mut AppendBuffer) -> Result<()> {
        self.into_recording(encoder, output, &[])?.encode(encoder, output);
        Ok(())
    }

    /// Acquires everything that the recording needs. `extra` goes to the GPU with the parameters.
    pub(crate) fn into_recording(
        mut self,
        encoder: &mut wgpu::CommandEncoder,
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

        let migration = Migration::new(self.clipper, &reservation, &output.scratch.params)?;
        let gather_jobs = self.input.gather.as_ref().map(|gather| gather.bind(self.clipper, &output.scratch));
        let gather_jobs: Vec<BoundStage> = gather_jobs.transpose()?.unwrap_or_default();
        let stages: Vec<BoundStage> = self.bind_stages(output, &reservation.target.vertices)?;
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
            scratch.reserve_volumes(device, self.params.volume.len() as u32, self.params.volume_count)?;
        }
        if let Some(scene) = self.subject.scene() {
            let plane_count = self.settings.planes.count() as u32;
            scratch.reserve_instances(device, scene.instance_count, plane_count, scene.fenwick_bytes())?;
        }
        Ok(())
    }

    fn bind_stages(&self, output: &AppendBuffer, vertices: &wgpu::Buffer) -> Result<Vec<BoundStage>> {
        let resources = Resources {
            input: Some(&self.input),
            textures: self.subject.textures(),
            instances: self.subject.scene().map(|scene| &scene.bindings),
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

    fn upload(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        chunks: &[Chunk],
        extra: &[u8],
        pass_count: u64,
    ) -> Result<Upload> {
        let mut bytes: Vec<u8> = bytemuck::cast_slice(&self.volumes).to_vec();
        let mut add = |part: &[u8]| -> u64 {
            bytes.extend(part);
            (bytes.len() - part.len()) as u64
        };
        let params_at: u64 = add(bytemuck::bytes_of(&self.params));
        let chunks_at: u64 = add(bytemuck::cast_slice(chunks));
        let jobs_at: u64 = add(&self.input.gather.as_ref().map(Gather::job_bytes).unwrap_or_default());
        let extra_at: u64 = add(extra);
        let (staging, fence) = self.clipper.shared.staging.upload(encoder, &bytes, pass_count)?;
        Ok(Upload { staging, fence, params_at, chunks_at, jobs_at, extra_at })
    }
}

impl Recording<'_> {
    pub(crate) fn encode(&self, encoder: &mut wgpu::CommandEncoder, output: &mut AppendBuffer) {
        let Self { plan, reservation, upload: Upload { fence, .. }, .. } = self;
        if plan.mode == Mode::Replace {
            output.buffers.reset(encoder, output.options);
        }
        if output.options.live_caps {
            output.cap_planes.note(encoder, fence, plan.mode, &plan.params.volume);
        }
        self.set_params(encoder, &output.scratch);
        if let Some(gather) = &plan.input.gather {
            gather.dispatch(&mut self.begin_pass(encoder, true, false), &self.gather_jobs);
        }
        output.vertices.begin(encoder, reservation);
        self.migration.encode(encoder);
        let prepared = if let Subject::Prepared(mesh) = plan.subject { Some(mesh) } else { None };
        output.vertices.copy_batch(encoder, reservation, &plan.input.vertices, prepared.is_some(), fence);
        self.run_chunks(encoder, &output.scratch);
        output.vertices.end(encoder, &output.buffers.ranges, fence);
        encoder.on_submitted_work_done(keep(|| (output.owners(), prepared.cloned())));
        #[cfg(not(target_arch = "wasm32"))]
        BoundStage::share_groups(self.stages.iter().chain(&self.gather_jobs).chain(self.migration.stages()), encoder);
    }

    fn set_params(&self, encoder: &mut wgpu::CommandEncoder, scratch: &Scratch) {
        let Self { plan, upload, .. } = self;
        encoder.copy_buffer_to_buffer(
            &upload.staging,
            upload.params_at,
            &scratch.params,
            0,
            size_of::<Params>() as u64,
        );
        if let Some(counter) = &plan.input.counter {
            let to = offset_of!(Params, index_limit) as u64;
            encoder.copy_buffer_to_buffer(&counter.buffer, counter.start, &scratch.params, to, 4);
        }
        if plan.input.gather.is_some() {
            encoder.copy_buffer_to_buffer(
                &upload.staging,
                upload.jobs_at,
                &scratch.jobs,
                0,
                upload.extra_at - upload.jobs_at,
            );
        }
        if plan.settings.reads == Reads::PreparedForMany {
            let size = [scratch.volumes.texture.width(), plan.params.volume_count];
            scratch.volumes.copy_from(encoder, (&upload.staging, 0), [0, 0], size);
        }
    }

    fn run_chunks(&self, encoder: &mut wgpu::CommandEncoder, scratch: &Scratch) {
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
    fn clear_counters(&self, encoder: &mut wgpu::CommandEncoder, scratch: &Scratch, chunk: Chunk) {
        let plan: &Plan = &self.plan;
        for list in [WorkList::Items, WorkList::Straddlers, WorkList::Queue] {
            encoder.clear_buffer(scratch.list_head(list), 0, None);
        }
        encoder.clear_buffer(&scratch.totals, 0, Some(plan.scratch_sizes.totals));
        if plan.settings.runs && chunk.first_slot == 0 {
            encoder.clear_buffer(&scratch.run_totals, 0, Some(plan.scratch_sizes.run_totals));
        }
        if let Some(scene) = plan.subject.scene() {
            encoder.clear_buffer(scratch.list_head(WorkList::Nodes), 0, None);
            encoder.clear_buffer(&scratch.fenwick_trees, 0, Some(scene.fenwick_bytes()));
        }
    }

    fn begin_pass<'e>(
        &self,
        encoder: &'e mut wgpu::CommandEncoder,
        is_first: bool,
        is_last: bool,
    ) -> wgpu::ComputePass<'e> {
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

    fn dispatch(&self, pass: &mut wgpu::ComputePass, stage: &BoundStage, chunk: Chunk, scratch: &Scratch) {
        let params: &Params = &self.plan.params;
        let reads: Reads = self.plan.settings.reads;
        let [x, y]: [u32; 2] = match stage.unit {
            Unit::Own => return,
            // These stages take the whole batch at once, in the first chunk.
            Unit::Vertices | Unit::RunBlock | Unit::RunNode if chunk.first_slot > 0 => return,
            Unit::Vertices => groups_for(params.vertex_count.div_ceil(GROUP_SIZE * VERTICES_EACH) * GROUP_SIZE),
            Unit::RunBlock => groups_for(params.index_count.div_ceil(ITEM_SLOTS)),
            Unit::RunNode => groups_for(params.run_node_count),
            Unit::Instance => groups_for(params.instance_count),
            Unit::Range => groups_for(params.volume_count),
            // The host knows the length of these two lists, so they need no indirect dispatch.
            Unit::Entry(WorkList::Nodes) if reads != Reads::Scene => {
                [params.node_count.div_ceil(GROUP_SIZE), params.volume_count]
            }
            Unit::Entry(WorkList::Items) if !reads.is_prepared() => groups_for(chunk.slot_count.div_ceil(ITEM_SLOTS)),
            Unit::Entry(list) => {
                stage.set(pass);
                return pass.dispatch_workgroups_indirect(scratch.list_head(list), 0);
            }
        };
        stage.set(pass);
        pass.dispatch_workgroups(x, y, 1);
    }
}
