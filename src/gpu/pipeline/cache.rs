//! The pipeline cache, which compiles each pipeline when it is first needed.

use super::bindings::Binding;
use super::settings::Settings;
use super::stages::Stage;
use crate::error::Result;
use crate::gpu::device::error_scope::ErrorScope;
use crate::gpu::device::lock::lock;
use crate::gpu::device::shader;
use std::collections::{HashMap, HashSet};
use std::sync::{Arc, Mutex};

/// The stack of a compiling thread. Drivers' compilers expect as much as a main thread has.
#[cfg(not(target_arch = "wasm32"))]
const STACK_BYTES: usize = 8 << 20;

#[derive(Debug)]
pub(crate) struct Pipeline {
    pub(crate) pipeline: wgpu::ComputePipeline,
    pub(crate) layout: wgpu::BindGroupLayout,
    pub(crate) bindings: Vec<Binding>,
    source: String,
    error_scope: ErrorScope,
}

/// The device, and the app's own cache of what its driver has compiled.
pub(crate) type Compiler<'a> = (&'a wgpu::Device, Option<&'a wgpu::PipelineCache>);

impl Pipeline {
    pub(crate) fn new((device, cache): Compiler, stage: Stage, source: String) -> Result<Arc<Self>> {
        let label: &str = stage.descriptor().label;
        let bindings: Vec<Binding> = source.lines().filter_map(Binding::parse).collect();
        let entries: Vec<wgpu::BindGroupLayoutEntry> = bindings.iter().map(|binding| binding.entry).collect();
        let ((pipeline, layout), error_scope) = ErrorScope::watch(device, || {
            let layout: wgpu::BindGroupLayout = shader::group_layout(device, label, &entries);
            (shader::compute_pipeline(device, label, &source, Some(&layout), cache), layout)
        })?;
        Ok(Arc::new(Self { pipeline, layout, bindings, source, error_scope }))
    }
}

/// The compiled pipelines. No lock is held while compiling, so one thread can compile while another records.
#[derive(Debug, Default)]
pub(crate) struct PipelineCache {
    /// Settings that give a stage the same source share its pipeline.
    pub(crate) compiled: Mutex<HashMap<(Stage, Settings), Arc<Pipeline>>>,
    /// The settings of the recordings that an app has compiled ahead.
    ready: Mutex<HashSet<Settings>>,
}

impl PipelineCache {
    /// Returns a stage's pipeline, and compiles it if it is missing.
    ///
    /// A browser refuses a pipeline only after this has returned it. The next call reports the refusal, and the call
    /// after that compiles the pipeline again.
    pub(crate) fn get(&self, compiler: Compiler, stage: Stage, settings: Settings) -> Result<Arc<Pipeline>> {
        let known: Option<Arc<Pipeline>> = lock(&self.compiled).get(&(stage, settings)).cloned();
        let add = || -> Result<Arc<Pipeline>> {
            let source: String = stage.source(settings);
            let same = lock(&self.compiled).values().find(|other| other.source == source).cloned();
            let pipeline: Arc<Pipeline> = same.map_or_else(|| Pipeline::new(compiler, stage, source), Ok)?;
            Ok(lock(&self.compiled).entry((stage, settings)).or_insert(pipeline).clone())
        };
        let pipeline: Arc<Pipeline> = known.map_or_else(add, Ok)?;
        let forget = |_: &_| lock(&self.compiled).retain(|_, other| !Arc::ptr_eq(other, &pipeline));
        pipeline.error_scope.check().inspect_err(forget)?;
        Ok(pipeline)
    }

    /// Compiles the missing pipelines of `stages`, each on a thread of its own. Errors are left for [`Self::get`].
    #[cfg(not(target_arch = "wasm32"))]
    pub(crate) fn compile_together(&self, compiler: Compiler, stages: &[Stage], settings: Settings) {
        std::thread::scope(|scope| {
            for &stage in stages {
                // GL has one context, and wgpu gives up on a thread that waits long for it.
                let is_missing: bool = !lock(&self.compiled).contains_key(&(stage, settings));
                if is_missing && compiler.0.adapter_info().backend != wgpu::Backend::Gl {
                    let compile = move || drop(self.get(compiler, stage, settings));
                    drop(std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, compile));
                }
            }
        });
    }

    #[cfg(target_arch = "wasm32")]
    pub(crate) fn compile_together(&self, _: Compiler, _: &[Stage], _: Settings) {}

    pub(crate) fn mark_ready(&self, settings: Settings) {
        lock(&self.ready).insert(settings);
    }

    /// Returns `wanted`, unless only a variant for more planes has been compiled ahead.
    pub(crate) fn prefer_ready(&self, wanted: Settings) -> Settings {
        let ready = lock(&self.ready);
        let mut choices = wanted.planes.and_wider().map(|planes| Settings { planes, ..wanted });
        choices.find(|settings| ready.contains(settings)).unwrap_or(wanted)
    }
}
