//! The library in a browser. `scripts/test-wasm` builds and runs it. Any failure is a panic.

mod cases;
mod late_errors;
mod memory;

// The command's reader of batch files and the library tests' model, of which this needs only a part.
#[allow(dead_code)]
#[path = "../../../../src/bin/wgpu-clip/commands/batch/file.rs"]
mod file;
#[allow(dead_code)]
#[path = "../../../../src/bin/wgpu-clip/support"]
mod support {
    pub mod json;
    pub mod result;
    pub mod text;
}
#[allow(dead_code)]
#[path = "../../../library/support/model.rs"]
mod model;

use model::Forgiving;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = console)]
    fn log(text: &str);
    #[wasm_bindgen(js_namespace = spy, js_name = refuseNext)]
    fn refuse_next(label: &str);
    #[wasm_bindgen(js_namespace = spy, js_name = liveLabels)]
    fn live_labels() -> Vec<String>;
    #[wasm_bindgen(js_namespace = spy)]
    async fn pause();
}

impl Forgiving {
    /// Waits until the browser has answered all that was asked of it.
    async fn settle(&self) {
        let scope = self.device.push_error_scope(wgpu::ErrorFilter::Validation);
        scope.pop().await;
        let is_done = std::sync::Arc::new(std::sync::OnceLock::new());
        let report = is_done.clone();
        self.queue.on_submitted_work_done(move || report.set(()).unwrap());
        while is_done.get().is_none() {
            pause().await;
        }
        pause().await;
    }
}

#[wasm_bindgen]
pub async fn run() -> String {
    std::panic::set_hook(Box::new(|panic| log(&panic.to_string())));
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle());
    let adapter = instance.request_adapter(&Default::default()).await.unwrap();
    let (device, queue) = adapter.request_device(&Default::default()).await.unwrap();
    let gpu = Forgiving::new(&device, &queue);

    memory::what_is_dropped_is_freed_once_no_encoder_needs_it(&gpu).await;
    let clip_count = cases::the_shared_cases_pass_the_checker(&gpu).await;
    cases::a_scene_passes_the_checker(&gpu).await;
    cases::a_cut_is_capped_as_on_the_cpu(&gpu).await;
    gpu.settle().await;
    assert_eq!(gpu.errors(), 0);

    log("Frames that fail");
    late_errors::what_the_device_refuses_is_reported_and_made_again(&gpu).await;
    late_errors::a_refused_output_or_mesh_is_an_error_from_then_on(&gpu).await;
    late_errors::a_bad_buffer_of_the_apps_goes_to_its_error_handler(&gpu).await;
    model::run(&gpu, 0..30).await;
    format!("{clip_count} clips passed the checker, and the tests of memory, late errors and failed frames passed")
}
