//! The pipeline cache, which compiles each pipeline when it is first needed.

use super::bindings::Binding;
use super::descriptors::StageDescriptor;
use super::settings::Settings;
use super::stages::Stage;
use crate::error::Result;
use crate::gpu::device::error_scope::ErrorScope;
use crate::gpu::device::lock::lock;
use crate::gpu::device::shader;
use std::collections::{HashMap, HashSet};
use std::sync::Mutex;

/// The stack of a compiling thread. Drivers' compilers expect as much as a main thread has.
#[cfg(not(target_arch = "wasm32"))]
const STACK_BYTES: usize = 8 << 20;

#[derive(Clone, Debug)]
pub(crate) struct Pipeline {
    pub(crate) pipeline: wgpu::ComputePipeline,
    pub(crate) layout: wgpu::BindGroupLayout,
}

/// The compiled pipelines. No lock is held while compiling, so one thread can compile while another records.
#[derive(Debug, Default)]
pub(crate) struct PipelineCache {
    compiled: Mutex<HashMap<(Stage, Settings), (Pipeline, ErrorScope)>>,
    /// The settings of the recordings that an app has compiled ahead.
    ready: Mutex<HashSet<Settings>>,
    /// The settings that [`Self::compile_together`] has already been given.
    #[cfg(not(target_arch = "wasm32"))]
    met: Mutex<HashSet<Settings>>,
}

impl PipelineCache {
    /// Returns a stage's pipeline, and compiles it if it is missing.
    ///
    /// A browser refuses a pipeline only after this has returned it. The next call reports the refusal, and the call
    /// after that compiles the pipeline again.
    pub(crate) fn get(
        &self,
        device: &wgpu::Device,
        cache: Option<&wgpu::PipelineCache>,
        stage: Stage,
        descriptor: &StageDescriptor,
    ) -> Result<Pipeline> {
        let key = (stage, descriptor.settings);
        let known: Option<(Pipeline, ErrorScope)> = lock(&self.compiled).get(&key).cloned();
        if let Some((pipeline, error_scope)) = known {
            return error_scope.check().map(|()| pipeline).inspect_err(|_| drop(lock(&self.compiled).remove(&key)));
        }
        let compiled = ErrorScope::watch(device, || compile(device, cache, descriptor, &descriptor.source()))?;
        Ok(lock(&self.compiled).entry(key).or_insert(compiled).0.clone())
    }

    /// Compiles the missing pipelines of `stages`, each on a thread of its own. Errors are left for [`Self::get`].
    #[cfg(not(target_arch = "wasm32"))]
    pub(crate) fn compile_together(
        &self,
        device: &wgpu::Device,
        cache: Option<&wgpu::PipelineCache>,
        stages: &[Stage],
        settings: Settings,
    ) {
        // GL has one context, and wgpu gives up on a thread that waits long for it.
        if !lock(&self.met).insert(settings) || device.adapter_info().backend == wgpu::Backend::Gl {
            return;
        }
        std::thread::scope(|scope| {
            for &stage in stages {
                let compile = move || drop(self.get(device, cache, stage, &stage.descriptor(settings)));
                drop(std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, compile));
            }
        });
    }

    #[cfg(target_arch = "wasm32")]
    pub(crate) fn compile_together(&self, _: &wgpu::Device, _: Option<&wgpu::PipelineCache>, _: &[Stage], _: Settings) {
    }

    pub(crate) fn mark_ready(&self, settings: Settings) {
        lock(&self.ready).insert(settings);
    }

    /// Returns `wanted`, unless only a variant for more planes has been compiled ahead.
    pub(crate) fn prefer_ready(&self, wanted: Settings) -> Settings {
        let ready = lock(&self.ready);
        let mut choices = wanted.planes.and_wider().iter().map(|&planes| Settings { planes, ..wanted });
        choices.find(|settings| ready.contains(settings)).unwrap_or(wanted)
    }

    /// Replaces the source of a stage, so that a test can plant a fault.
    #[cfg(test)]
    pub(crate) fn plant(&self, device: &wgpu::Device, stage: Stage, descriptor: &StageDescriptor, source: &str) {
        let pipeline: Pipeline = compile(device, None, descriptor, source);
        lock(&self.compiled).insert((stage, descriptor.settings), (pipeline, ErrorScope::default()));
    }
}

fn compile(
    device: &wgpu::Device,
    cache: Option<&wgpu::PipelineCache>,
    descriptor: &StageDescriptor,
    source: &str,
) -> Pipeline {
    let entries: Vec<wgpu::BindGroupLayoutEntry> = descriptor.bindings().map(Binding::layout_entry).collect();
    let layout: wgpu::BindGroupLayout = shader::group_layout(device, descriptor.label, &entries);
    Pipeline { pipeline: shader::compute_pipeline(device, descriptor.label, source, Some(&layout), cache), layout }
}
