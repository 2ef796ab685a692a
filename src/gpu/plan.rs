//! Works out what one recording does, and how much scratch memory that takes. Nothing is created here.

use super::batch::{Input, Source};
use super::device::binding_limit;
use super::mirror::Mirror;
use super::params::{NODE_SLOTS, Params, VolumeRows, volume_rows};
use super::settings::{PlaneSet, Reads, Settings};
use super::work::{self, Load, WorkBytes};
use super::{AppendBuffer, Batch, Clipper, Grouping, PreparedMesh};
use crate::planes::Planes;
use crate::{Cull, Error, FrontFace, Options, Order, Result, Space, Topology, Volume};
use bytemuck::Zeroable;

/// A flat batch goes through the stages in chunks of this many slots, which bounds the scratch memory.
/// A prepared mesh is one chunk. Either gets smaller chunks if its scratch memory would not fit a binding.
const CHUNK_SLOTS: u32 = 1 << 20;

/// What a recording does with the output that is there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Replace,
    Append,
}

/// The slots that one pass takes, as they stand in [`Params`].
#[repr(C)]
#[derive(Clone, Copy, bytemuck::NoUninit)]
pub(super) struct Chunk {
    pub(super) first_slot: u32,
    pub(super) slot_count: u32,
}

pub(super) struct Plan<'a> {
    pub(super) clipper: &'a Clipper,
    pub(super) input: Input<'a>,
    pub(super) prepared: Option<&'a PreparedMesh>,
    pub(super) timestamps: Option<wgpu::ComputePassTimestampWrites<'a>>,
    pub(super) mode: Mode,
    pub(super) settings: Settings,
    /// `slot_count` is that of the whole batch.
    pub(super) params: Params,
    pub(super) volumes: Vec<VolumeRows>,
    pub(super) plane_count: u32,
    pub(super) mirror: Option<Mirror<'a>>,
    pub(super) work_bytes: WorkBytes,
    chunk_slots: u32,
}

impl<'a> Plan<'a> {
    pub(super) fn new(
        clipper: &'a Clipper,
        batch: &Batch<'a>,
        volumes: &[Volume],
        output: &AppendBuffer,
        mode: Mode,
    ) -> Result<Self> {
        let input: Input = batch.resolve(&clipper.shared.device, &clipper.layout)?;
        let prepared = if let Source::Prepared(mesh) = batch.source { Some(mesh) } else { None };
        output.check_fits(clipper, &input, volumes.len())?;
        match prepared {
            Some(mesh) => mesh.check_fits(clipper)?,
            None if volumes.len() > 1 => {
                return Err(Error::Options("several volumes need a prepared mesh; use `Clipper::prepare`".into()));
            }
            None => {}
        }
        let planes: Vec<Planes> = planes_of(volumes, clipper.options.space)?;

        let mirror: Option<Mirror> = Mirror::new(&input).filter(|_| prepared.is_none() && clipper.may_mirror());
        let reads: Reads = match (prepared, input.indices, mirror) {
            (Some(_), ..) if volumes.len() > 1 => Reads::PreparedForMany,
            (Some(_), ..) => Reads::Prepared,
            (None, Some(_), Some(_)) => Reads::MirroredIndices,
            (None, Some(_), None) => Reads::Indices,
            (None, None, Some(_)) => Reads::MirroredVertices,
            (None, None, None) => Reads::Vertices,
        };
        let settings = Settings::new(clipper, PlaneSet::for_volumes(&planes), reads);
        let mut plan = Self {
            clipper,
            input,
            prepared,
            timestamps: batch.timestamps.clone(),
            mode,
            settings: clipper.shared.pipelines.prefer_ready(settings),
            params: Params::zeroed(),
            volumes: planes.iter().map(volume_rows).collect(),
            plane_count: planes.iter().map(|planes| planes.list.len() as u32).max().unwrap_or(0),
            mirror,
            work_bytes: WorkBytes::default(),
            chunk_slots: 0,
        };
        plan.fill_params(output);
        plan.lay_out_work(output)?;
        Ok(plan)
    }

