//! Output on the GPU.

use super::Clipper;
use super::output_buffers::{OutputBuffers, Ranges, Rooms};
use super::owned::{Owned, keep};
use super::params::{OUTLINE_VERTEX_BYTES, RangeRecord};
use super::plan::Plan;
use super::scratch::Scratch;
use super::staging::Staging;
use super::vertex_store::{DRAWS_AT, VertexBuffer, VertexStore};
use crate::{Capacity, Error, Format, Interpolation, Options, Result, VertexLayout};
use std::mem::offset_of;

/// The clipped geometry: an indexed list of points, lines or triangles, and the arguments that draw it.
///
#[doc = include_str!("../../docs/output-layout.md")]
#[derive(Debug)]
pub struct AppendBuffer {
    pub(super) device: wgpu::Device,
    /// That of the clipper's vertices as they are cut, and that of the output.
    working: VertexLayout,
    pub(super) layout: VertexLayout,
    attributes: Vec<wgpu::VertexAttribute>,
    /// Those that it was made with. A recording's may differ, but not in the shape of the output.
    pub(crate) options: Options,
    pub(super) rooms: Rooms,
    pub(super) vertices: VertexStore,
    pub(super) buffers: OutputBuffers,
    pub(super) scratch: Scratch,
    pub(super) staging: Staging,
    /// The options of its recordings, each once. The GPU's copy of the parameters says which ran last.
    pub(super) recorded_options: Vec<Options>,
    /// The most that one primitive of any recording could need.
    pub(super) worst_case: Capacity,
    /// The most that any recording has had. A batch is one part.
    pub(super) most_planes: u32,
    pub(super) most_parts: u32,
}

impl AppendBuffer {
    /// The distance between the records of two ranges in [`Self::indirect_buffer`].
    pub const RANGE_STRIDE_BYTES: u64 = size_of::<RangeRecord>() as u64;

