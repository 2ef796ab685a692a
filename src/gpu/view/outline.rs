//! Draws the line round the cut of a scene.

use super::shading::{Shading, source_with};
use crate::error::{Error, Result};
use crate::gpu::caps::live::pass::CapPass;
use crate::gpu::device::error_scope::ErrorScope;
use crate::gpu::device::render_pipeline::{RenderSetup, depth_test};
use crate::gpu::device::shader;
use crate::gpu::pipeline::sources::wgsl;
use crate::gpu::scene::buffer::SceneBuffer;

const LABEL: &str = "wgpu_clip::outline_renderer";

/// Draws the outline of a [`SceneBuffer`] from one camera, one pixel wide and over the faces that it borders.
///
/// A [`SectionView`](crate::SectionView) has one. Make your own for a second pass or camera.
#[derive(Debug)]
pub struct OutlineRenderer {
    shading: Shading,
    pipeline: wgpu::RenderPipeline,
    error_scope: ErrorScope,
    color: [f32; 4],
}

impl OutlineRenderer {
    /// Creates a renderer of black lines, which go to the first target of the pass. They write no depth.
    ///
    /// # Errors
    ///
    /// Fails if the pass has no depth, or if the device refuses its formats.
    pub fn new(device: &wgpu::Device, pass: &CapPass) -> Result<Self> {
        let shading = Shading::new(device, pass)?;
        let depth: wgpu::DepthStencilState = depth_test(pass.depth_format, Some(pass.depth_compare));
        let (pipeline, error_scope) = ErrorScope::watch(device, || {
            let module: wgpu::ShaderModule = shader::module(device, LABEL, &outline_source());
            let layout: wgpu::PipelineLayout = shading.pipeline_layout(&[]);
            let setup = RenderSetup {
                layout: Some(&layout),
                buffers: &[Some(SceneBuffer::OUTLINE_LAYOUT)],
                topology: wgpu::PrimitiveTopology::LineList,
                depth_stencil: Some(wgpu::DepthStencilState { depth_write_enabled: Some(false), ..depth }),
                sample_count: pass.sample_count,
                targets: &pass.targets_for_one_color(),
                ..RenderSetup::new(LABEL, &module)
            };
            setup.create(device)
        })?;
        Ok(Self { shading, pipeline, error_scope, color: [0.0, 0.0, 0.0, 1.0] })
    }

    /// Sets the colour of the lines, from the next [`Self::set_camera`] on.
    pub fn set_color(&mut self, color: [f32; 4]) {
        self.color = color;
    }

    /// Records the camera of later draws, as [`CapRenderer::set_camera`](crate::CapRenderer::set_camera) does.
    ///
    /// # Errors
    ///
    /// Fails if the matrix has no inverse, or the viewport no size.
    pub fn set_camera(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        to_clip: [[f32; 4]; 4],
        viewport: [f32; 4],
    ) -> Result<()> {
        self.error_scope.check()?;
        self.shading.set_camera(encoder, to_clip, viewport, self.color)
    }

    /// Draws the outline, after the surfaces and the caps. This sets the pass's pipeline, the vertex buffer in slot 0,
    /// and bind group 0.
    ///
    /// # Errors
    ///
    /// Fails if `kept` is on another device, or was made without outlines.
    pub fn draw(&self, pass: &mut wgpu::RenderPass, kept: &SceneBuffer) -> Result<()> {
        if !kept.cut.options.outlines {
            return Err(Error::Options("the scene buffer has no outline; use `Options::with_outlines`".into()));
        }
        self.error_scope.check()?;
        self.shading.bind(pass, 0, kept, None)?;
        pass.set_pipeline(&self.pipeline);
        kept.draw_outline(pass);
        Ok(())
    }
}

pub(crate) fn outline_source() -> String {
    source_with(wgsl!("view/outline"), 0)
}
