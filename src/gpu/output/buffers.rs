//! Sizes and creates the fixed buffers of an [`AppendBuffer`](crate::AppendBuffer).

use crate::error::{Error, Result, within};
use crate::gpu::device::buffers::{binding_limit, buffer};
use crate::gpu::device::owned::Owned;
use crate::gpu::pipeline::params::{
    CHORD_BYTES, CHORDS_HEADER_BYTES, ITEM_SLOTS, OUTLINE_VERTEX_BYTES, RangeRecord, TAG_BYTES,
};
use crate::input::options::Options;
use crate::output::capacity::Capacity;
use wgpu::BufferUsages;

pub(crate) const OUTPUT: BufferUsages = BufferUsages::STORAGE.union(BufferUsages::COPY_SRC);

/// The most bytes in one output buffer. The shaders address its words with 32 bits.
fn size_limit(device: &wgpu::Device) -> u64 {
    binding_limit(device).min(1 << 33)
}

/// Fails unless a shader can bind an output buffer of this size.
pub(crate) fn check_size(device: &wgpu::Device, size: u64) -> Result<()> {
    let remedy = "use a smaller capacity, and several append buffers";
    within("bytes of output in one binding", size, size_limit(device), remedy)
}

/// An item of a scene copies all its vertices before it cuts. These spare vertices let a capacity end inside an item.
const SCENE_SPARE_VERTICES: u64 = 3 * ITEM_SLOTS as u64;

/// What the ranges of an append buffer stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ranges {
    Volumes(u32),
    /// All instances of a scene share one range. Each vertex, of a primitive or an outline, names its instance.
    Scene,
}

/// The number of ranges and the capacity of each, with the defaults filled in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Capacities {
    pub(crate) range_count: u32,
    pub(crate) is_for_scene: bool,
    pub(crate) primitives: u32,
    pub(crate) vertices: u32,
    pub(crate) cuts: u32,
    pub(crate) clusters: u32,
}

impl Capacities {
    pub(crate) fn new(
        device: &wgpu::Device,
        capacity: Capacity,
        ranges: Ranges,
        options: Options,
        stride_bytes: u32,
    ) -> Result<Self> {
        let is_for_scene: bool = ranges == Ranges::Scene;
        let range_count: u32 = if let Ranges::Volumes(count) = ranges { count } else { 1 };
        if range_count == 0 || (range_count > 1 && options.live_caps) {
            let message =
                format!("{range_count} ranges were asked for; use at least one, and exactly one with live caps");
            return Err(Error::Options(message));
        }
        let max_ranges = device.limits().max_texture_dimension_2d;
        within("volumes", range_count.into(), max_ranges.into(), "use several append buffers")?;

        // A default never asks for more than the device can bind.
        let at_most = |wanted: u64, header_bytes: u64, each_bytes: u64| -> u32 {
            wanted.min(size_limit(device).saturating_sub(header_bytes) / each_bytes / u64::from(range_count)) as u32
        };
        let primitives = u64::from(capacity.primitives);
        let corners = options.topology.corner_count() as u64 * primitives;
        let spare: u64 = if is_for_scene { SCENE_SPARE_VERTICES } else { 0 };
        let cut_bytes: u64 = CHORD_BYTES.max(2 * outline_vertex_bytes(is_for_scene));
        let vertices: u32 = capacity.vertices.unwrap_or(at_most(corners + spare, 0, stride_bytes.into()));
        Ok(Self {
            range_count,
            is_for_scene,
            primitives: if options.section_only { 0 } else { capacity.primitives },
            vertices: if options.section_only { 0 } else { vertices },
            cuts: capacity.cuts.unwrap_or(at_most(primitives, CHORDS_HEADER_BYTES, cut_bytes)),
            clusters: capacity.clusters,
        })
    }

    pub(crate) fn range_bytes(self) -> u64 {
        size_of::<RangeRecord>() as u64 * u64::from(self.range_count)
    }
}

pub(crate) const fn outline_vertex_bytes(is_for_scene: bool) -> u64 {
    OUTLINE_VERTEX_BYTES + if is_for_scene { 4 } else { 0 }
}

/// The buffers whose size never changes. A buffer that the options do not need is as small as can be bound.
#[derive(Clone, Debug)]
pub(crate) struct OutputBuffers {
    pub(crate) indices: Owned<wgpu::Buffer>,
    pub(crate) tags: Owned<wgpu::Buffer>,
    pub(crate) cuts: Owned<wgpu::Buffer>,
    pub(crate) chords: Owned<wgpu::Buffer>,
    pub(crate) ranges: Owned<wgpu::Buffer>,
}

impl OutputBuffers {
    pub(crate) fn new(device: &wgpu::Device, capacities: Capacities, options: Options) -> Result<Self> {
        let ranges = u64::from(capacities.range_count);
        let primitives = ranges * u64::from(capacities.primitives);
        let cuts = ranges * u64::from(capacities.cuts);
        let index_bytes = 4 * options.topology.corner_count() as u64 * primitives;
        let tag_bytes = if options.source_ids || options.edge_flags { TAG_BYTES * primitives } else { 0 };
        let cut_bytes = if options.outlines { 2 * outline_vertex_bytes(capacities.is_for_scene) * cuts } else { 0 };
        let chord_bytes = CHORDS_HEADER_BYTES + if options.live_caps { CHORD_BYTES * cuts } else { 0 };
        let create = |label: &str, size: u64, usage: BufferUsages| {
            check_size(device, size).and_then(|()| buffer(device, label, size, OUTPUT | usage))
        };
        let range_usage = BufferUsages::INDIRECT | BufferUsages::COPY_DST;
        Ok(Self {
            indices: create("wgpu_clip::indices", index_bytes, BufferUsages::INDEX)?,
            tags: create("wgpu_clip::tags", tag_bytes, BufferUsages::VERTEX)?,
            cuts: create("wgpu_clip::outline", cut_bytes, BufferUsages::VERTEX)?,
            chords: create("wgpu_clip::chords", chord_bytes, BufferUsages::COPY_DST)?,
            ranges: create("wgpu_clip::ranges", capacities.range_bytes(), range_usage)?,
        })
    }

    /// Records the commands that empty the buffers.
    pub(crate) fn reset(&self, encoder: &mut wgpu::CommandEncoder, options: Options) {
        encoder.clear_buffer(&self.ranges, 0, None);
        if options.live_caps {
            encoder.clear_buffer(&self.chords, 0, Some(CHORDS_HEADER_BYTES));
        }
    }

    pub(crate) fn all(&self) -> [&Owned<wgpu::Buffer>; 5] {
        [&self.indices, &self.tags, &self.cuts, &self.chords, &self.ranges]
    }
}
