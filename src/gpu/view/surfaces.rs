//! Draws what is left of a scene's instances, with our shader or the app's.

use super::shading::{Shading, source_with};
use crate::error::{Error, Result};
use crate::gpu::caps::live::caps::LiveCaps;
use crate::gpu::caps::live::pass::CapPass;
use crate::gpu::device::error_scope::ErrorScope;
use crate::gpu::device::render_pipeline::{RenderSetup, depth_test};
use crate::gpu::device::shader;
use crate::gpu::pipeline::sources::wgsl;
use crate::gpu::scene::buffer::{SceneBuffer, ScenePipeline};

const LABEL: &str = "wgpu_clip::surfaces";

#[derive(Debug)]
pub(crate) struct SurfaceRenderer {
    pub(crate) shading: Shading,
    pipeline: ScenePipeline,
    error_scope: ErrorScope,
    group: u32,
}

impl SurfaceRenderer {
    pub(crate) fn new(kept: &SceneBuffer, pass: &CapPass) -> Result<Self> {
        let device: &wgpu::Device = &kept.cut.device;
        let shading = Shading::new(device, pass)?;
        let (source, targets) = match pass.surface_shader {
            Some(wgsl) => (source_with(wgsl, pass.layouts.len()), pass.targets.clone()),
            None => {
                let attributes: &[wgpu::VertexAttribute] = kept.cut.buffer_layout().attributes;
                let locations: [u32; 2] = [0, attributes.len() - 1].map(|place| attributes[place].shader_location);
                (surface_source(locations, pass.layouts.len()), pass.targets_for_one_color())
            }
        };
        let mut complaint: Option<String> = None;
        let made = ErrorScope::watch(device, || {
            let module: wgpu::ShaderModule = shader::module(device, LABEL, &source);
            complaint = shader::complaint_about(&module, "the surface shader");
            let layout: wgpu::PipelineLayout = shading.pipeline_layout(pass.layouts);
            kept.pipeline(|buffers| {
                let setup = RenderSetup {
                    layout: Some(&layout),
                    buffers,
                    depth_stencil: Some(depth_test(pass.depth_format, Some(pass.depth_compare))),
                    sample_count: pass.sample_count,
                    targets: &targets,
                    ..RenderSetup::new(LABEL, &module)
                };
                setup.create(device)
            })
        });
        let (pipeline, error_scope) = made.map_err(|error| complaint.map_or(error, Error::Options))?;
        Ok(Self { shading, pipeline, error_scope, group: pass.layouts.len() as u32 })
    }

    pub(crate) fn draw(&self, pass: &mut wgpu::RenderPass, kept: &SceneBuffer, caps: &LiveCaps) -> Result<()> {
        self.error_scope.check()?;
        self.shading.bind(pass, self.group, kept, Some(caps))?;
        kept.draw_with(pass, &self.pipeline);
        Ok(())
    }
}

/// The source of our own shader, for a position and an instance at these locations.
pub(crate) fn surface_source([position, instance]: [u32; 2], group: usize) -> String {
    let locations: String = format!("const POSITION_LOCATION = {position};\nconst INSTANCE_LOCATION = {instance};\n");
    source_with(&(locations + wgsl!("view/surface")), group)
}
