//! Works out what one recording does, and how much scratch memory that takes. Nothing is recorded here.

use super::scratch_layout::{self, Load};
use crate::error::{Error, Result};
use crate::gpu::clipper::Clipper;
use crate::gpu::device::buffers::binding_limit;
use crate::gpu::device::span::Span;
use crate::gpu::input::batch::{Batch, Source};
use crate::gpu::input::clusters::{ClusterTextures, Grouping};
use crate::gpu::input::geometry::Input;
use crate::gpu::input::prepared::PreparedMesh;
use crate::gpu::input::scene::SceneInput;
use crate::gpu::output::allocator::Mode;
use crate::gpu::output::append_buffer::AppendBuffer;
use crate::gpu::output::scratch::ScratchSizes;
use crate::gpu::pipeline::params::{NO_LIMIT, NODE_SLOTS, VolumeRows, volume_rows};
use crate::gpu::pipeline::settings::{PlaneSet, Reads, Settings};
use crate::gpu::pipeline::structs::Params;
use crate::input::options::{Cull, FrontFace, Options, Order, Space, Topology};
use crate::volume::builder::Volume;
use crate::volume::planes::Planes;

/// A flat batch goes through the stages in chunks of this many slots, which bounds the scratch memory.
/// A prepared mesh is one chunk. Either gets smaller chunks if its scratch memory would not fit a binding.
const CHUNK_SLOTS: u32 = 1 << 20;

/// The slots that one pass takes, as they stand in [`Params`].
#[repr(C)]
#[derive(Clone, Copy, bytemuck::NoUninit)]
pub(crate) struct Chunk {
    pub(crate) first_slot: u32,
    pub(crate) slot_count: u32,
}

/// The kind of input that a recording clips.
pub(crate) enum Subject<'a> {
    Flat,
    Prepared(&'a PreparedMesh),
    Scene(&'a SceneInput),
}

impl<'a> Subject<'a> {
    pub(crate) fn textures(&self) -> Option<&'a ClusterTextures> {
        match *self {
            Self::Flat => None,
            Self::Prepared(mesh) => Some(&mesh.textures),
            Self::Scene(scene) => Some(&scene.textures),
        }
    }

    pub(crate) fn scene(&self) -> Option<&'a SceneInput> {
        if let Self::Scene(scene) = *self { Some(scene) } else { None }
    }

    fn reads(&self, input: &Input, volume_count: usize) -> Reads {
        match (self, &input.indices) {
            (Self::Scene(_), _) => Reads::Scene,
            (Self::Prepared(_), _) if volume_count > 1 => Reads::PreparedForMany,
            (Self::Prepared(_), _) => Reads::Prepared,
            (Self::Flat, Some(_)) => Reads::Indices,
            (Self::Flat, None) => Reads::Vertices,
        }
    }
}

pub(crate) struct Plan<'a> {
    pub(crate) clipper: &'a Clipper,
    pub(crate) input: Input,
    pub(crate) subject: Subject<'a>,
    pub(crate) timestamps: Option<wgpu::ComputePassTimestampWrites<'a>>,
    pub(crate) mode: Mode,
    pub(crate) settings: Settings,
    /// The parameters. Their `slot_count` is that of the whole batch, until a chunk sets its own.
    pub(crate) params: Params,
    pub(crate) volumes: Vec<VolumeRows>,
    pub(crate) plane_count: u32,
    pub(crate) scratch_sizes: ScratchSizes,
    chunk_slots: u32,
}

