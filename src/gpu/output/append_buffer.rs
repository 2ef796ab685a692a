//! The append buffer: the clipped geometry on the GPU, and the draws that consume it.

use super::buffers::{Capacities, OutputBuffers, Ranges};
use super::cap_planes::CapPlanes;
use super::scratch::Scratch;
use super::vertices::{DRAWS_AT, VertexBuffer, VertexStore};
use crate::error::{Error, Result};
use crate::gpu::clipper::Clipper;
use crate::gpu::device::owned::{Owned, keep};
use crate::gpu::pipeline::params::{OUTLINE_VERTEX_BYTES, RangeRecord};
use crate::gpu::sync::staging::Staging;
use crate::input::options::Options;
use crate::output::capacity::Capacity;
use crate::vertex::attribute::Interpolation;
use crate::vertex::format::Format;
use crate::vertex::layout::VertexLayout;
use std::mem::offset_of;

/// The clipped geometry: an indexed list of points, lines or triangles, and the arguments that draw it.
///
/// ```
/// use wgpu_clip::*;
///
/// let gpu = harness::Gpu::new()?;
/// # let clipper = Clipper::new(gpu.device(), &VertexLayout::xyz(12, 0))?;
/// # let triangle: [[f32; 3]; 3] = [[0., 0., 0.], [2., 0., 0.], [0., 0.5, 0.]];
/// # let vertices = gpu.buffer(&triangle)?;
/// # let batch = Batch::new(&vertices, 3);
/// # let left_of_one = Volume::everything().with_plane([-1.0, 0.0, 0.0, 1.0]);
/// let mut kept = clipper.append_buffer(1)?;
/// gpu.run(|encoder| clipper.record(encoder, &batch, &left_of_one, &mut kept))?;
/// let stats = gpu.read(|encoder| kept.read_stats(encoder))?[0];
/// assert!(stats.overflowed);
///
/// kept.resize(stats.capacity())?;
/// gpu.run(|encoder| clipper.record(encoder, &batch, &left_of_one, &mut kept))?;
/// assert_eq!(gpu.read(|encoder| kept.read(encoder))?[0].primitives().len(), 2);
/// # Ok::<(), wgpu_clip::Error>(())
/// ```
///
#[doc = include_str!("../../../docs/output-layout.md")]
#[derive(Debug)]
pub struct AppendBuffer {
    pub(crate) device: wgpu::Device,
    /// The layout that the cutter works in, and the layout of the output.
    working: VertexLayout,
    pub(crate) layout: VertexLayout,
    attributes: Vec<wgpu::VertexAttribute>,
    /// The options that the buffer was made with. A recording's options may differ, but not in the shape of the output.
    pub(crate) options: Options,
    pub(crate) capacities: Capacities,
    pub(crate) vertices: VertexStore,
    pub(crate) buffers: OutputBuffers,
    pub(crate) scratch: Scratch,
    pub(crate) staging: Staging,
    /// The distinct options of the recordings so far. The GPU's copy of the parameters says which of them ran last.
    pub(crate) recorded_options: Vec<Options>,
    /// The most output that one primitive of any recording could need.
    pub(crate) worst_case: Capacity,
    /// The most planes and instances that any recording has had. A batch counts as one instance.
    pub(crate) max_planes: u32,
    pub(crate) max_instances: u32,
    pub(crate) cap_planes: CapPlanes,
}

impl Clipper {
    /// Creates an append buffer for the output, to be reused every frame. `capacity` can be a number of primitives.
    ///
    /// # Errors
    ///
    /// Fails if the device cannot hold that much.
    pub fn append_buffer(&self, capacity: impl Into<Capacity>) -> Result<AppendBuffer> {
        self.append_buffer_with_ranges(capacity, 1)
    }

    /// Creates an append buffer for the output of `volume_count` volumes. Each volume gets a range of this capacity.
    ///
    /// # Errors
    ///
    /// Fails if the device cannot hold that much.
    pub fn append_buffer_with_ranges(&self, capacity: impl Into<Capacity>, volume_count: u32) -> Result<AppendBuffer> {
        AppendBuffer::new(self, capacity.into(), Ranges::Volumes(volume_count))
    }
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

