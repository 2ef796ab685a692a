//! Output on the GPU.

use super::batch::Input;
use super::device::{binding_limit, buffer};
use super::params::{CHORD_BYTES, CHORDS_HEADER_BYTES, OUTLINE_VERTEX_BYTES, Range};
use super::plan::Plan;
use super::scratch::Scratch;
use super::upload::Pool;
use super::{Clipper, Grouping};
use crate::error::within;
use crate::{Capacity, Error, Options, Order, Result, VertexLayout};
use std::mem::offset_of;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use wgpu::BufferUsages;

const OUTPUT: BufferUsages = BufferUsages::STORAGE.union(BufferUsages::COPY_SRC);
const VERTEX_USAGE: BufferUsages = OUTPUT.union(BufferUsages::VERTEX).union(BufferUsages::COPY_DST);

/// The clipped geometry: an indexed list of points, lines or triangles, and the arguments that draw it.
///
#[doc = include_str!("../../docs/output-layout.md")]
#[derive(Debug)]
pub struct AppendBuffer {
    pub(super) device: wgpu::Device,
    pub(super) input_layout: VertexLayout,
    /// Those of the last recording, with the order that it really has.
    pub(crate) options: Options,
    pub(super) rooms: Rooms,
    pub(super) range_count: u32,
    pub(super) vertices: wgpu::Buffer,
    pub(super) indices: wgpu::Buffer,
    pub(super) tags: wgpu::Buffer,
    pub(super) cuts: wgpu::Buffer,
    pub(super) chords: wgpu::Buffer,
    pub(super) ranges: wgpu::Buffer,
    pub(super) scratch: Scratch,
    pub(super) downloads: Pool,
    /// The most planes of any volume since the last `record`.
    pub(super) plane_count: u32,
    stride_bytes: u64,
    copied_count: u32,
    residents: Vec<Resident>,
}

/// The capacity of each range, with the defaults filled in.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rooms {
    pub(super) primitives: u32,
    pub(super) vertices: u32,
    pub(super) cuts: u32,
    pub(super) clusters: u32,
}

/// The vertices of a prepared mesh, which need no second copy while nothing overwrites them.
#[derive(Debug)]
struct Resident {
    source: wgpu::Buffer,
    place: std::ops::Range<u32>,
    /// Set once the copy has run. An encoder can be dropped instead of submitted.
    arrived: Arc<AtomicBool>,
}

impl AppendBuffer {
    /// The distance between the records of two ranges in [`Self::indirect_buffer`].
    pub const RANGE_STRIDE_BYTES: u64 = size_of::<Range>() as u64;