impl<'a> Plan<'a> {
    pub(crate) fn for_batch(
        clipper: &'a Clipper,
        batch: &Batch<'a>,
        volumes: &[Volume],
        output: &mut AppendBuffer,
        mode: Mode,
    ) -> Result<Self> {
        output.check_fits(clipper, volumes.len())?;
        batch.check_fits(clipper, output)?;
        output.scratch.replace_if_refused(&clipper.shared.device)?;
        let (input, subject) = if let Source::Prepared(mesh) = batch.source {
            let vertices = Span::of_own(&mesh.vertices, clipper.working.stride_bytes(), mesh.vertex_count);
            (Input::of_own(clipper, vertices), Subject::Prepared(mesh))
        } else if volumes.len() > 1 {
            return Err(Error::Options("several volumes need a prepared mesh; use `Clipper::prepare`".into()));
        } else {
            let input = Input::of_buffers(clipper, batch.buffers(clipper)?, &mut output.scratch)?;
            (input, Subject::Flat)
        };
        Ok(Self { timestamps: batch.timestamps.clone(), mode, ..Self::new(clipper, input, subject, volumes, output)? })
    }

    pub(crate) fn for_scene(
        clipper: &'a Clipper,
        scene: &'a SceneInput,
        volume: &Volume,
        output: &mut AppendBuffer,
    ) -> Result<Self> {
        output.scratch.replace_if_refused(&clipper.shared.device)?;
        let input = Input::of_own(clipper, scene.vertices.clone());
        Self::new(clipper, input, Subject::Scene(scene), volume.as_ref(), output)
    }

    fn new(
        clipper: &'a Clipper,
        input: Input,
        subject: Subject<'a>,
        volumes: &[Volume],
        output: &AppendBuffer,
    ) -> Result<Self> {
        let planes: Vec<Planes> = planes_of(volumes, clipper.options.space)?;
        let plane_count: usize = planes.iter().map(|planes| planes.list.len()).max().unwrap_or(0);
        let reads: Reads = subject.reads(&input, volumes.len());
        let is_clip_space: bool = reads != Reads::Scene && planes.iter().all(Planes::is_frustum);
        let plane_set = if is_clip_space { PlaneSet::ClipSpace } else { PlaneSet::for_count(plane_count) };
        let mut settings = clipper.settings(plane_set, reads);
        if planes.iter().any(Planes::has_cutaway) {
            clipper.options.validate_for_cutaway()?;
            settings = settings.with_cutaway();
        }
        let mut plan = Self {
            clipper,
            input,
            subject,
            timestamps: None,
            mode: Mode::Replace,
            settings: clipper.shared.pipelines.prefer_ready(settings),
            params: Params::default(),
            volumes: planes.iter().map(volume_rows).collect(),
            plane_count: plane_count as u32,
            scratch_sizes: ScratchSizes::default(),
            chunk_slots: 0,
        };
        plan.fill_params(output);
        plan.lay_out_scratch(output)?;
        Ok(plan)
    }

    /// Counts the slots, the input primitives and the invalid primitives, as far as the host can.
    fn counts(&self) -> [u32; 3] {
        let listed: u32 = self.input.index_count() / self.settings.shape.corner_count();
        match self.subject {
            Subject::Scene(SceneInput { totals, .. }) => {
                [totals.valid, totals.valid + totals.invalid, totals.invalid].map(|count| count as u32)
            }
            Subject::Prepared(mesh) => [mesh.valid_count, mesh.valid_count + mesh.invalid_count, mesh.invalid_count],
            // Only the GPU knows how many primitives the indices of strips, fans and polygons make.
            Subject::Flat if self.settings.runs => [self.input.index_count(), 0, 0],
            Subject::Flat => [listed, listed, 0],
        }
    }

