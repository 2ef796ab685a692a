//! The camera that a figure is seen from.

use crate::error::{Error, Result};
use crate::section::geometry::points::widen;
use crate::volume::planes::is_valid;
use glam::DVec3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Lens {
    pub(crate) eye: [f32; 3],
    pub(crate) fov_degrees: f32,
    pub(crate) aspect: f32,
}

/// An orthographic or a perspective view. Mistakes are reported by the call that takes it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    direction: [f32; 3],
    up: [f32; 3],
    pub(crate) lens: Option<Lens>,
    pub(crate) near: f32,
    pub(crate) far: f32,
}

impl Camera {
    /// A camera that looks along `direction` at the whole figure. `up` need not be perpendicular to `direction`.
    pub fn orthographic(direction: [f32; 3], up: [f32; 3]) -> Self {
        Self { direction, up, lens: None, near: 0.0, far: f32::INFINITY }
    }

    /// A camera that sees what is within a frame that is `fov_degrees` high, and `aspect` times as wide.
    pub fn perspective(eye: [f32; 3], direction: [f32; 3], up: [f32; 3], fov_degrees: f32, aspect: f32) -> Self {
        Self { lens: Some(Lens { eye, fov_degrees, aspect }), ..Self::orthographic(direction, up) }
    }

    /// Sets the near and far planes of a perspective camera. Geometry that they remove is not drawn, and hides nothing.
    #[must_use]
    pub fn with_depth_range(self, near: f32, far: f32) -> Self {
        Self { near, far, ..self }
    }

    /// Projects a point to the page, with x to the right and y up. In an orthographic view, lengths are the world's. In
    /// a perspective view they are lengths on a plane that is 1 from the eye.
    pub fn project(&self, point: [f32; 3]) -> [f64; 2] {
        let from_eye: DVec3 = widen(point) - self.lens.map_or(DVec3::ZERO, |lens| widen(lens.eye));
        let [x, y, z] = self.axes().map(|axis| axis.dot(from_eye));
        if self.lens.is_some() { [x / z, y / z] } else { [x, y] }
    }

    /// The directions right, up and ahead.
    pub(crate) fn axes(&self) -> [DVec3; 3] {
        let ahead: DVec3 = widen(self.direction).normalize();
        let right: DVec3 = ahead.cross(widen(self.up)).normalize();
        [right, right.cross(ahead), ahead]
    }

    pub(crate) fn validate(&self) -> Result<()> {
        let Self { direction, up, lens, near, far } = *self;
        let across: f64 = widen(direction).normalize().cross(widen(up).normalize()).length();
        let fault: String = match lens {
            _ if across.is_nan() || across < 1e-7 => {
                format!("it looks along {direction:?} with up {up:?}; give two finite directions that are not parallel")
            }
            Some(Lens { eye, .. }) if !is_valid([eye[0], eye[1], eye[2], 1.0]) => {
                format!("its eye is at {eye:?}; use finite numbers under 1e36")
            }
            Some(Lens { fov_degrees, aspect, .. })
                if !(fov_degrees > 0.0 && fov_degrees < 180.0 && aspect > 0.0 && aspect < 1e6) =>
            {
                format!(
                    "its field of view is {fov_degrees} and its aspect {aspect}; use 0 to 180 degrees, and a ratio over 0"
                )
            }
            _ if !(near >= 0.0 && near < far) => {
                format!("its depths run from {near} to {far}; use 0 or more, the lesser first")
            }
            _ => return Ok(()),
        };
        Err(Error::Input(format!("the camera: {fault}")))
    }
}
