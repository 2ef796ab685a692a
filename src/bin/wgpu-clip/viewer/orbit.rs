//! A camera that goes round a point, in unit space.

use crate::cut::camera::Camera;
use glam::{DQuat, DVec3, Vec2};

const FOV_DEGREES: f32 = 35.0;
const RADIANS_PER_POINT: f64 = 0.008;
/// The steepest pitch, in radians. Straight up or down, the camera would have no heading.
const MAX_PITCH: f64 = 1.55;

#[derive(Clone, Copy)]
pub struct Orbit {
    pub is_z_up: bool,
    target: DVec3,
    distance: f64,
    yaw: f64,
    pitch: f64,
}

impl Orbit {
    /// A camera that has the whole model in view.
    pub fn new(is_z_up: bool) -> Self {
        Self { is_z_up, target: DVec3::ZERO, distance: 3.0, yaw: 0.5, pitch: 0.4 }
    }

    /// The rotation from the camera's space, in which x is to the right, y is up and z is toward the eye.
    fn rotation(&self) -> DQuat {
        let upright: DQuat =
            if self.is_z_up { DQuat::from_rotation_x(std::f64::consts::FRAC_PI_2) } else { DQuat::IDENTITY };
        upright * DQuat::from_rotation_y(self.yaw) * DQuat::from_rotation_x(-self.pitch)
    }

    pub fn toward_eye(&self) -> DVec3 {
        self.rotation() * DVec3::Z
    }

    pub fn up(&self) -> DVec3 {
        if self.is_z_up { DVec3::Z } else { DVec3::Y }
    }

    /// Turns the camera by a drag that is given in points.
    pub fn turn(&mut self, drag: Vec2) {
        self.yaw -= RADIANS_PER_POINT * f64::from(drag.x);
        self.pitch = (self.pitch + RADIANS_PER_POINT * f64::from(drag.y)).clamp(-MAX_PITCH, MAX_PITCH);
    }

    /// Pans the camera by a drag that is given as a fraction of the view's height.
    pub fn pan(&mut self, drag: Vec2) {
        let height: f64 = 2.0 * self.distance * f64::from(FOV_DEGREES / 2.0).to_radians().tan();
        self.target += self.rotation() * DVec3::new((-drag.x).into(), drag.y.into(), 0.0) * height;
    }

    pub fn zoom(&mut self, factor: f32) {
        self.distance = (self.distance / f64::from(factor)).clamp(1e-3, 50.0);
    }

    pub fn camera(&self, aspect: f32) -> Camera {
        let eye: DVec3 = self.target + self.distance * self.toward_eye();
        Camera {
            eye,
            target: self.target,
            up: self.up().as_vec3(),
            fov_degrees: FOV_DEGREES,
            aspect,
            near: (eye.length() - 2.0).max(self.distance / 20.0) as f32,
            far: (eye.length() + self.distance + 2.0) as f32,
        }
    }
}
