//! Creates render pipelines from the few settings in which ours differ.
//!
//! This file depends on wgpu alone. The viewer, the examples, the tests and the benchmarks include it by its path,
//! which keeps it out of the public API.

/// The parts of a `wgpu::RenderPipelineDescriptor` that vary. Start from [`Self::new`], and override some.
pub(crate) struct RenderSetup<'a> {
    pub(crate) label: &'a str,
    /// The module of both the vertex shader and the fragment shader.
    pub(crate) module: &'a wgpu::ShaderModule,
    /// An entry point needs a name only if the module has several for its stage.
    pub(crate) vertex_entry: Option<&'a str>,
    pub(crate) fragment_entry: Option<&'a str>,
    pub(crate) layout: Option<&'a wgpu::PipelineLayout>,
    pub(crate) buffers: &'a [Option<wgpu::VertexBufferLayout<'a>>],
    pub(crate) topology: wgpu::PrimitiveTopology,
    pub(crate) cull_mode: Option<wgpu::Face>,
    pub(crate) depth_stencil: Option<wgpu::DepthStencilState>,
    pub(crate) sample_count: u32,
    pub(crate) targets: &'a [Option<wgpu::ColorTargetState>],
}

impl<'a> RenderSetup<'a> {
    /// A pipeline for a triangle list, with no vertex buffer, no target and one sample.
    pub(crate) fn new(label: &'a str, module: &'a wgpu::ShaderModule) -> Self {
        Self {
            label,
            module,
            vertex_entry: None,
            fragment_entry: None,
            layout: None,
            buffers: &[],
            topology: wgpu::PrimitiveTopology::TriangleList,
            cull_mode: None,
            depth_stencil: None,
            sample_count: 1,
            targets: &[],
        }
    }

    pub(crate) fn create(self, device: &wgpu::Device) -> wgpu::RenderPipeline {
        let Self { module, buffers, topology, cull_mode, targets, .. } = self;
        let options = wgpu::PipelineCompilationOptions::default;
        device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(self.label),
            layout: self.layout,
            vertex: wgpu::VertexState {
                module,
                entry_point: self.vertex_entry,
                compilation_options: options(),
                buffers,
            },
            primitive: wgpu::PrimitiveState { topology, cull_mode, ..Default::default() },
            depth_stencil: self.depth_stencil,
            multisample: wgpu::MultisampleState { count: self.sample_count, ..Default::default() },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: self.fragment_entry,
                compilation_options: options(),
                targets,
            }),
            multiview_mask: None,
            cache: None,
        })
    }
}

/// The state that tests and writes depth with `compare`. With `None` it does neither.
pub(crate) fn depth_test(
    format: wgpu::TextureFormat,
    compare: Option<wgpu::CompareFunction>,
) -> wgpu::DepthStencilState {
    wgpu::DepthStencilState {
        format,
        depth_write_enabled: Some(compare.is_some()),
        depth_compare: Some(compare.unwrap_or(wgpu::CompareFunction::Always)),
        stencil: wgpu::StencilState::default(),
        bias: wgpu::DepthBiasState::default(),
    }
}
