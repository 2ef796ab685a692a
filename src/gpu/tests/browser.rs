//! The shaders in Chromium, whose compiler is stricter than naga.

use super::{variants, with_test_entry};
use crate::gpu::recipes::Recipe;
use crate::gpu::wgsl::{CAPS_WGSL, WGSL, WGSL_WITH_USER_PLANES};
use serde_json::json;

#[test]
#[ignore = "needs Chromium and Node.js: scripts/test-browser runs it"]
fn a_browser_creates_every_pipeline_and_runs_the_exported_functions() {
    let pipeline =
        |recipe: Recipe| json!({"label": format!("{} {:?}", recipe.label, recipe.settings), "code": recipe.source()});
    let work = json!({
        "compute": variants().into_iter().map(pipeline).collect::<Vec<_>>(),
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
