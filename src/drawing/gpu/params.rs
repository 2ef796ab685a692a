//! The structs of `shaders/drawing/view.wgsl`.

use bytemuck::{Pod, Zeroable};

#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub(crate) struct Params {
    pub(crate) right: [f32; 3],
    pub(crate) scale: f32,
    pub(crate) up: [f32; 3],
    pub(crate) tolerance: f32,
    pub(crate) ahead: [f32; 3],
    pub(crate) perspective: f32,
    pub(crate) origin: [f32; 3],
    pub(crate) near: f32,
    pub(crate) half_frame: [f32; 2],
    pub(crate) far: f32,
    pub(crate) keeps_hidden: u32,
    pub(crate) triangle_count: u32,
    pub(crate) edge_count: u32,
    pub(crate) first_leaf: u32,
    pub(crate) capacity: u32,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Triangle {
    pub(crate) corners: [u32; 3],
    pub(crate) normal: [f32; 3],
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Edge {
    pub(crate) ends: [u32; 2],
    pub(crate) faces: [u32; 2],
    pub(crate) flags: u32,
    pub(crate) instance: u32,
    pub(crate) work_order: u32,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Vertex {
    pub(crate) position: [f32; 3],
    pub(crate) flags: u32,
    pub(crate) instance: u32,
    pub(crate) edge: u32,
}

impl Vertex {
    pub(crate) fn is_unsettled(&self) -> bool {
        self.flags & UNSETTLED != 0
    }
}

pub(crate) const KIND_BITS: u32 = 7;
pub(crate) const HIDDEN: u32 = 8;
pub(crate) const UNSETTLED: u32 = 16;
pub(crate) const FOLDED: u32 = 32;
pub(crate) const CONVEX: u32 = 64;
pub(crate) const AT_A_WALL: u32 = 128;

pub(crate) const SELECTED_HEAD_WORDS: u64 = 2;
pub(crate) const BOX_BYTES: u64 = 20;
pub(crate) const FOUND_BYTES: u64 = 16;

/// What `counts.wgsl` calls the counters.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Counters {
    pub(crate) vertex_count: u32,
    pub(crate) rest_of_draw: [u32; 3],
    pub(crate) segment_count: u32,
    pub(crate) unsettled_count: u32,
}
