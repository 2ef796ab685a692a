//! What Rust and WGSL both define.

use super::{parse, variants};
use crate::gpu::caps::Cap;
use crate::gpu::fields::*;
use crate::gpu::gather::Job;
use crate::gpu::live_caps::{self, Camera, Section};
use crate::gpu::params::*;
use crate::gpu::scene::{DRAW_WORDS, LOCAL_SHIFT, Record};
use crate::gpu::settings::Settings;
use crate::gpu::stages::Stage;
use crate::gpu::table::ARRAY_WIDTH;
use crate::gpu::wgsl::CAPS_WGSL;
use std::mem::offset_of;

/// The size of a WGSL struct, and the offset of each member that is not padding.
fn wgsl_layout(source: &str, name: &str) -> (usize, Vec<(String, usize)>) {
    let (module, _) = parse(source);
    let (_, ty) = module.types.iter().find(|(_, ty)| ty.name.as_deref() == Some(name)).unwrap();
    let naga::TypeInner::Struct { members, span } = &ty.inner else { panic!("{name} is no struct") };
    let members = members.iter().map(|member| (member.name.clone().unwrap(), member.offset as usize));
    (*span as usize, members.filter(|(name, _)| !name.starts_with("pad")).collect())
}

macro_rules! offsets {
    ($type:ty: $($field:ident)+) => { vec![$((stringify!($field).to_owned(), offset_of!($type, $field))),+] };
}

