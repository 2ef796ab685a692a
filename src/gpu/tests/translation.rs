//! Every shader, through compilers that need no GPU of ours.

use super::{hazards, parse, variants, with_test_entry};
use crate::gpu::live_caps;
use crate::gpu::wgsl::{CAPS_WGSL, WGSL, WGSL_WITH_USER_PLANES};
use naga::back::{glsl, hlsl, msl, spv};

pub(super) fn to_hlsl(module: &naga::Module, info: &naga::valid::ModuleInfo) -> String {
    let mut text = String::new();
    let (options, pipeline) = (hlsl::Options::default(), hlsl::PipelineOptions::default());
    let reflection = hlsl::Writer::new(&mut text, &options, &pipeline).write(module, info, None).unwrap();
    assert!(reflection.entry_point_names.iter().all(Result::is_ok));
    text
}

fn translate(label: &str, source: &str) {
    let (module, info) = parse(source);
    assert!(!module.entry_points.is_empty());
    assert!(spv::write_vec(&module, &info, &Default::default(), None).unwrap().len() > 20);
    // Metal's writer refuses a module that still has an override, such as Safari trips over.
    let metal = msl::Options { lang_version: (2, 1), ..Default::default() };
    let (text, reflection) = msl::write_string(&module, &info, &metal, &Default::default()).unwrap();
    assert!(reflection.entry_point_names.iter().all(Result::is_ok));
    assert!(module.overrides.is_empty() && !text.contains("function_constant"), "{label}");
    assert_eq!(hazards::atomic_loads_and_stores(&text), [""; 0], "{label}");
    assert_eq!(hazards::stores_that_fxc_refuses(&to_hlsl(&module, &info)), [""; 0], "{label}");
    assert!(!hazards::reads_num_workgroups(&module), "{label}");
    for entry in &module.entry_points {
        let options = glsl::Options::default();
        let pipeline =
            glsl::PipelineOptions { shader_stage: entry.stage, entry_point: entry.name.clone(), multiview: None };
        let mut text = String::new();
        glsl::Writer::new(&mut text, &module, &info, &options, &pipeline, Default::default()).unwrap().write().unwrap();
    }
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn every_variant_translates_to_spirv_msl_hlsl_and_glsl_with_no_known_hazard() {
    for recipe in variants() {
        translate(&format!("{} {:?}", recipe.label, recipe.settings), &recipe.source());
    }
    translate("caps", CAPS_WGSL);
    for functions in [WGSL, WGSL_WITH_USER_PLANES] {
        translate("the exported functions", &with_test_entry(functions));
    }
}

#[test]
fn live_caps_and_drawings_translate_too() {
    for (label, source) in live_caps::stage_sources().into_iter().chain(crate::drawing::stage_sources()) {
        translate(label, &source);
    }
    translate("live caps", &live_caps::draw_source(0, false, None));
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
