//! Every shader, through compilers that need no GPU of ours.

use super::caps::Cap;
use super::params::{self, *};
use super::shaders::*;
use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};
use std::collections::HashSet;
use std::mem::offset_of;

/// Every way in which the files are joined, with the overrides off, and on in the two sets that go together.
fn variants() -> Vec<(Stage, Settings)> {
    use Stage::*;
    let stages = [Outcodes, FindRuns, NumberRuns, Cull, Classify, Count, Cut, Chords, Place, Emit, Finish];
    let flat = RUNS | INDEXED | HAS_W | NEGATIVE_W | CULLS | TAGS | OUTLINES | INDEXES_SLOTS;
    let prepared = PREPARED | MANY_VOLUMES | PROJECTS | ANY_ORDER | CAPS;
    let (mut seen, mut variants) = (HashSet::new(), Vec::new());
    for (corners, cutter) in [(1, 0), (2, 0), (3, 0), (3, POLYGONS | RUNS), (2, EXACT), (3, EXACT)] {
        let rests = if cutter & POLYGONS != 0 {
            vec![0, flat]
        } else {
            vec![if corners == 3 { INDEXED | MIRRORS_INDICES } else { MIRRORS_VERTICES }, flat, prepared]
        };
        for flags in
            [FRUSTUM, 0, WIDE].into_iter().flat_map(|planes| rests.iter().map(move |rest| planes | cutter | rest))
        {
            let runs = |&stage: &Stage| !(stage == Count && flags & ANY_ORDER != 0);
            let narrowed =
                stages.into_iter().filter(runs).map(|stage| (stage, stage.narrow(Settings { corners, flags })));
            variants.extend(narrowed.filter(|&variant| seen.insert(variant)));
        }
    }
    variants
}

fn parse(source: &str) -> (naga::Module, ModuleInfo) {
    let module =
        naga::front::wgsl::parse_str(source).unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)));
    let info = Validator::new(ValidationFlags::all(), Capabilities::empty()).validate(&module);
    (module, info.unwrap_or_else(|error| panic!("{}", error.emit_to_string(source))))
}

fn translate(source: &str, constants: &[(&str, f64)]) {
    use naga::back::{glsl, hlsl, msl, pipeline_constants, spv};
    let (module, info) = parse(source);
    let constants = constants.iter().map(|&(name, value)| (name.to_owned(), value)).collect();
    assert!(!module.entry_points.is_empty());
    for entry in &module.entry_points {
        let (module, info) =
            pipeline_constants::process_overrides(&module, &info, Some((entry.stage, &entry.name)), &constants)
                .unwrap();
        assert!(spv::write_vec(&module, &info, &Default::default(), None).unwrap().len() > 20);
        let metal = msl::Options { lang_version: (2, 1), ..Default::default() };
        let (_, reflection) = msl::write_string(&module, &info, &metal, &Default::default()).unwrap();
        assert!(reflection.entry_point_names.iter().all(Result::is_ok));
        let (mut text, options, pipeline) = (String::new(), hlsl::Options::default(), hlsl::PipelineOptions::default());
        let reflection = hlsl::Writer::new(&mut text, &options, &pipeline).write(&module, &info, None).unwrap();
        assert!(reflection.entry_point_names.iter().all(Result::is_ok));
        let (options, pipeline) = (
            glsl::Options::default(),
            glsl::PipelineOptions { shader_stage: entry.stage, entry_point: entry.name.clone(), multiview: None },
        );
        glsl::Writer::new(&mut text, &module, &info, &options, &pipeline, Default::default()).unwrap().write().unwrap();
    }
}

fn with_test_entry(functions: &str) -> String {
    [functions, "fn set_planes() {}\n", include_str!("../../tests/functions.wgsl")].concat()
}

#[test]
fn every_variant_translates_to_spirv_msl_hlsl_and_glsl() {
    for (stage, settings) in variants() {
        translate(&stage.source(settings), &settings.constants());
    }
    for source in [CAPS_WGSL.to_owned(), with_test_entry(WGSL), with_test_entry(WGSL_WITH_USER_PLANES)] {
        translate(&source, &[]);
    }
}