    fn fill_params(&mut self, output: &AppendBuffer) {
        let Clipper { options, fields, .. } = self.clipper;
        let Input { vertices, indices, .. } = &self.input;
        let [slot_count, input_count, invalid_count] = self.counts();
        self.params = Params {
            is_fan: (options.topology == Topology::TriangleFan).into(),
            space: options.space as u32,
            front_sign: if options.front_face == FrontFace::Ccw { 1.0 } else { -1.0 },
            culls_front: (options.cull == Cull::Front).into(),
            vertex_count: self.subject.scene().map_or(vertices.count, |scene| scene.vertex_count),
            first_vertex_word: (vertices.lead() / 4) as u32,
            stride: (vertices.element_bytes / 4) as u32,
            position_offset: self.input.position_offset_bytes / 4,
            field_count: fields.len() as u32,
            index_count: self.input.index_count(),
            first_index: indices.as_ref().map_or(0, |indices| (indices.lead() / indices.element_bytes) as u32),
            short_indices: indices.as_ref().is_some_and(|indices| indices.element_bytes == 2).into(),
            slot_count,
            input_count,
            invalid_count,
            volume_count: self.volumes.len() as u32,
            first_cluster_box: slot_count.div_ceil(NODE_SLOTS),
            primitive_capacity: output.capacities.primitives,
            vertex_capacity: output.capacities.vertices,
            cut_capacity: output.capacities.cuts,
            record_words: self.settings.record_words(),
            piece_words: self.settings.piece_words(),
            index_limit: NO_LIMIT,
            instance_count: self.subject.scene().map_or(0, |scene| scene.instance_count),
            ..Params::default()
        };
    }

    fn load(&self, output: &AppendBuffer) -> Load {
        if let Subject::Scene(scene) = self.subject {
            return Load::of_scene(scene, output.capacities, self.settings.section_only);
        }
        let mut load = Load::of_chunk(self.chunk_slots, output.capacities);
        if self.settings.runs {
            load.run_indices = self.params.slot_count;
        }
        if self.settings.shares_outcodes() {
            load.outcode_count = self.params.vertex_count;
        }
        load
    }

    fn lay_out_scratch(&mut self, output: &AppendBuffer) -> Result<()> {
        self.chunk_slots = match &self.subject {
            Subject::Flat => self.params.slot_count.min(CHUNK_SLOTS),
            Subject::Prepared(_) | Subject::Scene(_) => self.params.slot_count,
        };
        let can_split: bool = matches!(self.subject, Subject::Flat | Subject::Prepared(_));
        let limit: u64 = binding_limit(&self.clipper.shared.device);
        loop {
            match scratch_layout::lay_out(&self.load(output), limit, &mut self.params) {
                // With powers of two, each chunk is part of a larger one, so a capacity that was enough for that still
                // is.
                Err(_) if can_split && self.chunk_slots > NODE_SLOTS => {
                    self.chunk_slots = self.chunk_slots.next_power_of_two() / 2;
                }
                result => return result.map(|scratch_sizes| self.scratch_sizes = scratch_sizes),
            }
        }
    }

    /// Divides the batch into chunks. An empty batch has one.
    pub(crate) fn chunks(&self) -> Vec<Chunk> {
        let total = self.params.slot_count;
        let step = self.chunk_slots.max(1);
        let chunk = |first_slot: u32| Chunk { first_slot, slot_count: step.min(total - first_slot) };
        (0..total.max(1)).step_by(step as usize).map(chunk).collect()
    }

    /// How many of the batch's vertices are copied to the output.
    pub(crate) fn copied_count(&self) -> u32 {
        if self.settings.copies_vertices() && self.params.slot_count > 0 { self.input.vertices.count } else { 0 }
    }

    /// The clipper's options, with the order that the output really has.
    pub(crate) fn options(&self) -> Options {
        match self.subject {
            Subject::Prepared(PreparedMesh { grouping: Grouping::ByLocation, .. })
            | Subject::Scene(SceneInput { grouping: Grouping::ByLocation, .. }) => {
                self.clipper.options.with_order(Order::Any)
            }
            _ => self.clipper.options,
        }
    }
}

/// Extracts the planes of each volume. Among several volumes, an error names the bad one by its number.
fn planes_of(volumes: &[Volume], space: Space) -> Result<Vec<Planes>> {
    let planes_of_one = |(number, volume): (usize, &Volume)| match Planes::new(volume, space) {
        Err(Error::Volume(fault)) if volumes.len() > 1 => Err(Error::Volume(format!("volume {number}: {fault}"))),
        result => result,
    };
    volumes.iter().enumerate().map(planes_of_one).collect()
}
