//! What to draw of a model.

use super::paper::Paper;
use super::projection::Projection;
use super::scale::{Scale, Unit};
use super::sheet::Layers;
use crate::cut::region::Region;
use glam::DVec4;
use wgpu_clip::drawing::Settings;

/// What to draw of a model.
pub struct Request {
    /// The region to keep, which has no camera.
    pub region: Region,
    pub projection: Projection,
    pub settings: Settings,
    pub fills_faces: bool,
    pub keeps_seams: bool,
    /// The tolerance in the model's units. With none, it follows the digits of the file.
    pub tolerance: Option<f64>,
    /// The names of the parts that the region leaves whole.
    pub uncut: Vec<String>,
    pub unit: Unit,
    /// With no scale, the paper decides. With no paper either, a unit is a millimetre on the page.
    pub scale: Option<Scale>,
    pub paper: Option<Paper>,
    pub layers: Layers,
}

impl Request {
    /// Whether planes cut the model, and the camera sees all of their cuts from behind.
    pub fn cut_faces_away(&self) -> bool {
        // This is positive if the camera is on the side that a plane keeps.
        let side_of_eye = |plane: &DVec4| match self.projection {
            Projection::Orthographic { .. } => -plane.truncate().normalize_or_zero().dot(self.projection.direction()),
            Projection::Perspective(camera) => plane.dot(camera.eye.extend(1.0)),
        };
        let sign: f64 = if self.region.is_inverted { -1.0 } else { 1.0 };
        let sides = || self.region.planes.iter().map(|plane| sign * side_of_eye(plane));
        self.region.cuboid.is_none() && sides().any(|side| side > 1e-6) && sides().all(|side| side > -1e-6)
    }
}
