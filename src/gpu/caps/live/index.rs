//! The buffers in which the chords are sorted by section and by row.

use crate::error::{Result, within};
use crate::gpu::device::buffers::{binding_limit, buffer};
use crate::gpu::device::owned::Owned;
use crate::gpu::output::append_buffer::AppendBuffer;
use crate::gpu::pipeline::params::ROW_BYTES;
use crate::gpu::sync::generations::Generation;
use crate::volume::builder::MAX_PLANES;
use bytemuck::{Pod, Zeroable};
use wgpu::BufferUsages;

/// The sizes of `Key` and `WgpuClipCapSegment`, and of two bins.
pub(crate) const KEY_BYTES: u64 = 28;
pub(crate) const SEGMENT_BYTES: u64 = 24;
const BINS_BYTES: u64 = 8;

/// The offsets of the flags and of the two counts in `WgpuClipPlanes`, and its size.
pub(crate) const FLAGS_AT: u64 = MAX_PLANES as u64 * ROW_BYTES;
pub(crate) const COUNTS_AT: u64 = FLAGS_AT + ROW_BYTES;
pub(crate) const PLANES_BYTES: u64 = COUNTS_AT + ROW_BYTES;

/// The chords of one instance on one plane. This is `Section` in `index.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Section {
    pub(crate) bounds: [f32; 4],
    pub(crate) instance: u32,
    pub(crate) plane_index: u32,
    pub(crate) first_bin: u32,
    pub(crate) finest_level: u32,
    pub(crate) waves: [i32; 4],
    pub(crate) levels: u32,
    pad: [u32; 3],
}

#[derive(Clone, Debug)]
pub(crate) struct Index {
    pub(crate) planes: Owned<wgpu::Buffer>,
    pub(crate) keys: Owned<wgpu::Buffer>,
    pub(crate) sections: Owned<wgpu::Buffer>,
    pub(crate) bins: Owned<wgpu::Buffer>,
    pub(crate) segments: Owned<wgpu::Buffer>,
    pub(crate) draw: Owned<wgpu::Buffer>,
    key_capacity: u64,
    chord_capacity: u64,
}

pub(crate) fn key_count(kept: &AppendBuffer) -> u64 {
    u64::from(kept.max_instances) * u64::from(kept.max_planes)
}

impl Index {
    pub(crate) fn new(device: &wgpu::Device, key_count: u64, chord_capacity: u64) -> Result<Self> {
        let max_keys: u64 = binding_limit(device) / size_of::<Section>() as u64;
        within("instances times planes", key_count, max_keys, "use fewer planes, or several scenes")?;
        let key_capacity: u64 = key_count.next_power_of_two().min(max_keys);
        let usage = BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
        let section_bytes: u64 = size_of::<Section>() as u64 * key_capacity.min(chord_capacity);
        Ok(Self {
            planes: buffer(device, "wgpu_clip::live_caps::planes", PLANES_BYTES, usage | BufferUsages::UNIFORM)?,
            keys: buffer(device, "wgpu_clip::live_caps::keys", KEY_BYTES * key_capacity, usage)?,
            sections: buffer(device, "wgpu_clip::live_caps::sections", section_bytes, usage | BufferUsages::VERTEX)?,
            bins: buffer(device, "wgpu_clip::live_caps::bins", BINS_BYTES * chord_capacity, usage)?,
            segments: buffer(device, "wgpu_clip::live_caps::segments", SEGMENT_BYTES * chord_capacity, usage)?,
            draw: buffer(device, "wgpu_clip::live_caps::draw", 0, usage | BufferUsages::INDIRECT)?,
            key_capacity,
            chord_capacity,
        })
    }

    /// Returns a larger index, if this one cannot hold all that `kept` may have.
    pub(crate) fn grown_for(&self, kept: &AppendBuffer) -> Result<Option<Self>> {
        let keys = key_count(kept);
        let chords = u64::from(kept.capacities.cuts);
        if keys <= self.key_capacity && chords <= self.chord_capacity {
            return Ok(None);
        }
        Self::new(&kept.device, keys.max(self.key_capacity), chords.max(self.chord_capacity)).map(Some)
    }

    pub(crate) fn buffers(&self) -> [&Owned<wgpu::Buffer>; 6] {
        [&self.planes, &self.keys, &self.sections, &self.bins, &self.segments, &self.draw]
    }
}

impl Generation for Index {
    fn arguments(&self) -> &wgpu::Buffer {
        &self.draw
    }

    fn check(&self) -> Result<()> {
        self.buffers().into_iter().try_for_each(Owned::check)
    }
}
