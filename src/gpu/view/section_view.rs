//! The one type that an app needs for a capped section of a scene.

use super::cut::Cut;
use super::outline::OutlineRenderer;
use super::surfaces::SurfaceRenderer;
use crate::error::Result;
use crate::gpu::caps::live::caps::LiveCaps;
use crate::gpu::caps::live::pass::CapPass;
use crate::gpu::caps::live::renderer::CapRenderer;
use crate::gpu::caps::live::style::CapStyle;
use crate::gpu::clipper::Clipper;
use crate::gpu::scene::buffer::SceneBuffer;
use crate::input::scene::Scene;
use crate::vertex::layout::VertexLayout;
use crate::volume::builder::Volume;

/// A capped section of a [`Scene`]: its surfaces, caps and outlines, with all that cuts and draws them.
///
/// ```
/// use wgpu_clip::{CapPass, Mesh, Scene, SectionView, VertexLayout, Volume, harness::Gpu, plane_through, wgpu};
///
/// let gpu = Gpu::new()?;
/// # let camera = [[1., 0., 0., 0.], [0., 1., 0., 0.], [0., 0., -0.5, 0.], [0., 0., 0.75, 1.]];
/// # let identity = [[1., 0., 0., 0.], [0., 1., 0., 0.], [0., 0., 1., 0.], [0., 0., 0., 1.]];
/// let corners: [[f32; 3]; 4] = [[0., 0., 0.], [1., 0., 0.], [0., 1., 0.], [0., 0., 1.]];
/// let mut scene = Scene::new();
/// let tetrahedron = scene.add_mesh(&Mesh::new(&corners).with_indices(&[0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3]));
/// scene.add_instance(tetrahedron, identity)?;
///
/// let pass = CapPass::new(Gpu::DEPTH_FORMAT, wgpu::CompareFunction::LessEqual).with_target(Gpu::COLOR_FORMAT);
/// let mut section = SectionView::new(gpu.device(), &VertexLayout::xyz(12, 0), &scene, &pass)?;
/// let base = Volume::everything().with_plane(plane_through([0.0, 0.0, 0.5], [0.0, 0.0, -1.0]));
/// gpu.run(|encoder| {
///     section.record(encoder, &scene, &base)?;
///     section.set_camera(encoder, camera, [0.0, 0.0, 64.0, 64.0])
/// })?;
/// let picture = gpu.render_with([64, 64], |pass| section.draw(pass).unwrap())?;
/// assert_eq!(picture.pixel(36, 28), [153, 153, 153, 255]); // the cap, which starts grey
/// # Ok::<(), wgpu_clip::Error>(())
/// ```
#[derive(Debug)]
pub struct SectionView {
    cut: Cut,
    /// The renderer of the surfaces, unless the app draws its own.
    surfaces: Option<SurfaceRenderer>,
    caps: CapRenderer,
    outline: OutlineRenderer,
}

impl SectionView {
    /// Creates a view of a scene of triangle lists, to be drawn in `pass`.
    ///
    /// # Errors
    ///
    /// Fails if a mesh does not fit the layout or the device, or if the device refuses the pass or a shader of it.
    pub fn new(device: &wgpu::Device, layout: &VertexLayout, scene: &Scene, pass: &CapPass) -> Result<Self> {
        Self::with_clipper(&Clipper::new(device, layout)?, scene, pass)
    }

    /// Creates a view that shares a clipper's pipelines, and has its options with live caps and outlines on. With
    /// [`Options::with_section_only`](crate::Options::with_section_only) it draws no surfaces.
    ///
    /// # Errors
    ///
    /// Fails as [`Self::new`] does, or if the options do not allow a scene with live caps.
    pub fn with_clipper(clipper: &Clipper, scene: &Scene, pass: &CapPass) -> Result<Self> {
        let device: &wgpu::Device = &clipper.shared.device;
        let options = clipper.options.with_live_caps(true).with_outlines(true);
        let cut = Cut::new(&clipper.reconfigured(&clipper.layout, options)?, scene)?;
        Ok(Self {
            surfaces: (!options.section_only).then(|| SurfaceRenderer::new(&cut.kept, pass)).transpose()?,
            caps: CapRenderer::new(device, pass)?,
            outline: OutlineRenderer::new(device, pass)?,
            cut,
        })
    }

