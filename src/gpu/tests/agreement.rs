//! Checks that Rust and WGSL agree on the structs and constants that both define.

use super::{parse, variants, varied_settings};
use crate::gpu::caps::live::index::{KEY_BYTES, PLANES_BYTES, SEGMENT_BYTES, Section};
use crate::gpu::caps::live::renderer::Camera;
use crate::gpu::caps::live::sources::{draw_source, stage_sources};
use crate::gpu::caps::stencil::painter::Cap;
use crate::gpu::device::data_texture::ARRAY_WIDTH;
use crate::gpu::output::allocator::POISONED;
use crate::gpu::pipeline::bindings::Binding;
use crate::gpu::pipeline::fields::*;
use crate::gpu::pipeline::params::{DRAW_WORDS, LOCAL_SHIFT, *};
use crate::gpu::pipeline::settings::{PlaneSet, Reads, Settings, Shape};
use crate::gpu::pipeline::sources::{CAPS_WGSL, WGSL_WITH_USER_PLANES};
use crate::gpu::pipeline::stages::Stage;
use crate::gpu::pipeline::structs::{InstanceRecord, Job, Params};
use crate::gpu::view::outline::outline_source;
use crate::gpu::view::shading;
use crate::input::working_layout::ORIGIN_WORDS;
use crate::volume::builder::MAX_PLANES;
use std::collections::HashMap;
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

/// The source of a stage, with settings under which it reaches most of the shared declarations.
fn source_of(stage: Stage) -> String {
    let reads = if matches!(stage, Stage::FindRuns | Stage::Outcodes) { Reads::Indices } else { Reads::Scene };
    stage.source(Settings { reads, culls: true, projects: true, outlines: true, ..Settings::default() })
}

#[test]
fn rust_and_wgsl_agree_on_the_structs_of_the_stages() {
    let chords = source_of(Stage::Chords);
    let fields = offsets!(Params: zero is_fan space front_sign culls_front vertex_count first_vertex_word stride position_offset
        field_count index_count first_index short_indices first_slot slot_count input_count invalid_count volume_count node_count
        group_nodes first_copy primitive_capacity vertex_capacity cut_capacity item_capacity straddler_capacity
        record_words piece_words nodes_at items_at addresses_at records_at outcodes_at first_cluster_box record relies_on options_number index_limit instance_count);
    assert_eq!(wgsl_layout(&chords, "Params"), (size_of::<Params>(), fields));
    assert_eq!(wgsl_layout(&chords, "Uniforms"), (size_of::<Uniforms>(), offsets!(Uniforms: params volume fields)));
    let mut fields = vec![
        ("arguments".to_owned(), offset_of!(RangeRecord, draw)),
        ("sizes".to_owned(), offset_of!(RangeRecord, primitives)),
    ];
    fields.extend(offsets!(RangeRecord: chords input outcomes first_lost unexamined items inconsistent record));
    assert_eq!(wgsl_layout(&chords, "Range"), (size_of::<RangeRecord>(), fields));
    assert_eq!(wgsl_layout(&chords, "Chord").0 as u64, CHORD_BYTES);
    assert_eq!(wgsl_layout(&chords, "Chords").1[1], ("list".to_owned(), CHORDS_HEADER_BYTES as usize));
    assert_eq!(wgsl_layout(&source_of(Stage::Emit), "ListHead").0 as u64, LIST_HEAD_BYTES);
    let fields = offsets!(Job: place_count follows_indices is_limited first_index short_indices has_runs base_vertex vertex_count
        first_vertex end_vertex first_word stride out_offset out_stride is_first origin_offset origin_base);
    assert_eq!(wgsl_layout(&source_of(Stage::Gather), "Job"), (size_of::<Job>(), fields));
    let fields = offsets!(InstanceRecord: slot_count first_slot first_box is_exempt first_index bucket first_draw_slot draw_slot_count draw_slot solid);
    assert_eq!(
        wgsl_layout(&source_of(Stage::CompactInstances), "InstanceRecord"),
        (size_of::<InstanceRecord>(), fields)
    );
}

