//! The buffers in which the chords are sorted by section and by row.

use crate::Result;
use crate::error::within;
use crate::gpu::AppendBuffer;
use crate::gpu::device::{binding_limit, buffer};
use crate::gpu::generations::Generation;
use crate::gpu::owned::Owned;
use crate::gpu::params::ROW_BYTES;
use crate::volume::MAX_PLANES;
use bytemuck::{Pod, Zeroable};
use wgpu::BufferUsages;

/// The sizes of `Key` and `WgpuClipCapSegment`, and of two bins.
pub(in crate::gpu) const KEY_BYTES: u64 = 28;
pub(in crate::gpu) const SEGMENT_BYTES: u64 = 24;
const BINS_BYTES: u64 = 8;

/// `WgpuClipPlanes`: where its flags and its two counts are, and its size.
pub(super) const FLAGS_AT: u64 = MAX_PLANES as u64 * ROW_BYTES;
pub(super) const COUNTS_AT: u64 = FLAGS_AT + ROW_BYTES;
pub(in crate::gpu) const PLANES_BYTES: u64 = COUNTS_AT + ROW_BYTES;

/// `Section` in `index.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(in crate::gpu) struct Section {
    pub(in crate::gpu) bounds: [f32; 4],
    pub(in crate::gpu) instance: u32,
    pub(in crate::gpu) plane_index: u32,
    pub(in crate::gpu) first_bin: u32,
    pub(in crate::gpu) finest_level: u32,
    pub(in crate::gpu) waves: [i32; 4],
    pub(in crate::gpu) levels: u32,
    pad: [u32; 3],
}

#[derive(Clone, Debug)]
pub(super) struct Index {
    pub(super) planes: Owned<wgpu::Buffer>,
    pub(super) keys: Owned<wgpu::Buffer>,
    pub(super) sections: Owned<wgpu::Buffer>,
    pub(super) bins: Owned<wgpu::Buffer>,
    pub(super) segments: Owned<wgpu::Buffer>,
    pub(super) draw: Owned<wgpu::Buffer>,
    key_room: u64,
    chord_room: u64,
}

pub(super) fn key_count(kept: &AppendBuffer) -> u64 {
    u64::from(kept.most_parts) * u64::from(kept.most_planes)
}

impl Index {
    pub(super) fn new(device: &wgpu::Device, key_count: u64, chord_room: u64) -> Result<Self> {
        let most_keys: u64 = binding_limit(device) / size_of::<Section>() as u64;
        within("instances times planes", key_count, most_keys, "use fewer planes, or several scenes")?;
        let key_room: u64 = key_count.next_power_of_two().min(most_keys);
        let usage = BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
        let section_bytes: u64 = size_of::<Section>() as u64 * key_room.min(chord_room);
        Ok(Self {
            planes: buffer(device, "wgpu_clip::live_caps::planes", PLANES_BYTES, usage | BufferUsages::UNIFORM)?,
            keys: buffer(device, "wgpu_clip::live_caps::keys", KEY_BYTES * key_room, usage)?,
            sections: buffer(device, "wgpu_clip::live_caps::sections", section_bytes, usage | BufferUsages::VERTEX)?,
            bins: buffer(device, "wgpu_clip::live_caps::bins", BINS_BYTES * chord_room, usage)?,
            segments: buffer(device, "wgpu_clip::live_caps::segments", SEGMENT_BYTES * chord_room, usage)?,
            draw: buffer(device, "wgpu_clip::live_caps::draw", 0, usage | BufferUsages::INDIRECT)?,
            key_room,
            chord_room,
        })
    }

    /// A larger one, if this cannot hold all that `kept` may have.
    pub(super) fn grown_for(&self, kept: &AppendBuffer) -> Result<Option<Self>> {
        let keys = key_count(kept);
        let chords = u64::from(kept.rooms.cuts);
        if keys <= self.key_room && chords <= self.chord_room {
            return Ok(None);
        }
        Self::new(&kept.device, keys.max(self.key_room), chords.max(self.chord_room)).map(Some)
    }

    pub(super) fn buffers(&self) -> [&Owned<wgpu::Buffer>; 6] {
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
