//! A perspective camera.

use crate::Outcome;
use crate::arguments::CameraFlags;
use crate::model::Bounds;
use glam::camera::rh::{proj::directx, view};
use glam::{DVec3, Mat4, Vec3};

#[derive(Clone, Copy)]
pub struct Camera {
    pub eye: DVec3,
    pub target: DVec3,
    pub up: Vec3,
    pub fov_degrees: f32,
    pub aspect: f32,
    pub near: f32,
    pub far: f32,
}

impl Camera {
    /// `None` with no `--eye`.
    pub fn from_flags(flags: &CameraFlags, bounds: impl FnOnce() -> Bounds) -> Outcome<Option<Self>> {
        let Some(eye) = flags.eye.map(DVec3::from) else { return Ok(None) };
        let bounds: Bounds = bounds();
        let far: f32 = flags.far.unwrap_or(f32::INFINITY);
        let camera = Self {
            eye,
            target: flags.target.map_or(bounds.center(), DVec3::from),
            up: Vec3::Y,
            fov_degrees: flags.fov.unwrap_or(60.0),
            aspect: flags.aspect.unwrap_or(1.0),
            near: flags.near.unwrap_or((2.0 * bounds.radius() as f32).min(far) / 1000.0),
            far,
        };
        let rules: [(bool, &str); 4] = [
            (camera.target != eye, "the camera's eye is at its target; give another --target"),
            (
                camera.fov_degrees > 0.0 && camera.fov_degrees < 180.0,
                "--fov must be more than 0 and less than 180 degrees",
            ),
            (camera.aspect > 0.0 && camera.aspect.is_finite(), "--aspect must be more than 0"),
            (camera.near > 0.0 && camera.near < far, "--near must be more than 0, and less than --far"),
        ];
        match rules.into_iter().find(|(holds, _)| !holds) {
            Some((_, message)) => Err(message.into()),
            None => Ok(Some(camera)),
        }
    }

    /// From positions that are measured from `origin`, to clip space.
    pub fn matrix(&self, origin: DVec3) -> Mat4 {
        let fov: f32 = self.fov_degrees.to_radians();
        let projection: Mat4 = match self.far.is_finite() {
            true => directx::perspective(fov, self.aspect, self.near, self.far),
            false => directx::perspective_infinite(fov, self.aspect, self.near),
        };
        let forward: Vec3 = (self.target - self.eye).as_vec3().normalize();
        projection * view::look_to_mat4((self.eye - origin).as_vec3(), forward, usable_up(self.up, forward))
    }

    /// The ends of the twelve edges of the frustum, cut off at `reach`.
    pub fn edges(&self, reach: f32) -> Vec<DVec3> {
        let short = Self { far: self.far.min(reach.max(2.0 * self.near)), ..*self };
        let inverse = short.matrix(self.eye).as_dmat4().inverse();
        let clip_space = Bounds { least: DVec3::new(-1.0, -1.0, 0.0), most: DVec3::ONE };
        clip_space.edges().into_iter().flatten().map(|end| self.eye + inverse.project_point3(end)).collect()
    }
}

/// `up`, unless the view is along it. A plan has -z at the top if y is up, and otherwise y.
pub fn usable_up(up: Vec3, forward: Vec3) -> Vec3 {
    match up.normalize().cross(forward.normalize()).length() {
        1e-6.. => up,
        _ if up.abs().max_position() == 1 => Vec3::NEG_Z,
        _ => Vec3::Y,
    }
}
