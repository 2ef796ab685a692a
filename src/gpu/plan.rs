//! Works out what one recording does, and how much scratch memory that takes. Nothing is created here.

use super::batch::{Input, Source};
use super::device::binding_limit;
use super::mirror::Mirror;
use super::params::{HEADER_WORDS, ITEM_WORDS, Params, RUN_WORDS, STRADDLER_WORDS, VolumeRows, volume_rows};
use super::shaders::{self, Settings};
use super::{AppendBuffer, Batch, Clipper, PreparedMesh};
use crate::error::within;
use crate::planes::Planes;
use crate::{Cull, Error, FrontFace, Order, Precision, Result, Space, Topology, Volume};
use bytemuck::Zeroable;

/// A flat batch goes through the stages in chunks of this many slots, which bounds the scratch memory.
const CHUNK_SLOTS: u32 = 1 << 20;
/// Many volumes get at least this much working room, or what one volume can need if that is more.
const SHARED_ITEMS: u64 = 1 << 18;
const SHARED_STRADDLERS: u64 = 1 << 20;

pub(super) struct Plan<'a> {
    pub(super) clipper: &'a Clipper,
    pub(super) input: Input<'a>,
    pub(super) prepared: Option<&'a PreparedMesh>,
    pub(super) timestamps: Option<wgpu::ComputePassTimestampWrites<'a>>,
    pub(super) replaces: bool,
    pub(super) settings: Settings,
    /// `slot_count` is that of the whole batch.
    pub(super) params: Params,
    pub(super) volumes: Vec<VolumeRows>,
    pub(super) plane_count: u32,
    pub(super) mirror: Option<Mirror<'a>>,
    pub(super) chunk_slots: u32,
    pub(super) work_bytes: u64,
}

impl<'a> Plan<'a> {
    pub(super) fn new(
        clipper: &'a Clipper,
        batch: &Batch<'a>,
        volumes: &[Volume],
        output: &AppendBuffer,
        replaces: bool,
    ) -> Result<Self> {
        let input = batch.resolve(&clipper.shared.device, &clipper.layout)?;
        let prepared = if let Source::Prepared(mesh) = batch.source { Some(mesh) } else { None };
        output.check_fits(clipper, &input, volumes.len())?;
        match prepared {
            Some(mesh) => mesh.check_fits(clipper)?,
            None if volumes.len() > 1 => {
                return Err(Error::Options("several volumes need a prepared mesh; use `Clipper::prepare`".into()));
            }
            None => {}
        }
        let planes = volumes.iter().map(|volume| Planes::new(volume, clipper.options.space));
        let planes: Vec<Planes> = planes.collect::<Result<_>>()?;
        let mut plan = Self {
            clipper,
            input,
            prepared,
            timestamps: batch.timestamps.clone(),
            replaces,
            settings: Settings { corners: clipper.options.topology.corner_count() as u32, flags: 0 },
            params: Params::zeroed(),
            volumes: planes.iter().map(volume_rows).collect(),
            plane_count: planes.iter().map(|planes| planes.list.len() as u32).max().unwrap_or(0),
            mirror: None,
            chunk_slots: 0,
            work_bytes: 0,
        };
        plan.fill_params(output);
        plan.choose_settings(planes.iter().all(Planes::is_frustum));
        plan.lay_out_work(output)?;
        Ok(plan)
    }

    fn has_runs(&self) -> bool {
        self.prepared.is_none() && self.clipper.options.topology.has_runs()
    }

    fn fill_params(&mut self, output: &AppendBuffer) {
        let (Clipper { layout, options, fields, .. }, input) = (self.clipper, &self.input);
        let (slot_count, input_count) = match self.prepared {
            Some(mesh) => (mesh.valid_count, mesh.valid_count + mesh.invalid_count),
            None if self.has_runs() => (input.index_count, 0),
            None => (input.index_count / self.settings.corners, input.index_count / self.settings.corners),
        };
        self.params = Params {
            topology: (options.topology == Topology::TriangleFan).into(),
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
            node_count: self.prepared.map_or(0, |mesh| mesh.valid_count.div_ceil(32 * 32)),
            volume_count: self.volumes.len() as u32,
            first_copy: output.first_copy(self.replaces),
            primitive_room: output.rooms.primitives,
            vertex_room: output.rooms.vertices,
            cut_room: output.rooms.cuts,
            volume: self.volumes[0],
            ..Params::zeroed()
        };
        self.params.fields.as_flattened_mut()[..fields.len()].copy_from_slice(fields);
    }