    fn fill_params(&mut self, output: &AppendBuffer) {
        let Clipper { layout, options, fields, .. } = self.clipper;
        let input: &Input = &self.input;
        let listed = input.index_count / self.settings.shape.corner_count();
        // Only the GPU knows how many primitives the indices of runs make.
        let (slot_count, input_count) = match self.prepared {
            Some(mesh) => (mesh.valid_count, mesh.valid_count + mesh.invalid_count),
            None if self.settings.runs => (input.index_count, 0),
            None => (listed, listed),
        };
        self.params = Params {
            is_fan: (options.topology == Topology::TriangleFan).into(),
            space: options.space as u32,
            front_sign: if options.front_face == FrontFace::Ccw { 1.0 } else { -1.0 },
            culls_front: (options.cull == Cull::Front).into(),
            vertex_count: input.vertices.count,
            first_vertex_word: (input.vertices.lead / 4) as u32,
            stride: layout.stride_bytes() / 4,
            position_offset: layout.position_offset_bytes() / 4,
            field_count: fields.len() as u32,
            index_count: input.index_count,
            first_index: input.indices.map_or(0, |indices| (indices.lead / indices.element) as u32),
            short_indices: input.indices.is_some_and(|indices| indices.element == 2).into(),
            slot_count,
            input_count,
            invalid_count: self.prepared.map_or(0, |mesh| mesh.invalid_count),
            volume_count: self.volumes.len() as u32,
            first_cluster_box: slot_count.div_ceil(NODE_SLOTS),
            primitive_room: output.rooms.primitives,
            vertex_room: output.rooms.vertices,
            cut_room: output.rooms.cuts,
            volume: self.volumes[0],
            ..Params::zeroed()
        };
        self.params.fields.as_flattened_mut()[..fields.len()].copy_from_slice(fields);
    }

    fn lay_out_work(&mut self, output: &AppendBuffer) -> Result<()> {
        let slots = self.params.slot_count;
        self.chunk_slots = match (self.prepared, self.mirror) {
            (Some(_), _) => slots,
            (None, Some(mirror)) => mirror.chunk_slots,
            (None, None) => slots.min(CHUNK_SLOTS),
        };
        let has_outcodes = self.settings.shares_outcodes() && !self.settings.texture_outcodes;
        let limit: u64 = binding_limit(&self.clipper.shared.device);
        loop {
            let load = Load {
                chunk_slots: self.chunk_slots,
                run_indices: if self.settings.runs { slots } else { 0 },
                outcode_count: if has_outcodes { self.params.vertex_count } else { 0 },
                volume_count: self.params.volume_count,
                least_items: output.rooms.clusters,
            };
            match work::lay_out(&load, limit, &mut self.params) {
                // With powers of two each chunk is part of a larger one, so room that was enough for that still is.
                Err(_) if self.chunk_slots > NODE_SLOTS && self.mirror.is_none() => {
                    self.chunk_slots = self.chunk_slots.next_power_of_two() / 2;
                }
                result => return result.map(|work_bytes| self.work_bytes = work_bytes),
            }
        }
    }

    /// An empty batch has one chunk.
    pub(super) fn chunks(&self) -> Vec<Chunk> {
        let total = self.params.slot_count;
        let step = self.chunk_slots.max(1);
        let chunk = |first_slot: u32| Chunk { first_slot, slot_count: step.min(total - first_slot) };
        (0..total.max(1)).step_by(step as usize).map(chunk).collect()
    }

    /// How many of the batch's vertices are copied to the output.
    pub(super) fn copied_count(&self) -> u32 {
        if self.settings.copies_vertices() && self.params.slot_count > 0 { self.input.vertices.count } else { 0 }
    }

    /// The clipper's options, with the order that the output really has.
    pub(super) fn options(&self) -> Options {
        let is_sorted_anew: bool = self.prepared.is_some_and(|mesh| mesh.grouping != Grouping::InOrder);
        if is_sorted_anew { self.clipper.options.with_order(Order::Any) } else { self.clipper.options }
    }
}

/// Among several volumes, a bad one is named by its number.
fn planes_of(volumes: &[Volume], space: Space) -> Result<Vec<Planes>> {
    let planes_of_one = |(number, volume): (usize, &Volume)| match Planes::new(volume, space) {
        Err(Error::Volume(fault)) if volumes.len() > 1 => Err(Error::Volume(format!("volume {number}: {fault}"))),
        result => result,
    };
    volumes.iter().enumerate().map(planes_of_one).collect()
}
