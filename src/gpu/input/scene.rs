//! A scene as the stages see it. `gpu::scene` keeps it up to date.

use super::clusters::{ClusterTextures, Grouping};
use crate::gpu::device::owned::Owned;
use crate::gpu::device::span::Span;

/// The resources that the stages read for a scene, and those that they write beside the append buffer.
pub(crate) struct SceneInput {
    pub(crate) vertices: Span,
    /// The number of vertices. If the scene gives only its section, `vertices` is empty.
    pub(crate) vertex_count: u32,
    pub(crate) textures: ClusterTextures,
    pub(crate) grouping: Grouping,
    pub(crate) buffers: InstanceBuffers,
    /// The highest instance number in use, plus 1.
    pub(crate) instance_count: u32,
    pub(crate) totals: Totals,
    pub(crate) draw_slot_count: u32,
}

/// The buffers that describe the instances, and those in which the stages list the whole ones.
#[derive(Clone, Debug)]
pub(crate) struct InstanceBuffers {
    pub(crate) matrices: Owned<wgpu::Buffer>,
    pub(crate) records: Owned<wgpu::Buffer>,
    pub(crate) draw_slots: Owned<wgpu::Buffer>,
    /// The indirect arguments of each draw bucket.
    pub(crate) draws: Owned<wgpu::Buffer>,
    /// The vertices and indices of the meshes that the buckets draw.
    pub(crate) vertices: Owned<wgpu::Buffer>,
    pub(crate) indices: Owned<wgpu::Buffer>,
}

/// The sums over all instances that are not hidden.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Totals {
    pub(crate) valid: u64,
    pub(crate) invalid: u64,
    pub(crate) clusters: u64,
    pub(crate) nodes: u64,
}