    /// Sets the colour and the hatching of each instance, as [`LiveCaps::set_styles`] does.
    ///
    /// # Errors
    ///
    /// Fails if there is no style, or if a hatch has no spacing.
    pub fn set_styles(&mut self, queue: &wgpu::Queue, styles: &[CapStyle]) -> Result<()> {
        self.cut.caps.set_styles(queue, styles)
    }

    /// Sets the colour of the outline, from the next [`Self::set_camera`] on. It starts black.
    pub fn set_outline_color(&mut self, color: [f32; 4]) {
        self.outline.set_color(color);
    }

    /// Records the cut of `scene` by a volume in world space. Call it in each frame, before the render pass: it records
    /// nothing if neither has changed.
    ///
    /// If a cut overflows, its frame lacks the caps and some surfaces. The first call after the device has reported
    /// that grows the buffers, and cuts again. A frame that did not run is also recorded again.
    ///
    /// # Errors
    ///
    /// Fails as [`Clipper::record_scene`] does, or if the cut needs larger buffers than the device allows.
    pub fn record(&mut self, encoder: &mut wgpu::CommandEncoder, scene: &Scene, volume: &Volume) -> Result<()> {
        self.cut.record(encoder, scene, volume)
    }

    /// Whether [`Self::record`] has learnt that the last cut is whole. An app that draws only on demand should go on
    /// drawing until it is.
    pub fn is_settled(&self) -> bool {
        self.cut.is_settled()
    }

    /// Records the camera of later draws, as [`CapRenderer::set_camera`] does.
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
        self.caps.set_camera(encoder, to_clip, viewport)?;
        if let Some(surfaces) = &self.surfaces {
            surfaces.shading.set_camera(encoder, to_clip, viewport, [0.0; 4])?;
        }
        self.outline.set_camera(encoder, to_clip, viewport)
    }

    /// Draws the surfaces, the caps and the outline. This sets the pass's pipeline, its vertex and index buffers, the
    /// bind group after the app's, and at the end bind group 0.
    ///
    /// # Errors
    ///
    /// Fails if the device has refused a pipeline or a buffer.
    pub fn draw(&self, pass: &mut wgpu::RenderPass) -> Result<()> {
        self.draw_surfaces(pass)?;
        self.draw_caps(pass)?;
        self.draw_outline(pass)
    }

    /// Draws only what is left of the instances.
    ///
    /// # Errors
    ///
    /// Fails as [`Self::draw`] does.
    pub fn draw_surfaces(&self, pass: &mut wgpu::RenderPass) -> Result<()> {
        self.surfaces.as_ref().map_or(Ok(()), |surfaces| surfaces.draw(pass, &self.cut.kept, &self.cut.caps))
    }

    /// Draws only the caps.
    ///
    /// # Errors
    ///
    /// Fails as [`Self::draw`] does.
    pub fn draw_caps(&self, pass: &mut wgpu::RenderPass) -> Result<()> {
        self.caps.draw(pass, &self.cut.caps)
    }

    /// Draws only the outline.
    ///
    /// # Errors
    ///
    /// Fails as [`Self::draw`] does.
    pub fn draw_outline(&self, pass: &mut wgpu::RenderPass) -> Result<()> {
        self.outline.draw(pass, &self.cut.kept)
    }

    /// What is left of the scene, for your own pipelines, and for an [`OutlineRenderer`] in another pass.
    pub fn kept(&self) -> &SceneBuffer {
        &self.cut.kept
    }

    /// The caps, for a [`CapRenderer`] in another pass such as a shadow map's.
    pub fn caps(&self) -> &LiveCaps {
        &self.cut.caps
    }
}
