//! Describes the app's render pass.

use crate::error::{Error, Result};
use wgpu::CompareFunction;

/// The render pass that a [`CapRenderer`](crate::CapRenderer), an [`OutlineRenderer`](crate::OutlineRenderer) or a
/// [`SectionView`](crate::SectionView) is for.
#[derive(Clone, Debug)]
pub struct CapPass<'a> {
    pub(crate) depth_format: wgpu::TextureFormat,
    pub(crate) depth_compare: CompareFunction,
    pub(crate) targets: Vec<Option<wgpu::ColorTargetState>>,
    pub(crate) sample_count: u32,
    pub(crate) is_depth_unclipped: bool,
    pub(crate) fragment: Option<&'a str>,
    pub(crate) surface_shader: Option<&'a str>,
    pub(crate) layouts: &'a [&'a wgpu::BindGroupLayout],
}

impl<'a> CapPass<'a> {
    /// A pass with any depth format and no colour, as for a shadow map. `depth_compare` is the test that the rest of
    /// the scene uses: `Greater` and `GreaterEqual` mean that depth is reversed.
    pub fn new(depth_format: wgpu::TextureFormat, depth_compare: CompareFunction) -> Self {
        Self {
            depth_format,
            depth_compare,
            targets: Vec::new(),
            sample_count: 1,
            is_depth_unclipped: false,
            fragment: None,
            surface_shader: None,
            layouts: &[],
        }
    }

    /// Adds a colour target, or just its format. Without a shader of your own, the styles go to the first.
    #[must_use]
    pub fn with_target(mut self, target: impl Into<wgpu::ColorTargetState>) -> Self {
        self.targets.push(Some(target.into()));
        self
    }

    /// Sets the number of samples. Each is tested by itself, so a cap's edges are as smooth as the surface's.
    #[must_use]
    pub fn with_sample_count(self, sample_count: u32) -> Self {
        Self { sample_count, ..self }
    }

    /// Draws the caps that are before the near plane or beyond the far one too, with their depth clamped. Set this
    /// for a pass whose other pipelines have unclipped depth, as a sun's shadow map often does. It needs no feature.
    #[must_use]
    pub fn with_unclipped_depth(self, is_depth_unclipped: bool) -> Self {
        Self { is_depth_unclipped, ..self }
    }

    /// Shades with your WGSL, which has one `@fragment` function. Its bind groups have these layouts, and are yours
    /// to set. The renderer takes the group after them.
    ///
    #[doc = include_str!("../../../../docs/cap-shaders.md")]
    #[must_use]
    pub fn with_fragment_shader(self, wgsl: &'a str, layouts: &'a [&'a wgpu::BindGroupLayout]) -> Self {
        Self { fragment: Some(wgsl), layouts, ..self }
    }

    /// Has a [`SectionView`](crate::SectionView) draw its surfaces with your WGSL, which has one `@vertex` and one
    /// `@fragment` function. The layouts are those of your bind groups. The caps' shader has the same ones, so the
    /// later of this call and [`Self::with_fragment_shader`] gives them for both.
    ///
    #[doc = include_str!("../../../../docs/surface-shader.md")]
    #[must_use]
    pub fn with_surface_shader(self, wgsl: &'a str, layouts: &'a [&'a wgpu::BindGroupLayout]) -> Self {
        Self { surface_shader: Some(wgsl), layouts, ..self }
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.depth_format.has_depth_aspect() {
            return Ok(());
        }
        Err(Error::Options(format!("{:?} has no depth; give the pass's depth format", self.depth_format)))
    }

    pub(crate) fn is_depth_reversed(&self) -> bool {
        matches!(self.depth_compare, CompareFunction::Greater | CompareFunction::GreaterEqual)
    }

    /// The targets for a shader that has one colour, which goes to the first.
    pub(crate) fn targets_for_one_color(&self) -> Vec<Option<wgpu::ColorTargetState>> {
        let mut targets: Vec<Option<wgpu::ColorTargetState>> = self.targets.clone();
        for unpainted in targets.iter_mut().skip(1).flatten() {
            unpainted.write_mask = wgpu::ColorWrites::empty();
        }
        targets
    }
}
