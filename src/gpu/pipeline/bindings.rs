//! The resources that stages bind.

use crate::gpu::device::shader::{READ_ONLY, READ_WRITE};

/// A resource of the stages. Its value is its binding number in every shader.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binding {
    Params = 0,
    Volumes = 1,
    Work = 2,
    Ranges = 3,
    /// The head of the work list that the stage appends to.
    NextList = 4,
    Vertices = 5,
    Indices = 6,
    PrimitiveTexels = 7,
    PositionTexels = 8,
    OutIndices = 9,
    OutTags = 10,
    Bounds = 12,
    OutVertices = 14,
    OutCuts = 15,
    OutChords = 16,
    /// The head of the work list that the stage consumes.
    List = 17,
    ItemSizes = 18,
    Totals = 19,
    /// The parameters of one dispatch of `gather`.
    Job = 21,
    Instances = 22,
    Matrices = 23,
    FenwickTrees = 24,
    OutVolumes = 25,
    OutDrawSlots = 26,
    OutDraws = 27,
}

impl Binding {
    pub(crate) fn layout_entry(self) -> wgpu::BindGroupLayoutEntry {
        use Binding::*;
        let buffer = |ty: wgpu::BufferBindingType| wgpu::BindingType::Buffer {
            ty,
            has_dynamic_offset: false,
            min_binding_size: None,
        };
        let view_dimension = wgpu::TextureViewDimension::D2;
        let ty = match self {
            Params | List | Job => buffer(wgpu::BufferBindingType::Uniform),
            Vertices | Indices | Instances | Matrices => buffer(READ_ONLY),
            Work | Ranges | NextList | ItemSizes | Totals | OutIndices | OutTags | OutVertices | OutCuts
            | OutChords | FenwickTrees | OutDrawSlots | OutDraws => buffer(READ_WRITE),
            Volumes | PrimitiveTexels | PositionTexels | Bounds => wgpu::BindingType::Texture {
                sample_type: wgpu::TextureSampleType::Uint,
                view_dimension,
                multisampled: false,
            },
            OutVolumes => wgpu::BindingType::StorageTexture {
                access: wgpu::StorageTextureAccess::WriteOnly,
                format: wgpu::TextureFormat::Rgba32Uint,
                view_dimension,
            },
        };
        wgpu::BindGroupLayoutEntry { binding: self as u32, visibility: wgpu::ShaderStages::COMPUTE, ty, count: None }
    }
}
