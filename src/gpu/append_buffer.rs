//! Output on the GPU.

use super::Clipper;
use super::batch::Input;
use super::generations::{DRAWS_AT, Generation};
use super::output_buffers::{OutputBuffers, Rooms};
use super::owned::{Owned, keep};
use super::params::{OUTLINE_VERTEX_BYTES, Range};
use super::scratch::Scratch;
use super::staging::Staging;
use super::vertex_store::VertexStore;
use crate::error::within;
use crate::{Capacity, Error, Options, Result, VertexLayout};
use std::mem::offset_of;

/// The clipped geometry: an indexed list of points, lines or triangles, and the arguments that draw it.
///
#[doc = include_str!("../../docs/output-layout.md")]
#[derive(Debug)]
pub struct AppendBuffer {
    pub(super) device: wgpu::Device,
    pub(super) input_layout: VertexLayout,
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

        let stride_bytes = clipper.layout.output(options.space).stride_bytes();
        let rooms = Rooms::new(device, capacity, range_count, options, stride_bytes);
        Ok(Self {
            device: device.clone(),
            input_layout: clipper.layout.clone(),
            options,
            rooms,
            buffers: OutputBuffers::new(device, rooms, options)?,
            vertices: VertexStore::new(device, rooms, stride_bytes)?,
            scratch: Scratch::new(device)?,
            staging: clipper.shared.staging.clone(),
            recorded_options: vec![options],
            worst_case: Capacity::from_growth(options, 0, 1),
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
        for Generation { vertices, arguments, .. } in self.vertices.generations.possible() {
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
                range * Self::RANGE_STRIDE_BYTES + offset_of!(Range, draw_outline) as u64,
            );
        }
        pass.on_submitted_work_done(keep(|| self.owners()));
    }

    /// The layout of the vertices: the input's, unless the output [`Space`](crate::Space) adds a position.
    pub fn layout(&self) -> VertexLayout {
        self.input_layout.output(self.options.space)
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
        let generations = self.vertices.generations.all().iter();
        self.buffers.all().into_iter().chain(generations.flat_map(|each| [&each.vertices, &each.arguments]))
    }

    /// What an encoder that uses this must [`keep`].
    pub(super) fn owners(&self) -> (Vec<Owned<wgpu::Buffer>>, Scratch) {
        (self.all_buffers().cloned().collect(), self.scratch.clone())
    }

    /// Fails if the device has refused a buffer that cannot be replaced.
    pub(super) fn check_made(&self) -> Result<()> {
        self.buffers.all().into_iter().try_for_each(Owned::check)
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
        if volume_count != self.rooms.range_count as usize {
            let ranges = self.rooms.range_count;
            return Err(Error::Input(format!(
                "{volume_count} volumes were given for {ranges} ranges; see `Clipper::append_buffer_with_ranges`"
            )));
        }
        let is_own = |buffer: &wgpu::Buffer| self.all_buffers().any(|own| **own == *buffer);
        if is_own(input.vertices.buffer) || input.indices.is_some_and(|indices| is_own(indices.buffer)) {
            return Err(Error::Input("the batch reads the append buffer that it writes; use a second one".into()));
        }
        self.check_made()
    }

    /// Notes what a read-back has to know about a recording, and returns the number of its options.
    pub(super) fn note_recording(&mut self, options: Options, plane_count: u32) -> u32 {
        self.worst_case = self.worst_case.max(Capacity::from_growth(options, plane_count, 1));
        if !self.recorded_options.contains(&options) {
            self.recorded_options.push(options);
        }
        self.recorded_options.iter().take_while(|&&known| known != options).count() as u32
    }
}
