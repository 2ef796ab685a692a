//! The caps of one append buffer, ready to be drawn from any side.

use super::index::{COUNTS_AT, FLAGS_AT, Index, KEY_BYTES, key_count};
use super::sources::stage_sources;
use super::style::{CapStyle, StyleWords};
use crate::error::{Error, Result, within};
use crate::gpu::device::buffers::{binding_limit, buffer, buffer_starting_with};
use crate::gpu::device::error_scope::{ErrorScope, guarded};
use crate::gpu::device::owned::{Owned, keep};
use crate::gpu::device::shader::{self, READ_ONLY, READ_WRITE};
use crate::gpu::output::append_buffer::AppendBuffer;
use crate::gpu::pipeline::params::{FLAGS_ROW, GROUP_SIZE, GROUPS_ACROSS, ROW_BYTES, RangeRecord, Uniforms};
use crate::gpu::sync::generations::Generations;
use crate::gpu::sync::staging::Staging;
use std::mem::offset_of;
use std::num::NonZeroU64;
use wgpu::BufferUsages;

const LABEL: &str = "wgpu_clip::live_caps";
const STYLES_LABEL: &str = "wgpu_clip::live_caps::styles";
const STYLES_USAGE: BufferUsages = BufferUsages::STORAGE.union(BufferUsages::COPY_DST);

/// The caps of a cut batch, prepared mesh or scene, each in its part's own style. They need no stencil buffer.
///
/// Clip with [`Options::with_live_caps`](crate::Options::with_live_caps), and call [`Self::update`] after each
/// recording. A [`CapRenderer`](crate::CapRenderer) then draws them, as often and from as many sides as you like.
///
/// Cracks and small holes are covered. A hole that is over about a hundredth of its section leaves a bare stripe
/// across the cap, and [`Self::read_open`] lists it. Nothing is ever painted outside the hull of a section.
///
/// ```
/// use wgpu_clip::*;
///
/// let gpu = harness::Gpu::new()?;
/// # let camera = [[1., 0., 0., 0.], [0., 1., 0., 0.], [0., 0., -0.5, 0.], [0., 0., 0.75, 1.]];
/// let corners: [[f32; 3]; 4] = [[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 1.]];
/// let vertices = gpu.buffer(&[0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3].map(|index| corners[index]))?;
/// let clipper = Clipper::with_options(gpu.device(), &VertexLayout::xyz(12, 0), Options::new().with_live_caps(true))?;
/// let (mut kept, mut caps) = (clipper.append_buffer(64)?, LiveCaps::new(gpu.device())?);
/// caps.set_styles(gpu.queue(), &[CapStyle::new([1.0, 0.0, 0.0, 1.0])])?;
/// let pass = CapPass::new(harness::Gpu::DEPTH_FORMAT, wgpu::CompareFunction::LessEqual);
/// let mut renderer = CapRenderer::new(gpu.device(), &pass.with_target(harness::Gpu::COLOR_FORMAT))?;
///
/// gpu.run(|encoder| {
///     clipper.record(encoder, &Batch::new(&vertices, 12), &Volume::everything().with_plane([0., 0., -1., 0.5]), &mut kept)?;
///     caps.update(encoder, &kept)?;
///     renderer.set_camera(encoder, camera, [0.0, 0.0, 64.0, 64.0])
/// })?;
/// let picture = gpu.render_with([64, 64], |pass| renderer.draw(pass, &caps).unwrap())?;
/// assert_eq!(picture.pixel(36, 28), [255, 0, 0, 255]);
/// # Ok::<(), wgpu_clip::Error>(())
/// ```
#[derive(Debug)]
pub struct LiveCaps {
    pub(crate) staging: Staging,
    layout: wgpu::BindGroupLayout,
    stages: [wgpu::ComputePipeline; 3],
    error_scope: ErrorScope,
    pub(crate) generations: Generations<Index>,
    pub(crate) styles: Owned<wgpu::Buffer>,
    style_bytes: u64,
}

impl LiveCaps {
    /// Compiles three small pipelines. There are no caps until the first update, and they start grey.
    ///
    /// # Errors
    ///
    /// Fails if the device refuses a buffer or a pipeline.
    pub fn new(device: &wgpu::Device) -> Result<Self> {
        let ((layout, stages), error_scope) = ErrorScope::watch(device, || {
            let layout: wgpu::BindGroupLayout = bind_group_layout(device);
            let compile =
                |(label, source): (&str, String)| shader::compute_pipeline(device, label, &source, Some(&layout), None);
            let stages = stage_sources().map(compile);
            (layout, stages)
        })?;
        let grey: StyleWords = CapStyle::new([0.6, 0.6, 0.6, 1.0]).words(0)?;
        let style_bytes = size_of::<StyleWords>() as u64;
        Ok(Self {
            staging: Staging::new(device)?,
            layout,
            stages,
            error_scope,
            generations: Generations::new(Index::new(device, 0, 0)?),
            styles: buffer_starting_with(device, STYLES_LABEL, bytemuck::cast_slice(&grey), style_bytes, STYLES_USAGE)?,
            style_bytes,
        })
    }