#[test]
fn rust_and_wgsl_agree_on_the_structs_of_caps() {
    assert_eq!(wgsl_layout(CAPS_WGSL, "Cap").1, offsets!(Cap: to_clip color others plane_index));
    let indexing = &stage_sources()[0].1;
    let fields = offsets!(Section: bounds instance plane_index first_bin finest_level waves levels);
    assert_eq!(wgsl_layout(indexing, "Section"), (size_of::<Section>(), fields));
    let fields = offsets!(Camera: to_clip plane_to_clip from_pixel far_depth is_depth_unclipped);
    assert_eq!(wgsl_layout(&draw_source(0, false, None), "WgpuClipCamera"), (size_of::<Camera>(), fields));
    let fields = offsets!(shading::Uniforms: to_clip eye outline_color nudge);
    assert_eq!(wgsl_layout(&outline_source(), "WgpuClipView"), (size_of::<shading::Uniforms>(), fields));
    let sizes = ["Key", "WgpuClipCapSegment", "WgpuClipPlanes"].map(|name| wgsl_layout(indexing, name).0 as u64);
    assert_eq!(sizes, [KEY_BYTES, SEGMENT_BYTES, PLANES_BYTES]);
    assert_eq!(constants_in(indexing)["MAX_INVOCATIONS"], GROUPS_ACROSS * GROUP_SIZE);
    assert_eq!(constants_in(indexing)["CAP_VERTICES_WORD"] as usize, offset_of!(RangeRecord, draw_caps) / 4);
}

fn constants_in(source: &str) -> HashMap<String, u32> {
    let (module, _) = parse(source);
    let named = |(_, constant): (_, &naga::Constant)| match module.global_expressions[constant.init] {
        naga::Expression::Literal(naga::Literal::U32(value)) => Some((constant.name.clone()?, value)),
        _ => None,
    };
    module.constants.iter().filter_map(named).collect()
}

#[test]
fn rust_and_wgsl_agree_on_constants() {
    use Stage::*;
    let sources = [Outcodes, FindRuns, CullClusters, Classify, Write, IndirectArgs, Migrate, Gather, CompactInstances]
        .map(source_of);
    let found: HashMap<String, u32> =
        sources.iter().map(String::as_str).chain([CAPS_WGSL]).flat_map(constants_in).collect();
    let constants = [
        ("GROUP_SIZE", GROUP_SIZE),
        ("GROUPS_ACROSS", GROUPS_ACROSS),
        ("MIGRATE_GROUPS", MIGRATE_GROUPS),
        ("POISONED", POISONED),
        ("ARRAY_WIDTH", ARRAY_WIDTH),
        ("VERTICES_EACH", VERTICES_EACH),
        ("PLAIN_ITEM_WORDS", ITEM_WORDS),
        ("ITEM_SLOTS", ITEM_SLOTS),
        ("NODE_SLOTS", NODE_SLOTS),
        ("WGPU_CLIP_VOLUME_PLANES", MAX_PLANES as u32),
        ("ORIGIN_WORDS", ORIGIN_WORDS as u32),
        ("RUN_WORDS", RUN_WORDS),
        ("RUN_TREE_WORDS", RUN_TREE_WORDS),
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
        ("SNORM", SNORM),
        ("HALF", HALF),
        ("PACKING_COUNT_SHIFT", PACKING_COUNT_SHIFT),
        ("PACKING_BYTE_SHIFT", PACKING_BYTE_SHIFT),
        ("PACKING_BITS_SHIFT", PACKING_BITS_SHIFT),
        ("INSTANCE_EXTRA_ROWS", INSTANCE_EXTRA_ROWS),
        ("DRAW_WORDS", DRAW_WORDS),
        ("LOCAL_SHIFT", LOCAL_SHIFT),
    ];
    assert_eq!(constants_in(WGSL_WITH_USER_PLANES)["WGPU_CLIP_PLANES"], MAX_PLANES as u32);
    for (name, value) in constants {
        assert_eq!(found.get(name), Some(&value), "{name}");
    }
}

