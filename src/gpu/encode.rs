//! Turns a plan into commands. All that can fail comes before the first command.

use super::AppendBuffer;
use super::device::guarded;
use super::params::{GROUP_SIZE, GROUPS_ACROSS, HEADER_WORDS, Params, VERTICES_EACH};
use super::plan::Plan;
use super::scratch::Scratch;
use super::shaders::{ANY_ORDER, Binding, CAPS, MANY_VOLUMES, RUNS, Stage};
use crate::Result;
use std::collections::HashMap;
use std::mem::offset_of;

/// How many workgroups a stage runs in.
#[derive(Clone, Copy)]
enum Size {
    Groups(u32, u32),
    /// As `cull` has counted.
    Items,
    /// As `classify` has counted, and then `place`.
    Straddlers,
}

fn threads(count: u32) -> Size {
    let groups = count.div_ceil(GROUP_SIZE);
    Size::Groups(groups.min(GROUPS_ACROSS), groups.div_ceil(GROUPS_ACROSS))
}

impl Plan<'_> {
    pub(super) fn encode(&self, encoder: &mut wgpu::CommandEncoder, output: &mut AppendBuffer) -> Result<()> {
        let shared = &self.clipper.shared;
        output.scratch.reserve(&shared.device, self)?;
        let vertices = output.vertices_with_room_for(&shared.device, self)?;
        let chunks = self.chunks();
        let passes: Vec<Vec<(Stage, Size)>> = chunks.iter().map(|&chunk| self.steps(chunk)).collect();
        let mut bound: HashMap<Stage, (wgpu::ComputePipeline, wgpu::BindGroup)> = HashMap::new();
        for &(stage, _) in passes.iter().flatten() {
            if let std::collections::hash_map::Entry::Vacant(entry) = bound.entry(stage) {
                entry.insert(self.bind(stage, output, &vertices)?);
            }
        }

        // The volumes come first, where they are aligned for a copy to a texture.
        let (volumes, params): (&[u8], &[u8]) = (bytemuck::cast_slice(&self.volumes), bytemuck::bytes_of(&self.params));
        let (params_at, chunks_at) = (volumes.len() as u64, (volumes.len() + params.len()) as u64);
        let staging = shared.uploads.upload(
            &shared.device,
            encoder,
            &[volumes, params, bytemuck::cast_slice(&chunks)].concat(),
        )?;

        output.begin(encoder, self, vertices);
        let scratch = &output.scratch;
        encoder.copy_buffer_to_buffer(&staging, params_at, &scratch.params, 0, params.len() as u64);
        if self.settings.has(MANY_VOLUMES) {
            scratch.volumes.copy_from(
                encoder,
                (&staging, 0),
                [0, 0],
                [scratch.volumes.texture.width(), self.params.volume_count],
            );
        }
        for (i, (&chunk, steps)) in chunks.iter().zip(&passes).enumerate() {
            if chunks.len() > 1 {
                let (from, to) = (chunks_at + 8 * i as u64, offset_of!(Params, first_slot) as u64);
                encoder.copy_buffer_to_buffer(&staging, from, &scratch.params, to, 8);
            }
            self.begin_chunk(encoder, scratch, chunk);
            let timestamp_writes = self.timestamps_for(i == 0, i + 1 == chunks.len());
            let mut pass =
                encoder.begin_compute_pass(&wgpu::ComputePassDescriptor { label: Some("wgpu_clip"), timestamp_writes });
            for (stage, size) in steps {
                pass.set_pipeline(&bound[stage].0);
                pass.set_bind_group(0, &bound[stage].1, &[]);
                match *size {
                    Size::Groups(x, y) => pass.dispatch_workgroups(x, y, 1),
                    Size::Items => pass.dispatch_workgroups_indirect(&scratch.item_dispatch, 0),
                    Size::Straddlers => pass.dispatch_workgroups_indirect(&scratch.straddler_dispatch, 0),
                }
            }
        }
        Ok(())
    }

    /// The dispatches for one chunk.
    fn steps(&self, [first_slot, slot_count]: [u32; 2]) -> Vec<(Stage, Size)> {
        let (params, settings) = (&self.params, self.settings);
        let (some, prepared) = (slot_count > 0, self.prepared.is_some());
        let (first, ordered) = (some && first_slot == 0, some && !settings.has(ANY_ORDER));
        let items = if prepared { Size::Items } else { threads(slot_count.div_ceil(32)) };
        let steps = [
            (
                first && self.shares_outcodes(),
                Stage::Outcodes,
                threads(params.vertex_count.div_ceil(GROUP_SIZE * VERTICES_EACH) * GROUP_SIZE),
            ),
            (first && settings.has(RUNS), Stage::FindRuns, threads(params.slot_count.div_ceil(32))),
            (first && settings.has(RUNS), Stage::NumberRuns, Size::Groups(1, 1)),
            (some && prepared, Stage::Cull, Size::Groups(params.node_count.div_ceil(GROUP_SIZE), params.volume_count)),
            (some, Stage::Classify, items),
            (some && settings.has(CAPS), Stage::Chords, Size::Straddlers),
            (ordered, Stage::Count, Size::Straddlers),
            (ordered, Stage::Place, Size::Groups(params.volume_count, 1)),
            (ordered, Stage::Emit, items),
            (some, Stage::Cut, Size::Straddlers),
            (first_slot + slot_count == params.slot_count, Stage::Finish, threads(params.volume_count)),
        ];
        steps.into_iter().filter(|step| step.0).map(|(_, stage, size)| (stage, size)).collect()
    }

    fn begin_chunk(&self, encoder: &mut wgpu::CommandEncoder, scratch: &Scratch, chunk: [u32; 2]) {
        encoder.clear_buffer(&scratch.work, 0, Some(4 * u64::from(HEADER_WORDS)));
        encoder.clear_buffer(&scratch.straddler_dispatch, 0, None);
        if self.prepared.is_some() {
            encoder.clear_buffer(&scratch.item_dispatch, 0, None);
        }
        if let Some(mirror) = &self.mirror {
            mirror.fill(encoder, &scratch.mirrors[mirror.kind], &scratch.spare, chunk);
        }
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

    fn bind(
        &self,
        stage: Stage,
        output: &AppendBuffer,
        vertices: &wgpu::Buffer,
    ) -> Result<(wgpu::ComputePipeline, wgpu::BindGroup)> {
        use wgpu::BindingResource::{Buffer, TextureView};
        let (shared, scratch) = (&self.clipper.shared, &output.scratch);
        let pipeline = shared.pipelines.get(&shared.device, stage, self.settings)?;
        let absent = || scratch.spare.as_entire_binding();
        let resource = |binding: Binding| match binding {
            Binding::Params => scratch.params.as_entire_binding(),
            Binding::Volumes => TextureView(&scratch.volumes.view),
            Binding::Work => scratch.work.as_entire_binding(),
            Binding::Ranges => output.ranges.as_entire_binding(),
            Binding::NextDispatch if stage == Stage::Cull => scratch.item_dispatch.as_entire_binding(),
            Binding::NextDispatch => scratch.straddler_dispatch.as_entire_binding(),
            Binding::Vertices => self.input.vertices.binding().unwrap_or_else(absent),
            Binding::Indices => self.input.indices.and_then(|indices| indices.binding()).unwrap_or_else(absent),
            Binding::PrimitiveTexels => {
                TextureView(&self.prepared.map_or(&scratch.mirrors[0], |mesh| &mesh.primitives).view)
            }
            Binding::PositionTexels => {
                TextureView(&self.prepared.map_or(&scratch.mirrors[1], |mesh| &mesh.positions).view)
            }
            Binding::Bounds => TextureView(&self.prepared.map_or(&scratch.mirrors[0], |mesh| &mesh.bounds).view),
            Binding::Outcodes | Binding::OutOutcodes => TextureView(&scratch.outcodes.view),
            Binding::OutIndices => output.indices.as_entire_binding(),
            Binding::OutTags => output.tags.as_entire_binding(),
            Binding::OutCuts => output.cuts.as_entire_binding(),
            Binding::OutChords => output.chords.as_entire_binding(),
            // Only the room for new vertices: with the copies after it, the buffer may be too large to bind.
            Binding::OutVertices => {
                let size = std::num::NonZeroU64::new(output.vertex_bytes(output.first_copy(true)).max(4));
                Buffer(wgpu::BufferBinding { buffer: vertices, offset: 0, size })
            }
        };
        let entry = |binding: Binding| wgpu::BindGroupEntry { binding: binding as u32, resource: resource(binding) };
        let entries: Vec<wgpu::BindGroupEntry> = stage.bindings().into_iter().map(entry).collect();
        let descriptor =
            wgpu::BindGroupDescriptor { label: Some(stage.label()), layout: &pipeline.layout, entries: &entries };
        Ok((pipeline.pipeline, guarded(&shared.device, || shared.device.create_bind_group(&descriptor))?))
    }
}