#[test]
fn the_exported_functions_have_prefixes_and_no_bindings() {
    for (module, _) in [WGSL, WGSL_WITH_USER_PLANES].map(parse) {
        let structs = module.types.iter().map(|(_, ty)| &ty.name);
        let values =
            module.constants.iter().map(|(_, c)| &c.name).chain(module.global_variables.iter().map(|(_, v)| &v.name));
        let mut names = module.functions.iter().map(|(_, f)| &f.name).chain(structs).chain(values).flatten();
        assert_eq!(
            names.find(|name| !["wgpu_clip_", "WgpuClip", "WGPU_CLIP_"].iter().any(|prefix| name.starts_with(prefix))),
            None
        );
        assert!(
            module.overrides.is_empty()
                && module.global_variables.iter().all(|(_, variable)| variable.binding.is_none())
        );
    }
}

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
    let settings = Settings { corners: 3, flags: 0 };
    let source = [Stage::Chords, Stage::Outcodes, Stage::Place].map(|stage| stage.source(settings));
    let fields = offsets!(Params: zero topology space front_sign culls_front vertex_count first_vertex_word stride position_offset
        field_count index_count first_index short_indices first_slot slot_count input_count invalid_count node_count volume_count
        first_copy primitive_room vertex_room cut_room item_room straddler_room runs_at nodes_at items_at straddlers_at queue_at
        volume fields);
    assert_eq!(wgsl_layout(&source[0], "Params"), (size_of::<Params>(), fields));
    let fields = offsets!(Range: draw draw_outline draw_caps primitives vertices cuts chords input fates first_lost unexamined items);
    assert_eq!(wgsl_layout(&source[0], "Range"), (size_of::<Range>(), fields));
    assert_eq!(wgsl_layout(CAPS_WGSL, "Cap").1, offsets!(Cap: to_clip color others slot));
    for source in [&source[0], CAPS_WGSL] {
        assert_eq!(
            [wgsl_layout(source, "Chord").0 as u64, wgsl_layout(source, "Chords").1[1].1 as u64],
            [params::CHORD_BYTES, params::CHORDS_HEADER_BYTES]
        );
    }

    let constants = [
        ("GROUP_SIZE", GROUP_SIZE),
        ("GROUPS_ACROSS", GROUPS_ACROSS),
        ("SCAN_SIZE", SCAN_SIZE),
        ("VERTICES_EACH", VERTICES_EACH),
        ("ITEM_WORDS", ITEM_WORDS),
        ("STRADDLER_WORDS", STRADDLER_WORDS),
        ("RUN_WORDS", RUN_WORDS),
        ("BINS", HEADER_WORDS - 16),
        ("BIN_COUNT", 16),
    ];
    for (name, value) in constants {
        assert!(source.concat().contains(&format!("const {name} = {value}u;")), "{name}");
    }
}

#[test]
#[ignore = "needs Chromium and Node.js: scripts/test-browser runs it"]
fn a_browser_creates_every_pipeline_and_runs_the_exported_functions() {
    use serde_json::json;
    let pipeline = |(stage, settings): (Stage, Settings)| {
        let constants: serde_json::Map<_, _> =
            settings.constants().into_iter().map(|(name, value)| (name.to_owned(), value.into())).collect();
        json!({"label": format!("{stage:?} {settings:?}"), "code": stage.source(settings), "constants": constants})
    };
    let work = json!({
        "compute": variants().into_iter().map(pipeline).collect::<Vec<_>>(),
        "caps": CAPS_WGSL,
        "functions": ([WGSL, WGSL_WITH_USER_PLANES].map(with_test_entry)),
    });
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, work.to_string()).unwrap();
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/browser/run.mjs");
    assert!(std::process::Command::new("node").arg(script).arg(file.path()).status().unwrap().success());
}
