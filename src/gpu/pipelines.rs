//! Compiles each pipeline when it is first needed, and keeps it.

use super::bindings::Binding;
use super::device::lock;
use super::recipes::Recipe;
use super::settings::Settings;
use super::shader;
use super::stages::Stage;
use super::verdict::Verdict;
use crate::Result;
use std::collections::{HashMap, HashSet};
use std::sync::Mutex;

/// As much as a main thread has, which is what drivers' compilers expect.
#[cfg(not(target_arch = "wasm32"))]
const STACK_BYTES: usize = 8 << 20;

#[derive(Clone, Debug)]
pub(super) struct Pipeline {
    pub(super) pipeline: wgpu::ComputePipeline,
    pub(super) layout: wgpu::BindGroupLayout,
}

/// No lock is held while compiling, so one thread can compile while another records.
#[derive(Debug, Default)]
pub(super) struct Pipelines {
    compiled: Mutex<HashMap<(Stage, Settings), (Pipeline, Verdict)>>,
    /// The settings of the recordings that an app has compiled ahead.
    ready: Mutex<HashSet<Settings>>,
    /// Those that [`Self::compile_together`] has been given.
    #[cfg(not(target_arch = "wasm32"))]
    met: Mutex<HashSet<Settings>>,
}

impl Pipelines {
    /// A browser refuses a pipeline only after this has returned it. The next call reports that, and the one
    /// after compiles it again.
    pub(super) fn get(
        &self,
        device: &wgpu::Device,
        cache: Option<&wgpu::PipelineCache>,
        stage: Stage,
        recipe: &Recipe,
    ) -> Result<Pipeline> {
        let key = (stage, recipe.settings);
        let known: Option<(Pipeline, Verdict)> = lock(&self.compiled).get(&key).cloned();
        if let Some((pipeline, verdict)) = known {
            return verdict.check().map(|()| pipeline).inspect_err(|_| drop(lock(&self.compiled).remove(&key)));
        }
        let compiled = Verdict::watch(device, || compile(device, cache, recipe, &recipe.source()))?;
        Ok(lock(&self.compiled).entry(key).or_insert(compiled).0.clone())
    }

    /// Compiles those of `stages` that are missing, each on a thread of its own. Errors are left for [`Self::get`].
    #[cfg(not(target_arch = "wasm32"))]
    pub(super) fn compile_together(&self, clipper: &super::Clipper, stages: &[Stage], settings: Settings) {
        let device: &wgpu::Device = &clipper.shared.device;
        // GL has one context, and wgpu gives up on a thread that waits long for it.
        if !lock(&self.met).insert(settings) || device.adapter_info().backend == wgpu::Backend::Gl {
            return;
        }
        std::thread::scope(|scope| {
            for &stage in stages {
                let compile = move || drop(self.get(device, clipper.cache.as_ref(), stage, &stage.recipe(settings)));
                drop(std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, compile));
            }
        });
    }

    #[cfg(target_arch = "wasm32")]
    pub(super) fn compile_together(&self, _: &super::Clipper, _: &[Stage], _: Settings) {}

    pub(super) fn mark_ready(&self, settings: Settings) {
        lock(&self.ready).insert(settings);
    }

    /// `wanted`, unless only settings with room for more planes have been compiled ahead.
    pub(super) fn prefer_ready(&self, wanted: Settings) -> Settings {
        let ready = lock(&self.ready);
        let mut choices = wanted.planes.and_wider().iter().map(|&planes| Settings { planes, ..wanted });
        choices.find(|settings| ready.contains(settings)).unwrap_or(wanted)
    }

    /// Puts other source in the place of a stage's own.
    #[cfg(test)]
    pub(super) fn plant(&self, device: &wgpu::Device, stage: Stage, recipe: &Recipe, source: &str) {
        let pipeline: Pipeline = compile(device, None, recipe, source);
        lock(&self.compiled).insert((stage, recipe.settings), (pipeline, Verdict::default()));
    }
}

fn compile(device: &wgpu::Device, cache: Option<&wgpu::PipelineCache>, recipe: &Recipe, source: &str) -> Pipeline {
    let entries: Vec<wgpu::BindGroupLayoutEntry> = recipe.bindings().map(Binding::layout_entry).collect();
    let layout: wgpu::BindGroupLayout = shader::group_layout(device, recipe.label, &entries);
    Pipeline { pipeline: shader::compute_pipeline(device, recipe.label, source, Some(&layout), cache), layout }
}