    pub(crate) fn new(clipper: &Clipper, capacity: Capacity, ranges: Ranges) -> Result<Self> {
        let device = &clipper.shared.device;
        let options = clipper.options;
        let mut layout: VertexLayout = clipper.layout.output(options);
        if ranges == Ranges::Scene {
            layout = layout.extended(Format::Uint32, Interpolation::Flat);
        }
        let stride_bytes: u32 = layout.stride_bytes();
        let capacities = Capacities::new(device, capacity, ranges, options, stride_bytes)?;
        Ok(Self {
            device: device.clone(),
            working: clipper.working.clone(),
            attributes: layout.wgpu_attributes(),
            layout,
            options,
            capacities,
            buffers: OutputBuffers::new(device, capacities, options)?,
            vertices: VertexStore::new(device, capacities, stride_bytes)?,
            scratch: Scratch::new(device)?,
            staging: clipper.shared.staging.clone(),
            recorded_options: vec![options],
            worst_case: Capacity::from_growth(options, 0, false, 1),
            max_planes: 1,
            max_instances: 1,
            cap_planes: CapPlanes::default(),
        })
    }

    /// Changes the capacity of each range, as after an overflow. The buffer is empty until the next recording, and the
    /// buffers that it lends are new ones.
    ///
    /// # Errors
    ///
    /// Fails, and changes nothing, if the device cannot hold that much.
    pub fn resize(&mut self, capacity: impl Into<Capacity>) -> Result<()> {
        let Capacities { range_count, is_for_scene, .. } = self.capacities;
        let ranges: Ranges = if is_for_scene { Ranges::Scene } else { Ranges::Volumes(range_count) };
        let stride_bytes: u32 = self.layout.stride_bytes();
        let capacities = Capacities::new(&self.device, capacity.into(), ranges, self.options, stride_bytes)?;
        let buffers = OutputBuffers::new(&self.device, capacities, self.options)?;
        let vertices = VertexStore::new(&self.device, capacities, stride_bytes)?;
        self.scratch = Scratch::new(&self.device)?;
        (self.capacities, self.buffers, self.vertices) = (capacities, buffers, vertices);
        self.cap_planes = CapPlanes::default();
        Ok(())
    }

    /// Draws the geometry with the pipeline that is set: one indirect draw for each range.
    /// This sets the index buffer, and the vertex buffer in slot 0.
    pub fn draw(&self, pass: &mut wgpu::RenderPass) {
        self.draw_ranges(pass, 0..self.capacities.range_count);
    }

    /// Draws the geometry of some of the volumes, as [`Self::draw`] does for all. Ranges that do not exist are empty.
    pub fn draw_ranges(&self, pass: &mut wgpu::RenderPass, ranges: std::ops::Range<u32>) {
        pass.set_index_buffer(self.buffers.indices.slice(..), wgpu::IndexFormat::Uint32);
        // For a frame or two after the vertex buffer grows, there are several generations of it. All but one draw
        // nothing.
        for VertexBuffer { vertices, arguments } in self.vertices.generations.possible() {
            pass.set_vertex_buffer(0, vertices.slice(..));
            for range in ranges.start..ranges.end.min(self.capacities.range_count) {
                pass.draw_indexed_indirect(arguments, DRAWS_AT + u64::from(range) * Self::RANGE_STRIDE_BYTES);
            }
        }
        pass.on_submitted_work_done(keep(|| self.owners()));
    }

    /// Draws the cut segments with a line-list pipeline for [`Self::OUTLINE_LAYOUT`]: one indirect draw
    /// for each range. This sets the vertex buffer in slot 0.
    pub fn draw_outline(&self, pass: &mut wgpu::RenderPass) {
        pass.set_vertex_buffer(0, self.buffers.cuts.slice(..));
        for record_at in (0..self.capacities.range_bytes()).step_by(Self::RANGE_STRIDE_BYTES as usize) {
            pass.draw_indirect(&self.buffers.ranges, record_at + offset_of!(RangeRecord, draw_outline) as u64);
        }
        pass.on_submitted_work_done(keep(|| self.owners()));
    }