    /// Sets the style of each instance, by its number. Those past the end take the last, and a batch the first.
    /// It needs no new recording, and holds from the next submission on.
    ///
    /// # Errors
    ///
    /// Fails if there is no style, or if a hatch has no spacing.
    pub fn set_styles(&mut self, queue: &wgpu::Queue, styles: &[CapStyle]) -> Result<()> {
        if styles.is_empty() {
            return Err(Error::Options("no style was given; give at least one".into()));
        }
        let words = styles.iter().enumerate().map(|(number, style)| style.words(number));
        let words: Vec<StyleWords> = words.collect::<Result<_>>()?;
        let device = &self.staging.device;
        let size_bytes = size_of_val(&*words) as u64;
        let limit: u64 = binding_limit(device);
        within("bytes of styles", size_bytes, limit, "give fewer")?;
        if self.styles.size() < size_bytes || self.styles.check().is_err() {
            self.styles = buffer(device, STYLES_LABEL, size_bytes, STYLES_USAGE)?;
        }
        self.style_bytes = size_bytes;
        guarded(device, || queue.write_buffer(&self.styles, 0, bytemuck::cast_slice(&words)))
    }

    /// Records three dispatches that take in the cut as `kept` now has it. For a scene, give
    /// [`SceneBuffer::cut`](crate::SceneBuffer::cut). If its segments overflowed, there are no caps.
    ///
    /// # Errors
    ///
    /// Fails if `kept` was made without live caps, or holds batches that were clipped by different planes.
    pub fn update(&mut self, encoder: &mut wgpu::CommandEncoder, kept: &AppendBuffer) -> Result<()> {
        kept.check_for_caps(&self.staging.device)?;
        self.error_scope.check().and(kept.check_made())?;
        self.generations.reclaim()?;
        let larger: Option<Index> = self.generations.last().grown_for(kept)?;
        let index: Index = larger.clone().unwrap_or_else(|| self.generations.last().clone());
        let group: wgpu::BindGroup = self.bind(&index, kept)?;
        let counts: [u32; 2] = [kept.max_instances, kept.max_planes];
        let (upload, fence) = self.staging.upload(encoder, bytemuck::bytes_of(&counts), 1)?;

        // The planes are the GPU's own, so they are those of the recording that made the chords.
        let row_at = |row: usize| offset_of!(Uniforms, volume) as u64 + ROW_BYTES * row as u64;
        encoder.copy_buffer_to_buffer(&kept.scratch.params, row_at(0), &index.planes, 0, FLAGS_AT);
        encoder.copy_buffer_to_buffer(&kept.scratch.params, row_at(FLAGS_ROW), &index.planes, FLAGS_AT, ROW_BYTES);
        encoder.copy_buffer_to_buffer(&upload, 0, &index.planes, COUNTS_AT, size_of_val(&counts) as u64);
        encoder.clear_buffer(&index.keys, 0, Some(KEY_BYTES * key_count(kept)));
        encoder.clear_buffer(&index.draw, 0, None);
        self.dispatch(encoder, &group, kept);
        if let Some(larger) = larger {
            self.generations.push(larger);
        }
        self.generations.retire_earlier(encoder, &fence);
        encoder.on_submitted_work_done(keep(|| (self.owners(), kept.owners())));
        Ok(())
    }

    /// The bytes of GPU memory that the caps hold.
    pub fn size_bytes(&self) -> u64 {
        self.generations.all().flat_map(Index::buffers).chain([&self.styles]).map(|buffer| buffer.size()).sum()
    }

    pub(crate) fn style_binding(&self) -> wgpu::BindingResource<'_> {
        let size: Option<NonZeroU64> = NonZeroU64::new(self.style_bytes);
        wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer: &self.styles, offset: 0, size })
    }

    pub(crate) fn owners(&self) -> (Vec<Index>, Owned<wgpu::Buffer>) {
        (self.generations.all().cloned().collect(), self.styles.clone())
    }

    fn bind(&self, index: &Index, kept: &AppendBuffer) -> Result<wgpu::BindGroup> {
        let Index { planes, keys, sections, bins, segments, draw, .. } = index;
        let buffers = [planes, &kept.buffers.ranges, &kept.buffers.chords, keys, sections, bins, segments, draw];
        let resources = buffers.map(|buffer| buffer.as_entire_binding());
        guarded(&kept.device, || shader::bind_group(&kept.device, LABEL, &self.layout, resources))
    }

    fn dispatch(&self, encoder: &mut wgpu::CommandEncoder, group: &wgpu::BindGroup, kept: &AppendBuffer) {
        let [measure, list, link] = &self.stages;
        let for_each_chord = offset_of!(RangeRecord, dispatch_chords) as u64;
        let mut pass =
            encoder.begin_compute_pass(&wgpu::ComputePassDescriptor { label: Some(LABEL), timestamp_writes: None });
        pass.set_bind_group(0, group, &[]);
        pass.set_pipeline(measure);
        pass.dispatch_workgroups_indirect(&kept.buffers.ranges, for_each_chord);
        pass.set_pipeline(list);
        pass.dispatch_workgroups((key_count(kept) as u32).div_ceil(GROUP_SIZE).min(GROUPS_ACROSS), 1, 1);
        pass.set_pipeline(link);
        pass.dispatch_workgroups_indirect(&kept.buffers.ranges, for_each_chord);
    }
}

/// The layout of `index.wgsl`: the planes, the range and its chords, and the five buffers that the stages write.
fn bind_group_layout(device: &wgpu::Device) -> wgpu::BindGroupLayout {
    let types = [wgpu::BufferBindingType::Uniform, READ_ONLY, READ_ONLY].into_iter().chain([READ_WRITE; 5]);
    let entries: Vec<wgpu::BindGroupLayoutEntry> =
        (0..).zip(types).map(|(binding, ty)| shader::buffer_entry(binding, wgpu::ShaderStages::COMPUTE, ty)).collect();
    shader::group_layout(device, LABEL, &entries)
}
