//! Where a figure is seen from.

use crate::section::widen;
use crate::{Error, Result};
use glam::DVec3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Lens {
    pub(super) eye: [f32; 3],
    pub(super) fov_degrees: f32,
    pub(super) aspect: f32,
}

/// An orthographic or a perspective view. Mistakes are reported by the call that takes it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    direction: [f32; 3],
    up: [f32; 3],
    pub(super) lens: Option<Lens>,
    pub(super) near: f32,
    pub(super) far: f32,
}

impl Camera {
    /// Looks along `direction` at the whole figure. `up` need not be square to that.
    pub fn orthographic(direction: [f32; 3], up: [f32; 3]) -> Self {
        Self { direction, up, lens: None, near: 0.0, far: f32::INFINITY }
    }

    /// Sees what is within a frame that is `fov_degrees` high, and `aspect` times as wide.
    pub fn perspective(eye: [f32; 3], direction: [f32; 3], up: [f32; 3], fov_degrees: f32, aspect: f32) -> Self {
        Self { lens: Some(Lens { eye, fov_degrees, aspect }), ..Self::orthographic(direction, up) }
    }

    /// For a perspective camera. What is nearer or farther is not drawn, and hides nothing.
    #[must_use]
    pub fn with_depth_range(self, near: f32, far: f32) -> Self {
        Self { near, far, ..self }
    }

    /// A point on the page, with x to the right and y up. In an orthographic view lengths are the world's. In a
    /// perspective one they are those on a plane that is 1 from the eye.
    pub fn project(&self, point: [f32; 3]) -> [f64; 2] {
        let from_eye: DVec3 = widen(point) - self.lens.map_or(DVec3::ZERO, |lens| widen(lens.eye));
        let [x, y, z] = self.axes().map(|axis| axis.dot(from_eye));
        if self.lens.is_some() { [x / z, y / z] } else { [x, y] }
    }

    /// Right, up and ahead.
    pub(super) fn axes(&self) -> [DVec3; 3] {
        let ahead: DVec3 = widen(self.direction).normalize();
        let right: DVec3 = ahead.cross(widen(self.up)).normalize();
        [right, right.cross(ahead), ahead]
    }

    pub(super) fn validate(&self) -> Result<()> {
        let Self { direction, up, lens, near, far } = *self;
        let across: f64 = widen(direction).normalize().cross(widen(up).normalize()).length();
        let fault: String = match lens {
            _ if across.is_nan() || across < 1e-7 => {
                format!("it looks along {direction:?} with up {up:?}; give two finite directions that are not parallel")
            }
            Some(Lens { eye, .. }) if !crate::planes::is_valid([eye[0], eye[1], eye[2], 1.0]) => {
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
