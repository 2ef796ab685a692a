//! Sizes and creates the buffers of an [`AppendBuffer`](super::AppendBuffer).

use super::device::{binding_limit, buffer};
use super::owned::Owned;
use super::params::{CHORD_BYTES, CHORDS_HEADER_BYTES, ITEM_SLOTS, OUTLINE_VERTEX_BYTES, RangeRecord, TAG_BYTES};
use crate::error::within;
use crate::{Capacity, Error, Options, Result};
use wgpu::BufferUsages;

pub(super) const OUTPUT: BufferUsages = BufferUsages::STORAGE.union(BufferUsages::COPY_SRC);

/// The most bytes in one output buffer. Word offsets in the shaders are 32 bits.
fn size_limit(device: &wgpu::Device) -> u64 {
    binding_limit(device).min(1 << 33)
}

/// Fails unless a shader can see that much.
pub(super) fn check_size(device: &wgpu::Device, size: u64) -> Result<()> {
    let remedy = "use a smaller capacity, and several append buffers";
    within("bytes of output in one binding", size, size_limit(device), remedy)
}

fn output_buffer(device: &wgpu::Device, label: &str, size: u64, usage: BufferUsages) -> Result<Owned<wgpu::Buffer>> {
    check_size(device, size)?;
    buffer(device, label, size, OUTPUT | usage)
}

/// An item of a scene copies all its vertices before it cuts. This many more let a capacity end inside one.
const SCENE_SPARE_VERTICES: u64 = 3 * ITEM_SLOTS as u64;

/// What an append buffer has a range for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ranges {
    Volumes(u32),
    /// One for all instances. Its vertices and outlines name theirs.
    Scene,
}

/// How many ranges there are, and the capacity of each, with the defaults filled in.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rooms {
    pub(super) range_count: u32,
    pub(super) is_for_scene: bool,
    pub(super) primitives: u32,
    pub(super) vertices: u32,
    pub(super) cuts: u32,
    pub(super) clusters: u32,
}

impl Rooms {
    pub(super) fn new(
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
        let most_ranges = device.limits().max_texture_dimension_2d;
        within("volumes", range_count.into(), most_ranges.into(), "use several append buffers")?;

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

    pub(super) fn range_bytes(self) -> u64 {
        size_of::<RangeRecord>() as u64 * u64::from(self.range_count)
    }
}

pub(super) const fn outline_vertex_bytes(is_for_scene: bool) -> u64 {
    OUTLINE_VERTEX_BYTES + if is_for_scene { 4 } else { 0 }
}

/// The buffers whose size never changes. One that the options do not need is as small as can be bound.
#[derive(Clone, Debug)]
pub(super) struct OutputBuffers {
    pub(super) indices: Owned<wgpu::Buffer>,
    pub(super) tags: Owned<wgpu::Buffer>,
    pub(super) cuts: Owned<wgpu::Buffer>,
    pub(super) chords: Owned<wgpu::Buffer>,
    pub(super) ranges: Owned<wgpu::Buffer>,
}

impl OutputBuffers {
    pub(super) fn new(device: &wgpu::Device, rooms: Rooms, options: Options) -> Result<Self> {
        let ranges = u64::from(rooms.range_count);
        let primitives = ranges * u64::from(rooms.primitives);
        let cuts = ranges * u64::from(rooms.cuts);
        let index_bytes = 4 * options.topology.corner_count() as u64 * primitives;
        let tag_bytes = if options.source_ids || options.edge_flags { TAG_BYTES * primitives } else { 0 };
        let cut_bytes = if options.outlines { 2 * outline_vertex_bytes(rooms.is_for_scene) * cuts } else { 0 };
        let chord_bytes = CHORDS_HEADER_BYTES + if options.live_caps { CHORD_BYTES * cuts } else { 0 };
        Ok(Self {
            indices: output_buffer(device, "wgpu_clip::indices", index_bytes, BufferUsages::INDEX)?,
            tags: output_buffer(device, "wgpu_clip::tags", tag_bytes, BufferUsages::VERTEX)?,
            cuts: output_buffer(device, "wgpu_clip::outline", cut_bytes, BufferUsages::VERTEX)?,
            chords: output_buffer(device, "wgpu_clip::chords", chord_bytes, BufferUsages::COPY_DST)?,
            ranges: output_buffer(
                device,
                "wgpu_clip::ranges",
                rooms.range_bytes(),
                BufferUsages::INDIRECT | BufferUsages::COPY_DST,
            )?,
        })
    }

    /// Records that they hold nothing.
    pub(super) fn reset(&self, encoder: &mut wgpu::CommandEncoder, options: Options) {
        encoder.clear_buffer(&self.ranges, 0, None);
        if options.live_caps {
            encoder.clear_buffer(&self.chords, 0, Some(CHORDS_HEADER_BYTES));
        }
    }

    pub(super) fn all(&self) -> [&Owned<wgpu::Buffer>; 5] {
        [&self.indices, &self.tags, &self.cuts, &self.chords, &self.ranges]
    }
}
