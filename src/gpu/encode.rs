//! Turns a plan into commands. All that can fail comes before the first command.

use super::AppendBuffer;
use super::bind::{Bound, Resources};
use super::carry::Carry;
use super::owned::keep;
use super::params::{CARRY_GROUPS, GROUP_SIZE, GROUPS_ACROSS, ITEM_SLOTS, Params, VERTICES_EACH};
use super::plan::{Chunk, Mode, Plan};
use super::receipt::Receipt;
use super::scratch::Scratch;
use super::settings::Reads;
use super::stages::{Stage, Unit, WorkList};
use super::vertex_store::Reservation;
use crate::Result;
use std::mem::offset_of;

/// The volumes, the parameters and the chunks, on their way to the GPU. The volumes come first, where they
/// are aligned for a copy to a texture.
struct Upload {
    staging: wgpu::Buffer,
    params_at: u64,
    chunks_at: u64,
    receipt: Receipt,
}

impl Plan<'_> {
    pub(super) fn encode(mut self, encoder: &mut wgpu::CommandEncoder, output: &mut AppendBuffer) -> Result<()> {
        let device: &wgpu::Device = &self.clipper.shared.device;
        output.scratch.reserve(device, &self)?;
        let reservation: Reservation = output.vertices.reserve(device, encoder, self.mode, self.copied_count())?;
        self.params.first_copy = reservation.first_copy;
        self.params.record = reservation.choice.record;
        self.params.relies_on = reservation.choice.relies_on;
        self.params.options_number = output.note_recording(self.options(), self.plane_count);
        let carry = Carry::new(self.clipper, &reservation, &output.scratch.params)?;
        let stages: Vec<Bound> = self.bind_stages(output, &reservation.target.vertices)?;
        let chunks: Vec<Chunk> = self.chunks();
        let upload: Upload = self.upload(encoder, &chunks)?;

        if self.mode == Mode::Replace {
            output.buffers.reset(encoder, output.options);
        }
        output.vertices.begin(encoder, &reservation);
        carry.encode(encoder);
        let is_constant: bool = self.prepared.is_some();
        output.vertices.copy_batch(encoder, &reservation, self.input.vertices, is_constant, &upload.receipt);
        self.set_params(encoder, &output.scratch, &upload);
        self.run_chunks(encoder, &output.scratch, &stages, &chunks, &upload);
        output.vertices.generations.hand_over(encoder, &output.buffers.ranges, &upload.receipt);
        encoder.on_submitted_work_done(keep(|| (output.owners(), self.prepared.cloned())));
        Ok(())
    }

    fn run_chunks(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        scratch: &Scratch,
        stages: &[Bound],
        chunks: &[Chunk],
        upload: &Upload,
    ) {
        for (number, &chunk) in chunks.iter().enumerate() {
            if chunks.len() > 1 {
                let size = size_of::<Chunk>() as u64;
                let (from, to) = (upload.chunks_at + size * number as u64, offset_of!(Params, first_slot) as u64);
                encoder.copy_buffer_to_buffer(&upload.staging, from, &scratch.params, to, size);
            }
            scratch.begin_chunk(encoder, self, chunk);
            let timestamp_writes = self.timestamps_for(number == 0, number + 1 == chunks.len());
            let mut pass =
                encoder.begin_compute_pass(&wgpu::ComputePassDescriptor { label: Some("wgpu_clip"), timestamp_writes });
            for stage in stages {
                self.dispatch(&mut pass, stage, chunk, scratch);
            }
        }
    }

    fn bind_stages(&self, output: &AppendBuffer, vertices: &wgpu::Buffer) -> Result<Vec<Bound>> {
        let resources = Resources { input: Some(&self.input), prepared: self.prepared, output, vertices };
        let stages = if self.params.slot_count == 0 { vec![Stage::Finish] } else { Stage::sequence(self.settings) };
        stages.into_iter().map(|stage| Bound::new(self.clipper, stage, self.settings, &resources)).collect()
    }

    fn upload(&self, encoder: &mut wgpu::CommandEncoder, chunks: &[Chunk]) -> Result<Upload> {
        let volumes: &[u8] = bytemuck::cast_slice(&self.volumes);
        let params: &[u8] = bytemuck::bytes_of(&self.params);
        let bytes: Vec<u8> = [volumes, params, bytemuck::cast_slice(chunks)].concat();
        let (staging, receipt) = self.clipper.shared.staging.upload(encoder, &bytes)?;
        Ok(Upload {
            staging,
            params_at: volumes.len() as u64,
            chunks_at: (volumes.len() + params.len()) as u64,
            receipt,
        })
    }

    fn set_params(&self, encoder: &mut wgpu::CommandEncoder, scratch: &Scratch, upload: &Upload) {
        encoder.copy_buffer_to_buffer(
            &upload.staging,
            upload.params_at,
            &scratch.params,
            0,
            size_of::<Params>() as u64,
        );
        if self.settings.reads == Reads::PreparedForMany {
            let size = [scratch.volumes.texture.width(), self.params.volume_count];
            scratch.volumes.copy_from(encoder, (&upload.staging, 0), [0, 0], size);
        }
    }

    fn dispatch(&self, pass: &mut wgpu::ComputePass, stage: &Bound, chunk: Chunk, scratch: &Scratch) {
        let params: &Params = &self.params;
        let [x, y]: [u32; 2] = match stage.unit {
            // These take the whole batch at once.
            Unit::Vertices | Unit::RunBlock | Unit::RunNode if chunk.first_slot > 0 => return,
            Unit::Vertices => groups_for(params.vertex_count.div_ceil(GROUP_SIZE * VERTICES_EACH) * GROUP_SIZE),
            Unit::RunBlock => groups_for(params.index_count.div_ceil(ITEM_SLOTS)),
            Unit::RunNode => groups_for(params.run_node_count),
            Unit::Node => [params.node_count.div_ceil(GROUP_SIZE), params.volume_count],
            Unit::Words => [CARRY_GROUPS, 1],
            Unit::Range => groups_for(params.volume_count),
            Unit::Entry(WorkList::Items) if self.prepared.is_none() => {
                groups_for(chunk.slot_count.div_ceil(ITEM_SLOTS))
            }
            Unit::Entry(list) => {
                stage.set(pass);
                return pass.dispatch_workgroups_indirect(scratch.list_head(list), 0);
            }
        };
        stage.set(pass);
        pass.dispatch_workgroups(x, y, 1);
    }

    fn timestamps_for(&self, first: bool, last: bool) -> Option<wgpu::ComputePassTimestampWrites<'_>> {
        let writes = self.timestamps.as_ref()?;
        let start = writes.beginning_of_pass_write_index.filter(|_| first);
        let end = writes.end_of_pass_write_index.filter(|_| last);
        start.or(end).map(|_| wgpu::ComputePassTimestampWrites {
            query_set: writes.query_set,
            beginning_of_pass_write_index: start,
            end_of_pass_write_index: end,
        })
    }
}

/// The workgroups in x and y that hold this many invocations: see `thread_index` in the shaders.
fn groups_for(invocations: u32) -> [u32; 2] {
    let groups = invocations.div_ceil(GROUP_SIZE);
    [groups.min(GROUPS_ACROSS), groups.div_ceil(GROUPS_ACROSS)]
}
