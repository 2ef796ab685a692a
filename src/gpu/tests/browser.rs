//! Compiles the shaders in Chromium, whose compiler is stricter than naga.

use super::{render_sources, variants, with_test_entry};
use crate::drawing::gpu::stages as drawing_stages;
use crate::gpu::caps::live::sources::stage_sources;
use crate::gpu::pipeline::settings::PlaneSet;
use crate::gpu::pipeline::sources::{CAPS_WGSL, WGSL, WGSL_WITH_USER_PLANES};

use serde_json::json;

#[test]
#[ignore = "needs Chromium and Node.js: scripts/test-browser runs it"]
fn a_browser_compiles_every_shader_and_runs_the_exported_functions() {
    // SwiftShader takes seconds to build a cutter. The wasm test runs those of clip space, and one plane is quick.
    let engine = variants().into_iter().map(|variant| {
        let is_built = variant.settings.planes == PlaneSet::One;
        json!({"label": variant.label, "code": variant.source, "isBuilt": is_built})
    });
    let others = stage_sources().into_iter().chain(drawing_stages::stage_sources());
    let others = others.map(|(label, code)| json!({"label": label, "code": code, "isBuilt": true}));
    let work = json!({
        "compute": engine.chain(others).collect::<Vec<_>>(),
        "render": render_sources(),
        "caps": CAPS_WGSL,
        "functions": ([WGSL, WGSL_WITH_USER_PLANES].map(with_test_entry)),
    });
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("work.json"), work.to_string()).unwrap();
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/browser/run.mjs");
    assert!(
        std::process::Command::new("node").args([script, "shaders.mjs"]).arg(folder.path()).status().unwrap().success()
    );
}
