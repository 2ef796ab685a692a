//! Turns a plan into commands. All that can fail comes before the first command.

use super::AppendBuffer;
use super::bind::{Bound, Resources};
use super::carry::Carry;
use super::gather::Gather;
use super::owned::keep;
use super::params::{GROUP_SIZE, ITEM_SLOTS, Params, VERTICES_EACH, groups_for};
use super::plan::{Chunk, Mode, Plan, Subject};
use super::receipt::Receipt;
use super::scratch::Scratch;
use super::settings::Reads;
use super::stages::{Stage, Unit, WorkList};
use super::vertex_store::Reservation;
use crate::Result;
use std::mem::offset_of;

/// A recording that can no longer fail.
pub(super) struct Recording<'a> {
    plan: Plan<'a>,
    reservation: Reservation,
    carry: Carry,
    gather_jobs: Vec<Bound>,
    stages: Vec<Bound>,
    chunks: Vec<Chunk>,
    pub(super) upload: Upload,
}

/// What a recording sends to the GPU. The volumes come first, where they are aligned for a copy to a texture.
pub(super) struct Upload {
    pub(super) staging: wgpu::Buffer,
    pub(super) receipt: Receipt,
    params_at: u64,
    chunks_at: u64,
    jobs_at: u64,
    /// The bytes that the caller added.
    pub(super) extra_at: u64,
}

impl<'a> Plan<'a> {
    pub(super) fn encode(self, encoder: &mut wgpu::CommandEncoder, output: &mut AppendBuffer) -> Result<()> {
        self.into_recording(encoder, output, &[])?.encode(encoder, output);
        Ok(())
    }

    /// `extra` goes to the GPU with the parameters.
    pub(super) fn into_recording(
        mut self,
        encoder: &mut wgpu::CommandEncoder,
        output: &mut AppendBuffer,
        extra: &[u8],
    ) -> Result<Recording<'a>> {
        let device: &wgpu::Device = &self.clipper.shared.device;
        output.scratch.reserve(device, &self)?;
        let reservation: Reservation = output.vertices.reserve(device, encoder, self.mode, self.copied_count())?;
        self.params.first_copy = reservation.first_copy;
        self.params.record = reservation.choice.record;
        self.params.relies_on = reservation.choice.relies_on;
        self.params.options_number = output.note_recording(&self);

        let carry = Carry::new(self.clipper, &reservation, &output.scratch.params)?;
        let gather_jobs = self.input.gather.as_ref().map(|gather| gather.bind(self.clipper, &output.scratch));
        let gather_jobs: Vec<Bound> = gather_jobs.transpose()?.unwrap_or_default();
        let stages: Vec<Bound> = self.bind_stages(output, &reservation.target.vertices)?;
        let chunks: Vec<Chunk> = self.chunks();
        let pass_count: usize =
            chunks.len() + usize::from(self.input.gather.is_some()) + usize::from(!carry.is_empty());
        let upload: Upload = self.upload(encoder, &chunks, extra, pass_count as u64)?;
        Ok(Recording { plan: self, reservation, carry, gather_jobs, stages, chunks, upload })
    }

    fn bind_stages(&self, output: &AppendBuffer, vertices: &wgpu::Buffer) -> Result<Vec<Bound>> {
        let resources = Resources {
            input: Some(&self.input),
            tables: self.subject.tables(),
            instances: self.subject.scene().map(|scene| &scene.buffers),
            output,
            vertices,
        };
        let mut stages: Vec<Stage> = vec![Stage::Finish];
        if self.params.slot_count > 0 {
            stages = Stage::sequence(self.settings);
            self.clipper.shared.pipelines.compile_together(self.clipper, &stages, self.settings);
        }
        stages.into_iter().map(|stage| Bound::new(self.clipper, stage, self.settings, &resources)).collect()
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
        let (staging, receipt) = self.clipper.shared.staging.upload(encoder, &bytes, pass_count)?;
        Ok(Upload { staging, receipt, params_at, chunks_at, jobs_at, extra_at })
    }
}

impl Recording<'_> {
    pub(super) fn encode(&self, encoder: &mut wgpu::CommandEncoder, output: &mut AppendBuffer) {
        let Self { plan, reservation, upload: Upload { receipt, .. }, .. } = self;
        if plan.mode == Mode::Replace {
            output.buffers.reset(encoder, output.options);
        }
        self.set_params(encoder, &output.scratch);
        if let Some(gather) = &plan.input.gather {
            gather.dispatch(&mut self.begin_pass(encoder, true, false), &self.gather_jobs);
        }
        output.vertices.begin(encoder, reservation);
        self.carry.encode(encoder);
        let prepared = if let Subject::Prepared(mesh) = plan.subject { Some(mesh) } else { None };
        output.vertices.copy_batch(encoder, reservation, &plan.input.vertices, prepared.is_some(), receipt);
        self.run_chunks(encoder, &output.scratch);
        output.vertices.end(encoder, &output.buffers.ranges, receipt);
        encoder.on_submitted_work_done(keep(|| (output.owners(), prepared.cloned())));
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
            scratch.begin_chunk(encoder, &self.plan, chunk);
            let is_first: bool = number == 0 && self.plan.input.gather.is_none();
            let mut pass = self.begin_pass(encoder, is_first, number + 1 == self.chunks.len());
            for stage in &self.stages {
                self.dispatch(&mut pass, stage, chunk, scratch);
            }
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

    fn dispatch(&self, pass: &mut wgpu::ComputePass, stage: &Bound, chunk: Chunk, scratch: &Scratch) {
        let params: &Params = &self.plan.params;
        let reads: Reads = self.plan.settings.reads;
        let [x, y]: [u32; 2] = match stage.unit {
            Unit::Own => return,
            // These take the whole batch at once.
            Unit::Vertices | Unit::RunBlock | Unit::RunNode if chunk.first_slot > 0 => return,
            Unit::Vertices => groups_for(params.vertex_count.div_ceil(GROUP_SIZE * VERTICES_EACH) * GROUP_SIZE),
            Unit::RunBlock => groups_for(params.index_count.div_ceil(ITEM_SLOTS)),
            Unit::RunNode => groups_for(params.run_node_count),
            Unit::Instance => groups_for(params.instance_count),
            Unit::Range => groups_for(params.volume_count),
            // The host knows the length of these lists.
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