    /// The layout of the vertices: the input's, in one buffer, with whatever the options add.
    pub fn layout(&self) -> VertexLayout {
        self.layout.clone()
    }

    /// The vertex buffer layout for the pipeline that [`Self::draw`] is used with. Each attribute keeps its shader
    /// location. The attributes that the options add take the next locations: the two of an origin, and then a
    /// projected position.
    pub fn buffer_layout(&self) -> wgpu::VertexBufferLayout<'_> {
        let array_stride: u64 = self.layout.stride_bytes().into();
        wgpu::VertexBufferLayout { array_stride, step_mode: wgpu::VertexStepMode::Vertex, attributes: &self.attributes }
    }

    #[cfg(feature = "harness")]
    pub(crate) fn outline_vertex_bytes(&self) -> u64 {
        super::buffers::outline_vertex_bytes(self.capacities.is_for_scene)
    }

    /// The vertex buffer. A recording whose batch needs a larger one replaces it, so bind it after recording.
    ///
    /// If that recording never runs, this method returns the earlier buffer again: as soon as the encoder is dropped,
    /// or once the device has been polled after the submission was rejected.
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

    /// The bytes of GPU memory that hold output.
    pub fn output_bytes(&self) -> u64 {
        self.all_buffers().map(|buffer| buffer.size()).sum()
    }

    /// The bytes of GPU memory that recordings have needed beside the output.
    pub fn scratch_bytes(&self) -> u64 {
        self.scratch.size_bytes()
    }

    fn all_buffers(&self) -> impl Iterator<Item = &Owned<wgpu::Buffer>> {
        let generations = self.vertices.generations.all();
        self.buffers.all().into_iter().chain(generations.flat_map(|each| [&each.vertices, &each.arguments]))
    }

    /// The resources that an encoder must [`keep`] if it uses this buffer.
    pub(crate) fn owners(&self) -> (Vec<Owned<wgpu::Buffer>>, Scratch) {
        (self.all_buffers().cloned().collect(), self.scratch.clone())
    }

    pub(crate) fn check_for_caps(&self, device: &wgpu::Device) -> Result<()> {
        if self.options.live_caps && self.device == *device {
            return self.cap_planes.check();
        }
        Err(Error::Options("caps need an append buffer on this device, made with `Options::with_live_caps`".into()))
    }

    /// Fails if the device has refused a buffer that cannot be replaced.
    pub(crate) fn check_made(&self) -> Result<()> {
        self.buffers.all().into_iter().try_for_each(Owned::check)
    }

    pub(crate) fn owns(&self, buffer: &wgpu::Buffer) -> bool {
        self.all_buffers().any(|own| **own == *buffer)
    }

    pub(crate) fn check_fits(&self, clipper: &Clipper, volume_count: usize) -> Result<()> {
        let extras = |o: Options| [o.source_ids, o.edge_flags, o.outlines, o.live_caps, o.origins, o.section_only];
        let shape = |o: Options| (o.topology.corner_count(), o.space, extras(o));
        if self.device != clipper.shared.device
            || self.working != clipper.working
            || shape(self.options) != shape(clipper.options)
        {
            let message =
                "the append buffer was made for another device, layout or kind of output; make one with this clipper";
            return Err(Error::Options(message.into()));
        }
        if volume_count != self.capacities.range_count as usize {
            let ranges = self.capacities.range_count;
            return Err(Error::Input(format!(
                "{volume_count} volumes were given for {ranges} ranges; see `Clipper::append_buffer_with_ranges`"
            )));
        }
        self.check_made()
    }

    /// Notes what a read-back has to know about a recording, and returns the number of its options.
    pub(crate) fn note_recording(
        &mut self,
        options: Options,
        plane_count: u32,
        has_cutaway: bool,
        instance_count: u32,
    ) -> u32 {
        self.max_planes = self.max_planes.max(plane_count);
        self.max_instances = self.max_instances.max(instance_count);
        self.worst_case = self.worst_case.max(Capacity::from_growth(options, plane_count, has_cutaway, 1));
        if !self.recorded_options.contains(&options) {
            self.recorded_options.push(options);
        }
        self.recorded_options.iter().position(|&known| known == options).unwrap_or(0) as u32
    }
}