    /// The vertices that [`Self::draw_outline`] draws: position, plane id and source id, at locations 0 to 2.
    pub const OUTLINE_LAYOUT: wgpu::VertexBufferLayout<'static> = wgpu::VertexBufferLayout {
        array_stride: OUTLINE_VERTEX_BYTES,
        step_mode: wgpu::VertexStepMode::Vertex,
        attributes: &wgpu::vertex_attr_array![0 => Float32x4, 1 => Uint32, 2 => Uint32],
    };

    pub(super) fn new(clipper: &Clipper, capacity: Capacity, range_count: u32) -> Result<Self> {
        let (device, options) = (&clipper.shared.device, clipper.options);
        if range_count == 0 || (range_count > 1 && options.live_caps) {
            let message =
                format!("{range_count} ranges were asked for; use at least one, and exactly one with live caps");
            return Err(Error::Options(message));
        }
        let most_ranges = device.limits().max_texture_dimension_2d;
        within("volumes", range_count.into(), most_ranges.into(), "use several append buffers")?;

        // Word offsets in the shaders are 32 bits.
        let limit = binding_limit(device).min(1 << 33);
        let stride_bytes = u64::from(clipper.layout.output(options.space).stride_bytes());
        let corners = options.topology.corner_count() as u64;
        let default = |wanted: u64, each: u64, reserved: u64| -> u32 {
            wanted.min(limit.saturating_sub(reserved) / each / u64::from(range_count)) as u32
        };
        let primitives = u64::from(capacity.primitives);
        let rooms = Rooms {
            primitives: capacity.primitives,
            vertices: capacity.vertices.unwrap_or(default(corners * primitives, stride_bytes, 0)),
            cuts: capacity.cuts.unwrap_or(default(primitives, CHORD_BYTES, CHORDS_HEADER_BYTES)),
            clusters: capacity.clusters,
        };
        let create = |label: &str, header: u64, room: u32, each: u64, usage: BufferUsages| -> Result<wgpu::Buffer> {
            let size = header + u64::from(room) * u64::from(range_count) * each;
            within(
                "bytes of output in one binding",
                size,
                limit,
                "use a smaller capacity, and several append buffers",
            )?;
            buffer(device, label, size, usage)
        };
        let when = |wanted: bool, each: u64| if wanted { each } else { 0 };
        let (tagged, drawn) = (options.source_ids || options.edge_flags, OUTPUT | BufferUsages::VERTEX);
        let indirect = OUTPUT | BufferUsages::INDIRECT | BufferUsages::COPY_DST;
        Ok(Self {
            device: device.clone(),
            input_layout: clipper.layout.clone(),
            options,
            rooms,
            range_count,
            indices: create("wgpu_clip::indices", 0, rooms.primitives, 4 * corners, OUTPUT | BufferUsages::INDEX)?,
            vertices: create("wgpu_clip::vertices", 0, rooms.vertices, stride_bytes, VERTEX_USAGE)?,
            tags: create("wgpu_clip::tags", 0, rooms.primitives, when(tagged, 8), drawn)?,
            cuts: create("wgpu_clip::outline", 0, rooms.cuts, when(options.outlines, 2 * OUTLINE_VERTEX_BYTES), drawn)?,
            chords: create(
                "wgpu_clip::chords",
                CHORDS_HEADER_BYTES,
                rooms.cuts,
                when(options.live_caps, CHORD_BYTES),
                OUTPUT,
            )?,
            ranges: create("wgpu_clip::ranges", 0, 1, Self::RANGE_STRIDE_BYTES, indirect)?,
            scratch: Scratch::new(device)?,
            downloads: Pool::default(),
            plane_count: 0,
            stride_bytes,
            copied_count: 0,
            residents: Vec::new(),
        })
    }

    /// Draws the geometry with the pipeline that is set: one indirect draw for each range.
    /// This sets the index buffer, and the vertex buffer in slot 0.
    pub fn draw(&self, pass: &mut wgpu::RenderPass) {
        self.draw_ranges(pass, 0..self.range_count);
    }

    /// As [`Self::draw`], for some of the volumes. Ranges that do not exist are empty.
    pub fn draw_ranges(&self, pass: &mut wgpu::RenderPass, ranges: std::ops::Range<u32>) {
        pass.set_vertex_buffer(0, self.vertices.slice(..));
        pass.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint32);
        for range in ranges.start..ranges.end.min(self.range_count) {
            pass.draw_indexed_indirect(&self.ranges, u64::from(range) * Self::RANGE_STRIDE_BYTES);
        }
    }

    /// Draws the cut segments with a line-list pipeline for [`Self::OUTLINE_LAYOUT`]: one indirect draw
    /// for each range. This sets the vertex buffer in slot 0.
    pub fn draw_outline(&self, pass: &mut wgpu::RenderPass) {
        pass.set_vertex_buffer(0, self.cuts.slice(..));
        for range in 0..u64::from(self.range_count) {
            pass.draw_indirect(&self.ranges, range * Self::RANGE_STRIDE_BYTES + offset_of!(Range, draw_outline) as u64);
        }
    }

    /// The layout of the vertices: the input's, unless the output [`Space`](crate::Space) adds a position.
    pub fn layout(&self) -> VertexLayout {
        self.input_layout.output(self.options.space)
    }

    /// The vertices. A recording that needs more room for its batch replaces this buffer, so bind it after recording.
    pub fn vertex_buffer(&self) -> &wgpu::Buffer {
        &self.vertices
    }

    /// The `u32` indices.
    pub fn index_buffer(&self) -> &wgpu::Buffer {
        &self.indices
    }

    /// The source id and edge flags of each primitive, if the options ask for either.
    pub fn tag_buffer(&self) -> &wgpu::Buffer {
        &self.tags
    }

    /// The ends of the cut segments, if the options ask for outlines.
    pub fn outline_buffer(&self) -> &wgpu::Buffer {
        &self.cuts
    }

    /// The draw arguments of each range.
    pub fn indirect_buffer(&self) -> &wgpu::Buffer {
        &self.ranges
    }

    /// The GPU memory that holds output.
    pub fn output_bytes(&self) -> u64 {
        self.buffers().map(wgpu::Buffer::size).iter().sum()
    }

    /// The GPU memory that recordings have needed beside the output.
    pub fn scratch_bytes(&self) -> u64 {
        self.scratch.size_bytes()
    }

    fn buffers(&self) -> [&wgpu::Buffer; 6] {
        [&self.vertices, &self.indices, &self.tags, &self.cuts, &self.chords, &self.ranges]
    }

    pub(super) fn vertex_bytes(&self, vertex_count: u32) -> u64 {
        u64::from(vertex_count) * self.stride_bytes
    }

    /// Where the next batch's vertices are copied to.
    pub(super) fn first_copy(&self, replaces: bool) -> u32 {
        self.rooms.vertices * self.range_count + if replaces { 0 } else { self.copied_count }
    }

    pub(super) fn check_fits(&self, clipper: &Clipper, input: &Input, volume_count: usize) -> Result<()> {
        let shape =
            |o: Options| (o.topology.corner_count(), o.space, o.source_ids, o.edge_flags, o.outlines, o.live_caps);
        if self.device != clipper.shared.device
            || self.input_layout != clipper.layout
            || shape(self.options) != shape(clipper.options)
        {
            let message =
                "the append buffer was made for another device, layout or kind of output; make one with this clipper";
            return Err(Error::Options(message.into()));
        }
        if volume_count != self.range_count as usize {
            let ranges = self.range_count;
            return Err(Error::Input(format!(
                "{volume_count} volumes were given for {ranges} ranges; see `Clipper::append_buffer_with_ranges`"
            )));
        }
        if [Some(input.vertices), input.indices].iter().flatten().any(|span| self.buffers().contains(&span.buffer)) {
            return Err(Error::Input("the batch reads the append buffer that it writes; use a second one".into()));
        }
        Ok(())
    }

    /// The vertex buffer, or a larger one for [`Self::begin`] to put in its place.
    pub(super) fn vertices_with_room_for(&self, device: &wgpu::Device, plan: &Plan) -> Result<wgpu::Buffer> {
        let copied = if plan.copies_vertices() { plan.input.vertices.size_bytes() } else { 0 };
        let needed = self.vertex_bytes(plan.params.first_copy) + copied;
        if needed <= self.vertices.size() {
            return Ok(self.vertices.clone());
        }
        let limit = device.limits().max_buffer_size.min(self.vertex_bytes(u32::MAX - 1)) & !3;
        let remedy = "give `Capacity::with_vertices` less, or spread the batches over several append buffers";
        within("bytes of new and copied vertices", needed, limit, remedy)?;
        // Batch after batch would otherwise copy all earlier ones again.
        let spare = if plan.replaces { 0 } else { self.vertex_bytes(self.copied_count) };
        buffer(device, "wgpu_clip::vertices", (needed + spare).min(limit), VERTEX_USAGE)
    }

    /// Records what comes before the passes: the reset, and the copy of the batch's vertices.
    pub(super) fn begin(&mut self, encoder: &mut wgpu::CommandEncoder, plan: &Plan, vertices: wgpu::Buffer) {
        if plan.replaces {
            encoder.clear_buffer(&self.ranges, 0, None);
            (self.copied_count, self.plane_count) = (0, 0);
        }
        self.plane_count = self.plane_count.max(plan.plane_count);
        self.options = plan.clipper.options;
        if plan.prepared.is_some_and(|mesh| mesh.grouping != Grouping::InOrder) {
            self.options.order = Order::Any;
        }
        let first = plan.params.first_copy;
        if vertices != self.vertices {
            if !plan.replaces {
                encoder.copy_buffer_to_buffer(&self.vertices, 0, &vertices, 0, self.vertex_bytes(first));
            }
            self.vertices = vertices;
            self.residents.clear();
        }
        let source = plan.input.vertices;
        if !plan.copies_vertices() || source.count == 0 {
            return;
        }
        self.copied_count += source.count;
        let place = first..first + source.count;
        if self
            .residents
            .iter()
            .any(|r| r.source == *source.buffer && r.place == place && r.arrived.load(Ordering::Acquire))
        {
            return;
        }
        encoder.copy_buffer_to_buffer(
            source.buffer,
            source.start,
            &self.vertices,
            self.vertex_bytes(first),
            source.size_bytes(),
        );
        let same = |r: &Resident| r.source == *source.buffer && r.place == place;
        self.residents.retain(|r| same(r) || r.place.end <= place.start || place.end <= r.place.start);
        if plan.prepared.is_some() {
            if !self.residents.iter().any(same) {
                self.residents.push(Resident {
                    source: source.buffer.clone(),
                    place: place.clone(),
                    arrived: Arc::default(),
                });
            }
            for arrived in self.residents.iter().filter(|r| same(r)).map(|r| r.arrived.clone()) {
                encoder.on_submitted_work_done(move || arrived.store(true, Ordering::Release));
            }
        }
    }
}
