//! Short ways to create the shader modules, layouts and pipelines that every stage and renderer needs.

use std::pin::pin;
use std::task::{Context, Poll, Waker};
use wgpu::{BindGroupLayout, BindGroupLayoutEntry, BufferBindingType, Device, ShaderStages};

pub(crate) const READ_ONLY: BufferBindingType = BufferBindingType::Storage { read_only: true };
pub(crate) const READ_WRITE: BufferBindingType = BufferBindingType::Storage { read_only: false };

pub(crate) fn module(device: &Device, label: &str, source: &str) -> wgpu::ShaderModule {
    #[cfg(feature = "harness")]
    dump(label, source);
    let source = wgpu::ShaderSource::Wgsl(source.into());
    device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(label), source })
}

/// Writes the source to the folder that `WGPU_CLIP_DUMP_SHADERS` names, if that is set. A hash tells variants apart.
#[cfg(feature = "harness")]
fn dump(label: &str, source: &str) {
    use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
    let Some(folder) = std::env::var_os("WGPU_CLIP_DUMP_SHADERS").map(std::path::PathBuf::from) else { return };
    let hash: u64 = BuildHasherDefault::<DefaultHasher>::default().hash_one(source);
    let path = folder.join(format!("{}-{hash:016x}.wgsl", label.replace("::", "-")));
    if let Err(error) = std::fs::create_dir_all(&folder).and_then(|()| std::fs::write(&path, source)) {
        eprintln!("WGPU_CLIP_DUMP_SHADERS: {}: {error}", path.display());
    }
}

/// The first error that the shader compiler has reported by now. wgpu's own error leaves its text out.
pub(crate) fn complaint_about(module: &wgpu::ShaderModule, name: &str) -> Option<String> {
    let Poll::Ready(info) = pin!(module.get_compilation_info()).poll(&mut Context::from_waker(Waker::noop())) else {
        return None;
    };
    let error = info.messages.into_iter().find(|each| each.message_type == wgpu::CompilationMessageType::Error)?;
    Some(format!("{name} does not compile: {}", error.message.trim()))
}

pub(crate) fn buffer_entry(binding: u32, visibility: ShaderStages, ty: BufferBindingType) -> BindGroupLayoutEntry {
    let ty = wgpu::BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None };
    BindGroupLayoutEntry { binding, visibility, ty, count: None }
}

pub(crate) fn group_layout(device: &Device, label: &str, entries: &[BindGroupLayoutEntry]) -> BindGroupLayout {
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: Some(label), entries })
}

pub(crate) fn pipeline_layout(device: &Device, label: &str, groups: &[&BindGroupLayout]) -> wgpu::PipelineLayout {
    let bind_group_layouts: &[Option<&BindGroupLayout>] = &groups.iter().copied().map(Some).collect::<Vec<_>>();
    device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
        label: Some(label),
        bind_group_layouts,
        immediate_size: 0,
    })
}

/// Creates a bind group whose resources take the bindings from 0 on.
pub(crate) fn bind_group<'a>(
    device: &Device,
    label: &str,
    layout: &BindGroupLayout,
    resources: impl IntoIterator<Item = wgpu::BindingResource<'a>>,
) -> wgpu::BindGroup {
    let entries: Vec<wgpu::BindGroupEntry> =
        (0..).zip(resources).map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }).collect();
    device.create_bind_group(&wgpu::BindGroupDescriptor { label: Some(label), layout, entries: &entries })
}

/// Creates a pipeline for the entry point `main`. With no layout, wgpu derives one from the bindings that the shader
/// uses.
pub(crate) fn compute_pipeline(
    device: &Device,
    label: &str,
    source: &str,
    layout: Option<&BindGroupLayout>,
    cache: Option<&wgpu::PipelineCache>,
) -> wgpu::ComputePipeline {
    device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: Some(label),
        layout: layout.map(|group| pipeline_layout(device, label, &[group])).as_ref(),
        module: &module(device, label, source),
        entry_point: Some("main"),
        compilation_options: Default::default(),
        cache,
    })
}