    /// The vertices that [`Self::draw_outline`] draws: position, plane id and source id, at locations 0 to 2.
    pub const OUTLINE_LAYOUT: wgpu::VertexBufferLayout<'static> = wgpu::VertexBufferLayout {
        array_stride: OUTLINE_VERTEX_BYTES,
        step_mode: wgpu::VertexStepMode::Vertex,
        attributes: &wgpu::vertex_attr_array![0 => Float32x4, 1 => Uint32, 2 => Uint32],
    };

    pub(super) fn new(clipper: &Clipper, capacity: Capacity, ranges: Ranges) -> Result<Self> {
        let device = &clipper.shared.device;
        let options = clipper.options;
        let mut layout: VertexLayout = clipper.layout.output(options);
        if ranges == Ranges::Scene {
            layout = layout.extended(Format::Uint32, Interpolation::Flat);
        }
        let stride_bytes: u32 = layout.stride_bytes();
        let rooms = Rooms::new(device, capacity, ranges, options, stride_bytes)?;
        Ok(Self {
            device: device.clone(),
            working: clipper.working.clone(),
            attributes: layout.wgpu_attributes(),
            layout,
            options,
            rooms,
            buffers: OutputBuffers::new(device, rooms, options)?,
            vertices: VertexStore::new(device, rooms, stride_bytes)?,
            scratch: Scratch::new(device)?,
            staging: clipper.shared.staging.clone(),
            recorded_options: vec![options],
            worst_case: Capacity::from_growth(options, 0, false, 1),
            most_planes: 1,
            most_parts: 1,
        })
    }

    /// Draws the geometry with the pipeline that is set: one indirect draw for each range.
    /// This sets the index buffer, and the vertex buffer in slot 0.
    pub fn draw(&self, pass: &mut wgpu::RenderPass) {
        self.draw_ranges(pass, 0..self.rooms.range_count);
    }

    /// As [`Self::draw`], for some of the volumes. Ranges that do not exist are empty.
    pub fn draw_ranges(&self, pass: &mut wgpu::RenderPass, ranges: std::ops::Range<u32>) {
        pass.set_index_buffer(self.buffers.indices.slice(..), wgpu::IndexFormat::Uint32);
        // For a frame or two after the vertex buffer grows there are several, and all but one draw nothing.
        for VertexBuffer { vertices, arguments } in self.vertices.generations.possible() {
            pass.set_vertex_buffer(0, vertices.slice(..));
            for range in ranges.start..ranges.end.min(self.rooms.range_count) {
                pass.draw_indexed_indirect(arguments, DRAWS_AT + u64::from(range) * Self::RANGE_STRIDE_BYTES);
            }
        }
        pass.on_submitted_work_done(keep(|| self.owners()));
    }

    /// Draws the cut segments with a line-list pipeline for [`Self::OUTLINE_LAYOUT`]: one indirect draw
    /// for each range. This sets the vertex buffer in slot 0.
    pub fn draw_outline(&self, pass: &mut wgpu::RenderPass) {
        pass.set_vertex_buffer(0, self.buffers.cuts.slice(..));
        for range in 0..u64::from(self.rooms.range_count) {
            pass.draw_indirect(
                &self.buffers.ranges,
                range * Self::RANGE_STRIDE_BYTES + offset_of!(RangeRecord, draw_outline) as u64,
            );
        }
        pass.on_submitted_work_done(keep(|| self.owners()));
    }

    /// The layout of the vertices: the input's, in one buffer, with whatever the options add.
    pub fn layout(&self) -> VertexLayout {
        self.layout.clone()
    }

    /// The same, for the pipeline that [`Self::draw`] is used with. Each attribute keeps its shader location.
    /// Those that the options add take the next ones: the two of an origin, and then a projected position.
    pub fn buffer_layout(&self) -> wgpu::VertexBufferLayout<'_> {
        let array_stride: u64 = self.layout.stride_bytes().into();
        wgpu::VertexBufferLayout { array_stride, step_mode: wgpu::VertexStepMode::Vertex, attributes: &self.attributes }
    }

    #[cfg(feature = "harness")]
    pub(crate) fn outline_vertex_bytes(&self) -> u64 {
        super::output_buffers::outline_vertex_bytes(self.rooms.is_for_scene)
    }

    /// The vertices. A recording that needs more room for its batch replaces this buffer, so bind it after recording.
    ///
    /// If that recording never runs, this is the earlier buffer again: as soon as its encoder is dropped, or once
    /// the device has been polled after its submission was rejected.
    pub fn vertex_buffer(&self) -> &wgpu::Buffer {
        self.vertices.generations.newest().vertices.lend()
    }

    /// The `u32` indices.
    pub fn index_buffer(&self) -> &wgpu::Buffer {
        self.buffers.indices.lend()
    }

    /// The source id and edge flags of each primitive, if the options ask for either.
    pub fn tag_buffer(&self) -> &wgpu::Buffer {
        self.buffers.tags.lend()
    }

    /// The ends of the cut segments, if the options ask for outlines.
    pub fn outline_buffer(&self) -> &wgpu::Buffer {
        self.buffers.cuts.lend()
    }

    /// The draw arguments of each range.
    pub fn indirect_buffer(&self) -> &wgpu::Buffer {
        self.buffers.ranges.lend()
    }

    /// The GPU memory that holds output.
    pub fn output_bytes(&self) -> u64 {
        self.all_buffers().map(|buffer| buffer.size()).sum()
    }

    /// The GPU memory that recordings have needed beside the output.
    pub fn scratch_bytes(&self) -> u64 {
        self.scratch.size_bytes()
    }

    fn all_buffers(&self) -> impl Iterator<Item = &Owned<wgpu::Buffer>> {
        let generations = self.vertices.generations.all();
        self.buffers.all().into_iter().chain(generations.flat_map(|each| [&each.vertices, &each.arguments]))
    }

    /// What an encoder that uses this must [`keep`].
    pub(super) fn owners(&self) -> (Vec<Owned<wgpu::Buffer>>, Scratch) {
        (self.all_buffers().cloned().collect(), self.scratch.clone())
    }

    pub(super) fn check_for_caps(&self, device: &wgpu::Device) -> Result<()> {
        if self.options.live_caps && self.device == *device {
            return Ok(());
        }
        Err(Error::Options("caps need an append buffer on this device, made with `Options::with_live_caps`".into()))
    }

    /// Fails if the device has refused a buffer that cannot be replaced.
    pub(super) fn check_made(&self) -> Result<()> {
        self.buffers.all().into_iter().try_for_each(Owned::check)
    }

    pub(super) fn owns(&self, buffer: &wgpu::Buffer) -> bool {
        self.all_buffers().any(|own| **own == *buffer)
    }

    pub(super) fn check_fits(&self, clipper: &Clipper, volume_count: usize) -> Result<()> {
        let shape = |o: Options| {
            (
                o.topology.corner_count(),
                o.space,
                [o.source_ids, o.edge_flags, o.outlines, o.live_caps, o.origins, o.section_only],
            )
        };
        if self.device != clipper.shared.device
            || self.working != clipper.working
            || shape(self.options) != shape(clipper.options)
        {
            let message =
                "the append buffer was made for another device, layout or kind of output; make one with this clipper";
            return Err(Error::Options(message.into()));
        }
        if volume_count != self.rooms.range_count as usize {
            let ranges = self.rooms.range_count;
            return Err(Error::Input(format!(
                "{volume_count} volumes were given for {ranges} ranges; see `Clipper::append_buffer_with_ranges`"
            )));
        }
        self.check_made()
    }

    /// Notes what a read-back has to know about a recording, and returns the number of its options.
    pub(super) fn note_recording(&mut self, plan: &Plan) -> u32 {
        let options: Options = plan.options();
        self.most_planes = self.most_planes.max(plan.plane_count);
        self.most_parts = self.most_parts.max(plan.params.instance_count);
        self.worst_case =
            self.worst_case.max(Capacity::from_growth(options, plan.plane_count, plan.settings.cutaway, 1));
        if !self.recorded_options.contains(&options) {
            self.recorded_options.push(options);
        }
        self.recorded_options.iter().position(|&known| known == options).unwrap_or(0) as u32
    }
}
