//! Translates every shader for each back end, which needs no GPU.

use super::hazards;
use super::{parse, render_sources, variants, with_test_entry};
use crate::drawing::gpu::stages as drawing_stages;
use crate::gpu::caps::live::sources::stage_sources;
use crate::gpu::pipeline::sources::{CAPS_WGSL, WGSL, WGSL_WITH_USER_PLANES};

use naga::back::{glsl, msl, spv};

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
    assert_eq!(hazards::stores_that_fxc_refuses(&hazards::to_hlsl(&module, &info)), [""; 0], "{label}");
    assert!(!hazards::reads_num_workgroups(&module), "{label}");
    for entry in &module.entry_points {
        let options = glsl::Options { version: glsl::Version::new_gles(320), ..Default::default() };
        let options = if entry.stage == naga::ShaderStage::Compute { glsl::Options::default() } else { options };
        let pipeline =
            glsl::PipelineOptions { shader_stage: entry.stage, entry_point: entry.name.clone(), multiview: None };
        let mut text = String::new();
        glsl::Writer::new(&mut text, &module, &info, &options, &pipeline, Default::default()).unwrap().write().unwrap();
    }
}

#[test]
#[ignore = "slow: scripts/test --all runs it"]
fn every_variant_translates_to_spirv_msl_hlsl_and_glsl_with_no_known_hazard() {
    for variant in variants() {
        translate(&variant.label, &variant.source);
    }
    translate("caps", CAPS_WGSL);
    for functions in [WGSL, WGSL_WITH_USER_PLANES] {
        translate("the exported functions", &with_test_entry(functions));
    }
}

#[test]
fn live_caps_and_drawings_translate_too() {
    for (label, source) in stage_sources().into_iter().chain(drawing_stages::stage_sources()).chain(render_sources()) {
        translate(label, &source);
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
