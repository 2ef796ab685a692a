//! How a part's cap looks.

use crate::error::{Error, Result};

/// The colour and the hatching of one part's caps. Colours are written as they are, with no lighting.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CapStyle {
    color: [f32; 4],
    hatch: Option<Hatch>,
    hatch_color: [f32; 4],
    hatch_share: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Hatch {
    angle_degrees: f32,
    spacing: f32,
}

/// Two colours, the direction across the hatch lines, and their share. This is `WgpuClipCapStyle` in `style.wgsl`.
pub(crate) type StyleWords = [[f32; 4]; 3];

impl CapStyle {
    /// A style of one plain colour.
    pub fn new(color: [f32; 4]) -> Self {
        Self { color, hatch: None, hatch_color: [0.0, 0.0, 0.0, 1.0], hatch_share: 0.15 }
    }

    /// Adds parallel lines, `spacing` apart in the volume's space. The angle is counter-clockwise from the u of
    /// [the cap's UVs](crate::CapPass::with_fragment_shader), seen from outside.
    #[must_use]
    pub fn with_hatch(self, angle_degrees: f32, spacing: f32) -> Self {
        Self { hatch: Some(Hatch { angle_degrees, spacing }), ..self }
    }

    /// Sets the colour of the lines, and their width as a share of the spacing. The default is black, and 0.15.
    #[must_use]
    pub fn with_hatch_lines(self, color: [f32; 4], share: f32) -> Self {
        Self { hatch_color: color, hatch_share: share, ..self }
    }

    pub(crate) fn words(&self, number: usize) -> Result<StyleWords> {
        let Some(Hatch { angle_degrees, spacing }) = self.hatch else { return Ok([self.color, self.color, [0.0; 4]]) };
        let share: f32 = self.hatch_share;
        if !(angle_degrees.is_finite() && spacing.is_normal() && spacing > 0.0 && (0.0..=1.0).contains(&share)) {
            return Err(Error::Options(format!(
                "style {number} has lines at {angle_degrees} degrees, {spacing} apart, with a share of {share}; \
                 use a finite angle, a spacing above 0, and a share from 0 to 1"
            )));
        }
        let (sin, cos) = angle_degrees.to_radians().sin_cos();
        Ok([self.color, self.hatch_color, [-sin / spacing, cos / spacing, share, 0.0]])
    }
}
