//! Reads the resources that a stage binds from its source.

use crate::gpu::device::shader::{READ_ONLY, READ_WRITE};
use wgpu::BindingType;

#[derive(Debug)]
pub(crate) struct Binding {
    /// The name of the variable in WGSL, by which a recording chooses the resource.
    pub(crate) name: String,
    pub(crate) entry: wgpu::BindGroupLayoutEntry,
}

impl Binding {
    /// Reads a line such as `@group(0) @binding(6) var<storage, read> indices: array<u32>;`.
    pub(crate) fn parse(line: &str) -> Option<Self> {
        let (number, declaration) = line.strip_prefix("@group(0) @binding(")?.split_once(") ")?;
        let (variable, type_name) = declaration.split_once(": ")?;
        let (space, name) = variable.rsplit_once(' ')?;
        let buffer = |ty| BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None };
        let view_dimension = wgpu::TextureViewDimension::D2;
        let ty: BindingType = match (space, type_name) {
            ("var<uniform>", _) => buffer(wgpu::BufferBindingType::Uniform),
            ("var<storage, read>", _) => buffer(READ_ONLY),
            ("var<storage, read_write>", _) => buffer(READ_WRITE),
            (_, "texture_2d<u32>;") => {
                BindingType::Texture { sample_type: wgpu::TextureSampleType::Uint, view_dimension, multisampled: false }
            }
            (_, "texture_storage_2d<rgba32uint, write>;") => BindingType::StorageTexture {
                access: wgpu::StorageTextureAccess::WriteOnly,
                format: wgpu::TextureFormat::Rgba32Uint,
                view_dimension,
            },
            _ => return None,
        };
        let (binding, visibility) = (number.parse().ok()?, wgpu::ShaderStages::COMPUTE);
        Some(Self { name: name.to_owned(), entry: wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None } })
    }
}
