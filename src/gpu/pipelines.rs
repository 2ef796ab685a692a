//! Compiles each pipeline when it is first needed, and keeps it.

use super::device::{guarded, lock};
use super::shaders::{Binding, Settings, Stage};
use crate::Result;
use std::collections::HashMap;
use std::sync::Mutex;

#[derive(Clone, Debug)]
pub(super) struct Pipeline {
    pub(super) pipeline: wgpu::ComputePipeline,
    pub(super) layout: wgpu::BindGroupLayout,
}

#[derive(Debug, Default)]
pub(super) struct Pipelines(Mutex<HashMap<(Stage, Settings), Pipeline>>);

impl Pipelines {
    pub(super) fn get(&self, device: &wgpu::Device, stage: Stage, settings: Settings) -> Result<Pipeline> {
        let settings = stage.narrow(settings);
        if let Some(pipeline) = lock(&self.0).get(&(stage, settings)) {
            return Ok(pipeline.clone());
        }
        let pipeline = guarded(device, || compile(device, stage, settings))?;
        Ok(lock(&self.0).entry((stage, settings)).or_insert(pipeline).clone())
    }
}

fn compile(device: &wgpu::Device, stage: Stage, settings: Settings) -> Pipeline {
    let label = Some(stage.label());
    let source = wgpu::ShaderSource::Wgsl(stage.source(settings).into());
    let module = device.create_shader_module(wgpu::ShaderModuleDescriptor { label, source });
    let entries: Vec<wgpu::BindGroupLayoutEntry> = stage.bindings().into_iter().map(layout_entry).collect();
    let layout = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label, entries: &entries });
    let pipeline_layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
        label,
        bind_group_layouts: &[Some(&layout)],
        immediate_size: 0,
    });
    let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label,
        layout: Some(&pipeline_layout),
        module: &module,
        entry_point: Some("main"),
        compilation_options: wgpu::PipelineCompilationOptions {
            constants: &settings.constants(),
            // The scan writes all of its workgroup memory before it reads any.
            zero_initialize_workgroup_memory: false,
        },
        cache: None,
    });
    Pipeline { pipeline, layout }
}

fn layout_entry(binding: Binding) -> wgpu::BindGroupLayoutEntry {
    use Binding::*;
    let buffer = |ty: wgpu::BufferBindingType| wgpu::BindingType::Buffer {
        ty,
        has_dynamic_offset: false,
        min_binding_size: None,
    };
    let view_dimension = wgpu::TextureViewDimension::D2;
    let ty = match binding {
        Params => buffer(wgpu::BufferBindingType::Uniform),
        Vertices | Indices => buffer(wgpu::BufferBindingType::Storage { read_only: true }),
        Work | Ranges | NextDispatch | OutIndices | OutTags | OutVertices | OutCuts | OutChords => {
            buffer(wgpu::BufferBindingType::Storage { read_only: false })
        }
        Volumes | PrimitiveTexels | PositionTexels | Bounds | Outcodes => wgpu::BindingType::Texture {
            sample_type: wgpu::TextureSampleType::Uint,
            view_dimension,
            multisampled: false,
        },
        OutOutcodes => wgpu::BindingType::StorageTexture {
            access: wgpu::StorageTextureAccess::WriteOnly,
            format: wgpu::TextureFormat::R32Uint,
            view_dimension,
        },
    };
    wgpu::BindGroupLayoutEntry { binding: binding as u32, visibility: wgpu::ShaderStages::COMPUTE, ty, count: None }
}