    fn choose_settings(&mut self, is_frustum: bool) {
        let (options, slots) = (self.clipper.options, self.params.slot_count);
        let may_mirror = self.clipper.shared.prefers_textures
            && self.prepared.is_none()
            && options.topology == Topology::TriangleList;
        let mirror = Mirror::new(&self.input).filter(|_| may_mirror);
        self.mirror = mirror;
        let flags = [
            (shaders::RUNS, self.has_runs()),
            (shaders::POLYGONS, options.topology == Topology::PolygonList),
            (shaders::HAS_W, self.clipper.layout.has_w()),
            (shaders::PROJECTS, options.space != Space::Input),
            (shaders::CULLS, options.is_culling()),
            (shaders::NEGATIVE_W, options.negative_w),
            (shaders::EXACT, options.precision == Precision::High),
            (shaders::ANY_ORDER, options.order == Order::Any),
            (shaders::TAGS, options.source_ids || options.edge_flags),
            (shaders::OUTLINES, options.outlines),
            (shaders::CAPS, options.live_caps),
            (shaders::INDEXED, self.input.indices.is_some()),
            (shaders::MIRRORS_INDICES, mirror.is_some() && self.input.indices.is_some()),
            (shaders::MIRRORS_VERTICES, mirror.is_some() && self.input.indices.is_none()),
            (shaders::PREPARED, self.prepared.is_some()),
            (shaders::MANY_VOLUMES, self.volumes.len() > 1),
            (shaders::INDEXES_SLOTS, self.clipper.shared.prefers_indexing),
            (shaders::WIDE, self.plane_count > 6),
            (shaders::FRUSTUM, is_frustum),
        ];
        self.settings.flags = flags.iter().filter(|(_, on)| *on).map(|(flag, _)| flag).sum();
        self.chunk_slots = match (self.prepared, mirror) {
            (Some(_), _) => slots,
            (_, Some(mirror)) => mirror.chunk_slots,
            _ => slots.min(CHUNK_SLOTS),
        };
    }

    fn lay_out_work(&mut self, output: &AppendBuffer) -> Result<()> {
        let volumes = self.volumes.len() as u64;
        let (slots, asked) = (u64::from(self.chunk_slots), u64::from(output.rooms.clusters));
        let items = (volumes * slots.div_ceil(32)).min(slots.div_ceil(32).max(SHARED_ITEMS).max(asked));
        let straddlers = (volumes * slots).min(slots.max(SHARED_STRADDLERS).max(32 * asked));
        let blocks = if self.has_runs() { self.params.slot_count.div_ceil(32) } else { 0 };

        let runs_at = u64::from(HEADER_WORDS);
        let nodes_at = runs_at + u64::from(blocks) * u64::from(RUN_WORDS);
        let items_at = nodes_at + volumes * u64::from(self.params.node_count);
        let straddlers_at = items_at + items * u64::from(ITEM_WORDS);
        let queue_at = straddlers_at + straddlers * u64::from(STRADDLER_WORDS);
        self.work_bytes = 4 * (queue_at + straddlers);
        // The shaders pack an item's number into 26 bits, which 2 GiB of items stays under.
        let limit = binding_limit(&self.clipper.shared.device).min(1 << 31);
        within("bytes of scratch memory", self.work_bytes, limit, "use a smaller mesh, or fewer volumes at a time")?;

        let params = &mut self.params;
        (params.item_room, params.straddler_room) = (items as u32, straddlers as u32);
        [params.runs_at, params.nodes_at, params.items_at, params.straddlers_at, params.queue_at] =
            [runs_at, nodes_at, items_at, straddlers_at, queue_at].map(|at| at as u32);
        Ok(())
    }

    /// The first slot and the size of each chunk. An empty batch has one chunk.
    pub(super) fn chunks(&self) -> Vec<[u32; 2]> {
        let (total, step) = (self.params.slot_count, self.chunk_slots.max(1));
        (0..total.max(1)).step_by(step as usize).map(|first| [first, step.min(total - first)]).collect()
    }

    /// Whether accepted primitives point into a copy of the batch's vertices.
    pub(super) fn copies_vertices(&self) -> bool {
        !self.settings.has(shaders::PROJECTS | shaders::POLYGONS) && self.params.slot_count > 0
    }

    /// Whether outcodes are computed for each vertex, ahead of `classify`.
    pub(super) fn shares_outcodes(&self) -> bool {
        self.settings.has(shaders::INDEXED) && !self.settings.has(shaders::POLYGONS)
    }
}
