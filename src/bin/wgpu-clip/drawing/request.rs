//! What to draw of a model.

use super::projection::Projection;
use crate::cut::region::Region;
use wgpu_clip::drawing::Settings;

/// What to draw of a model.
pub struct Request {
    /// The region to keep, which has no camera.
    pub region: Region,
    pub projection: Projection,
    pub settings: Settings,
    pub fills_faces: bool,
    pub keeps_seams: bool,
    /// The millimetres on the page for each unit of the model.
    pub scale: f64,
}
