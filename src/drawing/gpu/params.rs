//! The structs of `shaders/drawing/view.wgsl`.

use bytemuck::{Pod, Zeroable};

#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub(super) struct Params {
    pub(super) right: [f32; 3],
    pub(super) scale: f32,
    pub(super) up: [f32; 3],
    pub(super) tolerance: f32,
    pub(super) ahead: [f32; 3],
    pub(super) perspective: f32,
    pub(super) origin: [f32; 3],
    pub(super) near: f32,
    pub(super) half_frame: [f32; 2],
    pub(super) far: f32,
    pub(super) keeps_hidden: u32,
    pub(super) triangle_count: u32,
    pub(super) edge_count: u32,
    pub(super) first_leaf: u32,
    pub(super) capacity: u32,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct Triangle {
    pub(super) corners: [u32; 3],
    pub(super) normal: [f32; 3],
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct Edge {
    pub(super) ends: [u32; 2],
    pub(super) faces: [u32; 2],
    pub(super) flags: u32,
    pub(super) instance: u32,
    pub(super) in_turn: u32,
}

pub(super) const KIND_BITS: u32 = 7;
pub(super) const HIDDEN: u32 = 8;
pub(super) const UNSETTLED: u32 = 16;
pub(super) const FOLDED: u32 = 32;

pub(super) const CHOSEN_HEAD_WORDS: u64 = 2;
pub(super) const BOX_BYTES: u64 = 20;
pub(super) const FOUND_BYTES: u64 = 16;

/// What `counts.wgsl` calls the counters.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(super) struct Counters {
    pub(super) vertex_count: u32,
    pub(super) rest_of_draw: [u32; 3],
    pub(super) segment_count: u32,
    pub(super) unsettled_count: u32,
}

#[test]
fn the_structs_have_the_sizes_and_offsets_of_the_shaders() {
    use std::mem::offset_of;
    let source: String = super::stage_sources().pop().unwrap().1;
    let module = naga::front::wgsl::parse_str(&source).unwrap();
    let layout_of = |name: &str| {
        let (_, found) = module.types.iter().find(|(_, ty)| ty.name.as_deref() == Some(name)).unwrap();
        let naga::TypeInner::Struct { members, span } = &found.inner else { panic!("{name}") };
        members.iter().map(|member| member.offset as usize).chain([*span as usize]).collect::<Vec<_>>()
    };
    macro_rules! agree {
        ($name:ident: $($field:ident)+) => {
            assert_eq!(layout_of(stringify!($name)), [$(offset_of!($name, $field),)+ size_of::<$name>()]);
        };
    }
    use super::buffer::Vertex;
    agree!(Params: right scale up tolerance ahead perspective origin near half_frame far keeps_hidden triangle_count edge_count first_leaf capacity);
    agree!(Triangle: corners normal);
    agree!(Edge: ends faces flags instance in_turn);
    agree!(Vertex: position flags instance edge);
    assert_eq!(["Box", "Found"].map(|name| layout_of(name).pop().unwrap() as u64), [BOX_BYTES, FOUND_BYTES]);
}