/// A polygon has no ring, so its record is not laid out as this expects.
fn assert_agree_on_the_size_of_a_record(settings: Settings) {
    if settings.shape != Shape::Polygons {
        let constants = constants_in(&Stage::Decide.source(settings));
        let words = if settings.cutaway { constants["ROUTE_AT"] + 2 } else { constants["RING_WORDS"] };
        assert_eq!(settings.piece_words(), 1 + words + u32::from(settings.exact), "{settings:?}");
    }
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn rust_and_wgsl_agree_on_the_size_of_a_record() {
    varied_settings().into_iter().for_each(assert_agree_on_the_size_of_a_record);
}

fn assert_binds_just_what_it_uses_within_the_default_limits(label: &str, source: &str) {
    let (module, info) = parse(source);
    let used = module.global_variables.iter().filter(|(handle, _)| !info.get_entry_point(0)[*handle].is_empty());
    let used = used.filter_map(|(_, variable)| Some((variable.name.clone()?, variable.binding?.binding)));
    let bindings: Vec<Binding> = source.lines().filter_map(Binding::parse).collect();
    let bound = bindings.iter().map(|binding| (binding.name.clone(), binding.entry.binding));
    assert_eq!(bound.collect::<HashMap<_, _>>(), used.collect(), "{label}");
    let is_storage = |binding: &&Binding| {
        matches!(binding.entry.ty, wgpu::BindingType::Buffer { ty: wgpu::BufferBindingType::Storage { .. }, .. })
    };
    assert!(bindings.iter().filter(is_storage).count() <= 8, "{label}");
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn each_stage_binds_all_that_it_uses_within_the_default_limits() {
    for variant in variants() {
        assert_binds_just_what_it_uses_within_the_default_limits(&variant.label, &variant.source);
    }
}

/// Each switch is on or off at random, but for what the options rule out.
fn random_settings(random: &mut fastrand::Rng) -> Settings {
    let shape = random.choice([Shape::Points, Shape::Lines, Shape::Triangles, Shape::Polygons]).unwrap();
    let all_reads = [Reads::Vertices, Reads::Indices, Reads::Prepared, Reads::PreparedForMany, Reads::Scene];
    let is_polygon = shape == Shape::Polygons;
    let reads = all_reads[random.usize(..if is_polygon { 2 } else { 5 })];
    let mut settings = Settings {
        shape,
        planes: random.choice([PlaneSet::One, PlaneSet::ClipSpace, PlaneSet::Six, PlaneSet::Fourteen]).unwrap(),
        reads,
        runs: is_polygon || (shape != Shape::Points && !reads.is_prepared() && random.bool()),
        has_w: random.bool(),
        projects: random.bool(),
        culls: random.bool(),
        negative_w: random.bool(),
        exact: !is_polygon && random.bool(),
        tags: random.bool(),
        outlines: random.bool(),
        live_caps: shape == Shape::Triangles && random.bool(),
        linear_fields: random.bool(),
        packed_fields: random.bool(),
        origins: !is_polygon && random.bool(),
        section_only: random.bool(),
        ..Settings::default()
    };
    let is_plain = settings.has_w && !settings.packed_fields && reads != Reads::Scene && !is_polygon;
    settings.wide_words = is_plain && random.bool();
    if !is_polygon && random.bool() { settings.with_cutaway() } else { settings }
}

#[test]
fn seeded_settings_link_to_valid_shaders() {
    let rounds: usize = std::env::var("WGPU_CLIP_ROUNDS").map_or(1, |text| text.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(1);
    for settings in std::iter::repeat_with(|| random_settings(&mut random)).take(8 * rounds) {
        assert_agree_on_the_size_of_a_record(settings);
        for stage in Stage::sequence(settings) {
            let label = format!("{stage:?} {settings:?}");
            assert_binds_just_what_it_uses_within_the_default_limits(&label, &stage.source(settings));
        }
    }
}