#[test]
fn rust_and_wgsl_agree_on_structs_and_constants() {
    let source = [
        Stage::Chords,
        Stage::Outcodes,
        Stage::FindRuns,
        Stage::Count,
        Stage::Finish,
        Stage::Carry,
        Stage::Gather,
        Stage::Seat,
    ]
    .map(|stage| stage.recipe(Settings::default()).source());
    let fields = offsets!(Params: zero is_fan space front_sign culls_front vertex_count first_vertex_word stride position_offset
        field_count index_count first_index short_indices first_slot slot_count input_count invalid_count volume_count node_count
        group_nodes run_node_count run_group_nodes first_copy primitive_room vertex_room cut_room item_room straddler_room
        nodes_at items_at straddlers_at queue_at outcodes_at first_cluster_box record relies_on options_number index_limit instance_count volume fields);
    assert_eq!(wgsl_layout(&source[0], "Params"), (size_of::<Params>(), fields));
    let mut fields =
        vec![("arguments".to_owned(), offset_of!(Range, draw)), ("sizes".to_owned(), offset_of!(Range, primitives))];
    fields
        .extend(offsets!(Range: chords input fates first_lost unexamined items inconsistent unplaced_vertices record));
    assert_eq!(wgsl_layout(&source[0], "Range"), (size_of::<Range>(), fields));
    assert_eq!(wgsl_layout(&source[3], "QueueHead").0 as u64, QUEUE_HEAD_BYTES);
    let fields = offsets!(Job: place_count follows_indices is_limited first_index short_indices has_runs base_vertex vertex_count
        first_vertex end_vertex first_word stride out_offset out_stride is_first origin_offset origin_base);
    assert_eq!(wgsl_layout(&source[6], "Job"), (size_of::<Job>(), fields));
    let fields = offsets!(Record: slot_count first_slot first_box is_exempt first_index row first_seat seat_count seat);
    assert_eq!(wgsl_layout(&source[7], "Instance"), (size_of::<Record>(), fields));
    assert_eq!(wgsl_layout(CAPS_WGSL, "Cap").1, offsets!(Cap: to_clip color others slot));
    let (indexing, drawing) = (&live_caps::stage_sources()[0].1, live_caps::draw_source(0, false, None));
    let fields = offsets!(Section: bounds instance slot first_bin finest_level waves levels);
    assert_eq!(wgsl_layout(indexing, "Section"), (size_of::<Section>(), fields));
    let fields = offsets!(Camera: to_clip plane_to_clip from_pixel far_depth);
    assert_eq!(wgsl_layout(&drawing, "WgpuClipCamera"), (size_of::<Camera>(), fields));
    let sizes = ["Key", "WgpuClipCapSegment", "WgpuClipPlanes"].map(|name| wgsl_layout(indexing, name).0 as u64);
    assert_eq!(sizes, [live_caps::KEY_BYTES, live_caps::SEGMENT_BYTES, live_caps::PLANES_BYTES]);
    assert!(indexing.contains(&format!("CAP_VERTICES_WORD = {}u;", offset_of!(Range, draw_caps) / 4)));
    for source in [&source[0], CAPS_WGSL, indexing] {
        assert_eq!(
            [wgsl_layout(source, "Chord").0 as u64, wgsl_layout(source, "Chords").1[1].1 as u64],
            [CHORD_BYTES, CHORDS_HEADER_BYTES]
        );
    }

    let constants = [
        ("GROUP_SIZE", GROUP_SIZE),
        ("GROUPS_ACROSS", GROUPS_ACROSS),
        ("CARRY_GROUPS", CARRY_GROUPS),
        ("SPOILT", crate::gpu::ledger::SPOILT),
        ("ARRAY_WIDTH", ARRAY_WIDTH),
        ("VERTICES_EACH", VERTICES_EACH),
        ("PLAIN_ITEM_WORDS", ITEM_WORDS),
        ("STRADDLER_WORDS", STRADDLER_WORDS),
        ("RUN_WORDS", RUN_WORDS),
        ("TOTAL_WORDS", RUN_TOTAL_WORDS),
        ("PLAIN_OUTLINE_WORDS", OUTLINE_VERTEX_BYTES as u32 / 4),
        ("SCREEN_ROWS", SCREEN_ROWS as u32),
        ("MATRIX_ROWS", MATRIX_ROWS as u32),
        ("EYE_ROW", EYE_ROW as u32),
        ("VIEWPORT_ROWS", VIEWPORT_ROWS as u32),
        ("FLAGS_ROW", FLAGS_ROW as u32),
        ("FIELD_COUNT_SHIFT", FIELD_COUNT_SHIFT),
        ("FIELD_FLAT", FIELD_FLAT),
        ("FIELD_LINEAR", FIELD_LINEAR),
        ("FIELD_CORNERS", FIELD_CORNERS),
        ("FIELD_WEIGHTS", FIELD_WEIGHTS),
        ("FIELD_PACKING_SHIFT", FIELD_PACKING_SHIFT),
        ("UNORM", UNORM),
        ("SNORM", SNORM),
        ("HALF", HALF),
        ("PACKING_COUNT_SHIFT", PACKING_COUNT_SHIFT),
        ("PACKING_BYTE_SHIFT", PACKING_BYTE_SHIFT),
        ("PACKING_BITS_SHIFT", PACKING_BITS_SHIFT),
        ("INSTANCE_EXTRA_ROWS", INSTANCE_EXTRA_ROWS),
        ("DRAW_WORDS", DRAW_WORDS),
        ("LOCAL_SHIFT", LOCAL_SHIFT),
    ];
    for (name, value) in constants {
        assert!(source.concat().contains(&format!("const {name} = {value}u;")), "{name}");
    }
}

#[test]
fn each_stage_binds_all_that_it_uses_within_the_default_limits() {
    for recipe in variants() {
        let (module, info) = parse(&recipe.source());
        let used = module.global_variables.iter().filter(|(handle, _)| !info.get_entry_point(0)[*handle].is_empty());
        for (_, variable) in used {
            let is_bound = |at: naga::ResourceBinding| recipe.bindings().any(|binding| binding as u32 == at.binding);
            assert!(variable.binding.is_none_or(is_bound), "{}: {:?}", recipe.label, variable.name);
        }
        let is_storage = |entry: &wgpu::BindGroupLayoutEntry| {
            matches!(entry.ty, wgpu::BindingType::Buffer { ty: wgpu::BufferBindingType::Storage { .. }, .. })
        };
        assert!(
            recipe.bindings().map(|binding| binding.layout_entry()).filter(is_storage).count() <= 8,
            "{}",
            recipe.label
        );
    }
}
